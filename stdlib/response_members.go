package stdlib

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// Objects of memberResponseClass hold a *memberView.
var memberResponseClass = declare(&interp.Class{
	Name: "MemberResponse", Words: "a member's response",
	Doc: "One member in a response. Forces act on a cut's +1 face: `P` is positive in tension, a positive `M3` compresses the +2 face and a positive `M2` the +3 face.",
})

type memberView struct {
	*view
	member int
}

var (
	deflectionNames = []string{"deflection2", "deflection3"}
	stationNames    = slices.Concat(response.ForceNames[:], []string{"ux", "uy", "uz"}, deflectionNames)
)

func init() {
	memberResponseClass.Fields = []interp.Field{
		field("name", "Its name.", func(m *memberView) value { return text(m.Members[m.member].Name) }),
		field("length", "Its length.", func(m *memberView) value { return length(m.Members[m.member].Length) }),
	}
	for k, name := range response.ForceNames {
		memberResponseClass.Fields = append(memberResponseClass.Fields, field(name, "The value of largest size along it.", func(m *memberView) value {
			return m.six(new(response.Reader).ForceExtremes(m.Response, m.member), force, moment)[k]
		}))
	}
	for k, name := range deflectionNames {
		doc := "The deflection of largest size along axis " + name[len(name)-1:] + ", from the line between its ends; in a cantilever, from its root."
		memberResponseClass.Fields = append(memberResponseClass.Fields, field(name, doc, func(m *memberView) value {
			return smallLength(m.pick(new(response.Reader).DeflectionExtremes(m.Response, m.member)[k]))
		}))
	}
	memberResponseClass.Methods = []*interp.Builtin{{
		Name: "at", Result: "Record | [Record]", Run: memberStation,
		Doc:        "The forces `P` to `M3`, the displacements `ux`, `uy`, `uz`, and `deflection2` and `deflection3` at a point. Where a force makes a jump, they are those just past it.",
		Parameters: parameters{{Name: "fraction", Type: "Number | [Number]", Range: interp.Fraction, Doc: "Of the length from the start, or a list of fractions."}},
	}}
}

func memberResponse(c *call) (value, error) {
	v := dataOf[*view](c.Receiver())
	member, err := v.MemberNamed(c.String("name"))
	if err != nil {
		return nil, explained(c, "name", err)
	}
	return memberResponseClass.New(&memberView{v, member}), nil
}

func memberStation(c *call) (value, error) {
	m := dataOf[*memberView](c.Receiver())
	var r response.Reader
	return c.Each(c.Value("fraction"), func(fraction value) (value, error) {
		at := []linear.Station{r.StationAt(m.Response, m.member, fraction.(interp.Quantity).SI)}
		var bounds [11]response.Bounds
		r.Read(m.Response, response.Forces(m.member, at), bounds[:6])
		r.Read(m.Response, response.Displacement(m.member, at[0]), bounds[6:9])
		r.Read(m.Response, response.Deflections(m.member, at), bounds[9:])
		values := m.six([6]response.Bounds(bounds[:]), force, moment)
		for _, b := range bounds[6:] {
			values = append(values, smallLength(m.pick(b)))
		}
		return interp.NewRecord(stationNames, values...), c.Spend(len(values))
	})
}

func memberForceTable(c *call) (value, error) {
	v := dataOf[*view](c.Receiver())
	table := &interp.Table{
		Title:   label("Largest member forces", "Fuerzas máximas en los elementos"),
		Columns: append([]interp.Column{nameColumn}, plainColumns(response.ForceNames[:]...)...), Rows: make([][]value, len(v.Members)),
	}
	storage := make([]value, 7*len(v.Members))
	return table, response.EachMember(c.Context(), v.Model, func(r *response.Reader, member int) {
		cells := append(storage[7*member:7*member:7*member+7], text(v.Members[member].Name))
		table.Rows[member] = v.appendSix(cells, r.ForceExtremes(v.Response, member), force, moment)
	})
}

func (v *view) pierForces(piers []int, group, top bool) []value {
	return v.six([6]response.Bounds(response.Read(v.Response, 6, response.PierForces(v.Model, piers, group, top))), force, moment)
}

var pierEnds = []string{"bottom", "top"}

func pierResponse(c *call) (value, error) {
	v := dataOf[*view](c.Receiver())
	if member, err := v.MemberNamed(model.PierPrefix + c.String("name")); err == nil && v.Members[member].Role == model.PierRole {
		return interp.NewRecord(pierEnds, interp.NewRecord(response.ForceNames[:], v.fiberPierForces(member, false)...),
			interp.NewRecord(response.ForceNames[:], v.fiberPierForces(member, true)...)), nil
	} else if v.hasFiberPiers() {
		return nil, c.Errorf("name", "there is no fiber pier %q", c.String("name")).WithHelp("a nonlinear analysis reports single walls, as in \"A1-A2/3\", and no groups")
	}
	piers, err := v.PiersNamed(c.String("name"))
	if err != nil {
		return nil, explained(c, "name", err)
	}
	group := !strings.EqualFold(v.Piers[piers[0]].Name, c.String("name"))
	return interp.NewRecord(pierEnds,
		interp.NewRecord(response.ForceNames[:], v.pierForces(piers, group, false)...),
		interp.NewRecord(response.ForceNames[:], v.pierForces(piers, group, true)...)), nil
}

func pierTable(v *view) value {
	table := &interp.Table{
		Title:   label("Forces at the bottom of the piers", "Fuerzas en la base de los muros"),
		Columns: append([]interp.Column{nameColumn, storyColumn}, plainColumns(response.ForceNames[:]...)...),
	}
	add := func(name string, piers []int, group bool) {
		table.Rows = append(table.Rows, append([]value{text(name), whole(v.Piers[piers[0]].Story)}, v.pierForces(piers, group, false)...))
	}
	for i := range v.Members {
		if m := &v.Members[i]; m.Role == model.PierRole {
			table.Rows = append(table.Rows, append([]value{text(strings.TrimPrefix(m.Name, model.PierPrefix)), whole(m.Story)}, v.fiberPierForces(i, false)...))
		}
	}
	for i := range v.Piers {
		add(v.Piers[i].Name, []int{i}, false)
	}
	for i := range v.Piers {
		if name := v.Piers[i].GroupName(); v.Piers[i].Group != "" {
			if piers, _ := v.PiersNamed(name); piers[0] == i {
				add(name, piers, true)
			}
		}
	}
	return table
}
