package stdlib

import (
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

const analysisTopic = "Analysis"

var (
	ofModel     = parameter{Name: "model", Type: "Model", Doc: "A frame."}
	withCracked = parameter{Name: "cracked", Type: "Record", Default: "none",
		Doc: "Factors on the bending stiffness, as in {beams: 0.5, columns: 0.8, walls: 0.6}; 1 where left out."}
	anyFactor = &interp.Range{Min: -1e6, Max: 1e6, Words: "a load factor"}
)

func init() {
	define(analysisTopic, &interp.Builtin{
		Name: "static", Result: "Response", Run: static, Doc: "The response to factored load cases.",
		Parameters: parameters{
			ofModel, {Name: "loads", Type: "Record", Doc: "A factor for each case, as in {dead: 1.2, live: 1.6}."}, withCracked,
			{Name: "p_delta", Type: "Bool", Default: "false", Doc: "Whether the axial forces of these loads act on the deflected shape, of the frame and of each member."},
		},
	})
}

func static(c *call) (value, error) {
	f := dataOf[*frame](c.Value("model"))
	factors, err := factorsOf(c, "loads", c.Value("loads"), f.Model, anyFactor)
	if err != nil {
		return nil, err
	}
	s, err := crackedStructure(c, f)
	if err != nil {
		return nil, err
	}
	solve := s.Static
	if c.Bool("p_delta") {
		solve = s.PDelta
	}
	state, err := solve(c.Context(), factors)
	if err != nil {
		return nil, explained(c, "", err)
	}
	return responseValue(response.Static{State: state}), nil
}

// factorsOf reads a record of factors by case, into a factor for each of the model's cases.
func factorsOf(c *call, parameter string, v value, m *model.Model, bounds *interp.Range) ([]float64, error) {
	names := make([]string, len(m.Cases))
	for i, each := range m.Cases {
		names[i] = each.Name
	}
	keys := v.(*interp.Record).Keys()
	if len(keys) == 0 {
		return nil, c.Errorf(parameter, "`%s` names no load case", parameter).WithHelp("write it as in {dead: 1, live: 0.25}")
	}
	for _, key := range keys {
		if m.CaseNamed(key) >= 0 {
			continue
		}
		d := c.Errorf(parameter, "the model has no load case `%s`: it has %s", key, strings.Join(names, ", "))
		if near := spell.Nearest(key, names); near != "" {
			d.WithHelp("did you mean `%s`?", near)
		}
		return nil, d
	}
	byName, err := fieldsOf(c, parameter, v, names, []string{"Number"}, bounds)
	factors := make([]float64, len(names))
	for i, name := range names {
		factors[i] = byName[name]
	}
	return factors, err
}

func crackedStructure(c *call, f *frame) (*linear.Structure, error) {
	cracking, err := crackingOf(c, "cracked", c.Value("cracked"), f.Model)
	if err != nil {
		return nil, err
	}
	factor := map[model.Role]float64{model.BeamRole: cracking.Beams, model.ColumnRole: cracking.Columns}
	steel := slices.IndexFunc(f.Members, func(m model.Member) bool {
		return m.Section.Material.Kind == section.Steel && m.Cracked == 0 && factor[m.Role] != 0 && factor[m.Role] != 1
	})
	if steel >= 0 {
		warnf(c, "`cracked` also softens steel members, such as %q; give those `cracked: 1` if it should not",
			"`cracked` también reduce la rigidez de elementos de acero, como %q; deles `cracked: 1` si no debe hacerlo", f.Members[steel].Name)
	}
	return f.structure(c, cracking)
}

var pierKeys = []string{"story", "elevation", "length", "thickness"}

// crackingOf reads {beams, columns, walls}. Walls may be a function of the pier, since
// some codes crack only the lowest stories.
func crackingOf(c *call, parameter string, v value, m *model.Model) (linear.Cracking, error) {
	given, err := fieldsOf(c, parameter, v, []string{"beams", "columns", "walls"}, []string{"Number", "Number", "Number | Function"}, stiffnessFactor)
	cracking := linear.Cracking{Beams: given["beams"], Columns: given["columns"]}
	if _, hasWalls := given["walls"]; err != nil || !hasWalls {
		return cracking, err
	}
	record := v.(*interp.Record)
	rule := record.Get(record.Keys()[slices.IndexFunc(record.Keys(), func(key string) bool { return strings.EqualFold(key, "walls") })])
	for i := range m.Piers {
		factor, p := given["walls"], &m.Piers[i]
		if factor == 0 {
			pier := interp.NewRecord(pierKeys, whole(p.Story-m.Ground), length(p.Start[2]-m.Levels[m.Ground]), length(p.Span()), smallLength(p.Thickness))
			if factor, err = floatFrom(c, parameter, "the cracking of a wall", "Number", rule, pier); err != nil {
				return cracking, err
			} else if !stiffnessFactor.Holds(factor) {
				return cracking, c.Errorf(parameter, "the cracking of wall %q must be %s, but it is %g", p.Name, stiffnessFactor.Words, factor)
			}
		}
		cracking.Walls = append(cracking.Walls, math.Min(factor, 1))
	}
	return cracking, nil
}

// floatFrom calls a function that must give a quantity of a type.
func floatFrom(c *call, parameter, subject, annotation string, function value, arguments ...value) (float64, error) {
	v, err := c.Invoke(function, arguments...)
	if err == nil {
		v, err = c.Expect(parameter, subject, annotation, v)
	}
	if err != nil {
		return 0, err
	}
	return v.(interp.Quantity).SI, nil
}
