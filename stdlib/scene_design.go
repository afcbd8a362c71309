package stdlib

import "github.com/portico-lang/portico/interp/document"

func init() {
	steelDesignClass.Title = label("Steel design", "Diseño en acero")
	steelDesignClass.Depict = func(c *call, name string) (*document.Scene, error) {
		return depictQuake(c, name, dataOf[*steelDesign](c.Receiver()).quake)
	}
}
