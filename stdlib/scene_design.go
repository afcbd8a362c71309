package stdlib

import (
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

func init() {
	steelDesignClass.Title, connectionsClass.Title = label("Steel design", "Diseño en acero"), label("Connections", "Conexiones")
	costClass.Title, unitPriceClass.Title = label("Cost", "Costo"), label("Unit price", "Precio unitario")
	steelDesignClass.Depict = depictSteel
	connectionsClass.Depict = func(c *call, _ string) (*document.Scene, error) {
		return sceneOf(c, dataOf[*connections](c.Receiver()).of.quake.frame.Model), nil
	}
}

func depictSteel(c *call, name string) (*document.Scene, error) {
	d := dataOf[*steelDesign](c.Receiver())
	scene, err := depictQuake(c, name, d.quake)
	if scene == nil {
		return nil, err
	}
	if d.code.Get("service") == interp.Bool(true) {
		depictCombinations(c, scene, name, d.quake, true)
	}
	for _, m := range d.steelMembers() {
		if worst := m.governing(); worst.Check != nil {
			scene.Ratios[m.Name] = max(scene.Ratios[m.Name], worst.ratio())
		}
	}
	return scene, err
}
