package stdlib

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/steel"
)

// Objects of connectionsClass hold a *connections.
var connectionsClass = declare(&interp.Class{Name: "Connections", Words: "steel connections", Doc: "One detail for each kind of connection of each steel section."})

type connections struct {
	of     *steelDesign
	table  *interp.Table
	sizes  []value
	checks []value
}

// connectionSizes lists, for each kind of detail, the sizes that a script may give. All are lengths but those in counts.
var connectionSizes = []struct {
	name   string
	counts []string
	sizes  []string
}{
	{"clip_angles", nil, []string{"leg", "thickness", "length", "weld"}},
	{"flange_plates", nil, []string{"width", "thickness", "length", "weld"}},
	{"base_plates", []string{"per_side", "area_ratio"}, []string{"B", "N", "thickness", "anchor", "edge"}},
}

var connectionLabels = map[steel.Connection]document.Label{
	steel.ShearConnection:  label("clip angles", "ángulos de unión"),
	steel.MomentConnection: label("flange plates", "placas de ala"),
	steel.BaseConnection:   label("base plate", "placa base"),
	steel.OtherConnection:  label("other ends", "otros extremos"),
}

func init() {
	sizes := func(name, doc string) parameter {
		return parameter{Name: name, Type: "Record", Default: "none", Doc: doc + " Those left out are chosen."}
	}
	define(designTopic, &interp.Builtin{
		Name: "connections", Result: "Connections", Run: designConnections,
		Doc: "Designs welded connections for the forces of a steel design: clip angles at pinned ends of beams, flange plates at rigid ones, and base plates.",
		Parameters: parameters{
			{Name: "design", Type: "SteelDesign", Doc: "The result of `design` under a steel code."},
			{Name: "material", Type: "Material", Doc: "The steel of the angles and plates."},
			{Name: "electrode", Type: "Stress", Range: &interp.Range{Min: 200 * mpa, Max: 1000 * mpa, Words: "from 200 to 1000 MPa"}, Doc: "The strength of the weld metal: 70 ksi for E70."},
			{Name: "concrete", Type: "Material", Default: "none", Doc: "The concrete under the base plates; without it, they are not checked."},
			{Name: "anchor_steel", Type: "Material", Default: "none", Doc: "The steel of the anchor rods; left out, `material`."},
			{Name: "members", Type: "String | [String]", Default: "none", Doc: "Only the ends of these sections or members."},
			sizes("clip_angles", "The angles' `leg`, `thickness` and `length`, and their `weld`."),
			sizes("flange_plates", "The plates' `width`, `thickness` and welded `length`, and their `weld`."),
			sizes("base_plates", "The plates' `B`, `N` and `thickness`; the `anchor` diameter, their `edge` distance and how many `per_side`; the pedestal's `area_ratio`."),
		},
	})
	connectionsClass.Fields = []interp.Field{
		field("ok", "Whether no check fails. What is not checked neither fails nor passes.", func(j *connections) value { return interp.Bool(noneFails(j.checks)) }),
		field("details", "A row for each detail: `section`, `kind`, `count` of ends, `detail`, the most loaded `member`, `ratio` and `status`.", func(j *connections) value { return j.table }),
		bulky(field("sizes", "For each row of `details`, the record that the code's function gave.", func(j *connections) value { return interp.NewList(j.sizes...) })),
		bulky(field("checks", "Every check, with those that could not be made.", func(j *connections) value { return interp.NewList(j.checks...) })),
	}
	connectionsClass.Show = func(c *call) ([]value, error) { return []value{dataOf[*connections](c.Receiver()).table}, nil }
}

func givenForConnections(c *call) (value, error) {
	var given facts
	for _, name := range []string{"material", "electrode", "concrete", "anchor_steel"} {
		given.set(name, c.Value(name))
	}
	for _, kind := range connectionSizes {
		types := []string{"Length"}
		if kind.counts != nil {
			types = []string{"Integer", "Number", "Length"}
		}
		names := slices.Concat(kind.counts, kind.sizes)
		found, err := fieldsOf(c, kind.name, c.Value(kind.name), names, types, interp.Positive)
		if err != nil {
			return nil, err
		}
		cells := make([]value, len(names))
		for k, name := range names {
			if cells[k] = orNone(smallLength, found[name]); k < len(kind.counts) {
				cells[k] = orNone(number, found[name])
			}
		}
		given.set(kind.name, interp.NewRecord(names, cells...))
	}
	return given.record(), nil
}

