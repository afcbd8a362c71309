package stdlib

import (
	"maps"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
)

const designTopic = "Design"

// A discipline is the machinery behind the design codes of one kind, "concrete" or "steel". Both
// functions read the arguments of `capacity` and `design` from the call. An argument that only one
// discipline takes is optional here, and that discipline adds it to the built-in with moreParameters.
type discipline struct {
	capacity func(c *call, code provisions) (value, error)
	design   func(c *call, q *quake, code provisions) (value, error)
}

var (
	disciplines = map[string]discipline{}
	// takenBy gives the discipline of each parameter that only one takes.
	takenBy = map[*interp.Builtin]map[string]string{}

	designCode      = parameter{Name: "code", Type: "Code", Doc: "A design code for concrete or for steel."}
	capacityBuiltin = &interp.Builtin{
		Name: "capacity", Result: "Any", Doc: "The strength of a reinforced concrete section, or of a steel one, under a design code.",
		Parameters: parameters{{Name: "section", Type: "Section", Doc: "The section."}, designCode},
	}
	designBuiltin = &interp.Builtin{
		Name: "design", Result: "Any", Doc: "Designs or checks every member of the code's material, under the seismic code's load combinations.",
		Parameters: parameters{{Name: "analysis", Type: "Seismic", Doc: "A seismic analysis."}, designCode},
	}
)

// moreParameters adds optional parameters, whose default is none, that only one discipline takes.
func moreParameters(b *interp.Builtin, kind string, more ...parameter) {
	if takenBy[b] == nil {
		takenBy[b] = map[string]string{}
	}
	for _, p := range more {
		b.Parameters, takenBy[b][p.Name] = append(b.Parameters, p), kind
	}
}

func init() {
	capacityBuiltin.Run = func(c *call) (value, error) {
		d, code, err := disciplineOf(c, capacityBuiltin)
		if err != nil {
			return nil, err
		}
		return d.capacity(c, code)
	}
	designBuiltin.Run = func(c *call) (value, error) {
		d, code, err := disciplineOf(c, designBuiltin)
		if err != nil {
			return nil, err
		}
		return d.design(c, dataOf[*quake](c.Value("analysis")), code)
	}
	define(designTopic, capacityBuiltin, designBuiltin)
}

func disciplineOf(c *call, b *interp.Builtin) (discipline, provisions, error) {
	kind, _ := c.Value("code").(*interp.Record).Get("kind").(interp.String)
	d, ok := disciplines[string(kind)]
	if !ok {
		return d, provisions{}, c.Errorf("code", "this must be a design code, of kind %s, but %s is not",
			strings.Join(slices.Sorted(maps.Keys(disciplines)), " or "), c.Format(c.Value("code")))
	}
	for _, p := range b.Parameters {
		if only, ok := takenBy[b][p.Name]; ok && only != string(kind) && c.Has(p.Name) {
			return d, provisions{}, c.Errorf(p.Name, "`%s` is for %s, and this is a %s code", p.Name, only, string(kind))
		}
	}
	code, err := codeOf(c, "code", c.Value("code"), string(kind))
	return d, code, err
}

// again repeats a seismic analysis on another frame, such as one with other sections.
func (q *quake) again(c *call, f *frame) (other *quake, err error) {
	err = c.Repeat(func() (err error) {
		other, err = analyzeQuake(c, f, q.request)
		return err
	})
	return other, err
}