// A connectedEnds is the ends that share one detail.
type connectedEnds struct {
	members  []*steelMember
	loads    []value
	origins  map[string]loadOrigin
	thickest float64
}

type loadOrigin struct {
	member *steelMember
	load   string
}

var (
	endLoadKeys = []string{"combination", "P", "V2", "V3", "T", "M2", "M3"}
	endKeys     = []string{"kind", "section", "support", "loads"}
)

// add takes each bound of the axial force with the largest size of every other force.
func (e *connectedEnds) add(m *steelMember, end int, loads []steel.Load) {
	e.members = append(e.members, m)
	for k, load := range loads {
		f, name := m.forces.Ends[k][end].Total, fmt.Sprintf("%s, %s", m.Name, load.Name)
		e.origins[name] = loadOrigin{m, load.Name}
		for _, axial := range slices.Compact([]float64{f[steel.P].Low, f[steel.P].High}) {
			e.loads = append(e.loads, interp.NewRecord(endLoadKeys, text(name), force(axial), force(f[steel.V2].Size()), force(f[steel.V3].Size()),
				moment(f[steel.T].Size()), moment(f[steel.M2].Size()), moment(f[steel.M3].Size())))
		}
	}
}

func designConnections(c *call) (value, error) {
	d := dataOf[*steelDesign](c.Value("design"))
	chosen, err := steelNamed(c, "members", c.Value("members"), d.Model)
	if err != nil {
		return nil, err
	}
	given, err := givenForConnections(c)
	if err != nil {
		return nil, err
	}
	result := &connections{of: d, table: &interp.Table{Title: label("Connections", "Conexiones"), Columns: []interp.Column{
		column("section", "section", "sección"), column("kind", "kind", "tipo"), column("count", "ends", "extremos"), column("detail", "detail", "detalle"),
		column("member", "member", "elemento"), ratioColumn, statusColumn,
	}}}
	code := provisions{c, d.code, "the code", new(error)}
	for _, members := range d.bySection() {
		for _, kind := range []steel.Connection{steel.BaseConnection, steel.MomentConnection, steel.ShearConnection, steel.OtherConnection} {
			ends := &connectedEnds{origins: map[string]loadOrigin{}}
			for _, m := range members {
				_, isChosen := slices.BinarySearch(chosen, m.index)
				for end := range 2 {
					if own, thickest := d.ConnectionAt(m.index, end); isChosen && own == kind {
						ends.add(m, end, d.loads)
						ends.thickest = max(ends.thickest, thickest)
					}
				}
			}
			if ends.members != nil {
				result.add(code, kind, ends, given)
			}
		}
	}
	return connectionsClass.New(result), *code.err
}

func (j *connections) add(code provisions, kind steel.Connection, ends *connectedEnds, given value) {
	s := ends.members[0].Section
	found := code.open("connection", interp.NewRecord(endKeys, text(string(kind)), sectionValue(s), orNone(smallLength, ends.thickest), interp.NewList(ends.loads...)), given)
	if *code.err != nil {
		return
	}
	// Each check is reported at the end, and under the combination, that the code names for it.
	originOf := func(name value) loadOrigin {
		word, _ := name.(interp.String)
		return cmp.Or(ends.origins[string(word)], loadOrigin{member: ends.members[0]})
	}
	var checks []value
	ratio, worst := 0.0, ends.members[0]
	for _, item := range itemsIn(found.get("loaded_checks", "[Record]")) {
		each := found.inner("an item of `loaded_checks`", item)
		check, ok := each.get("check", "Check").(*interp.Check)
		if !ok {
			return
		}
		from := originOf(each.record.Get("combination"))
		checks = append(checks, aboutMember(from.member.Member, label(from.member.Name, "").Join(", ", connectionLabels[kind]), check, from.load))
		if own, _ := check.Ratio(); own > ratio && (from.load != "" || check.Status == document.Failed) {
			ratio, worst = own, from.member
		}
	}
	j.checks, j.sizes = append(j.checks, checks...), append(j.sizes, found.record)
	j.table.Rows = append(j.table.Rows, []value{
		sectionValue(s), interp.Text(connectionLabels[kind]), whole(len(ends.members)), cmp.Or(found.record.Get("detail"), value(interp.None{})),
		text(worst.Name), orNone(number, ratio), statusWord(checks),
	})
}
