package stdlib

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A factSheet gathers the facts by which `portico diff` tells two models apart.
type factSheet struct {
	c     *call
	about document.Fact
	facts []document.Fact
}

func (s *factSheet) thing(english, spanish, name string) {
	s.about.Thing, s.about.Name = label(english, spanish), name
}

func (s *factSheet) add(english, spanish string, v value) {
	fact := s.about
	fact.Property, fact.Value = label(english, spanish), s.datum(v)
	s.facts = append(s.facts, fact)
}

// datum returns nil for what is neither a number, a text nor a list of them.
func (s *factSheet) datum(v value) document.Datum {
	switch v := v.(type) {
	case interp.Quantity:
		return document.Number{SI: v.SI, Unit: s.c.Unit(v)}
	case interp.Bool:
		return map[interp.Bool]document.Label{true: label("yes", "sí"), false: label("no", "")}[v]
	case *interp.List:
		list := make(document.List, len(v.Items))
		for i, item := range v.Items {
			list[i] = s.datum(item)
		}
		return list
	}
	if words, ok := interp.LabelOf(v); ok {
		return words
	}
	return nil
}

// rows adds a thing for each row of a table, named by its first cells.
func (s *factSheet) rows(english, spanish string, table *interp.Table, keys int) {
	for _, cells := range table.Rows {
		var name []string
		for _, cell := range cells[:keys] {
			name = append(name, document.Text(s.datum(cell), "en"))
		}
		s.thing(english, spanish, strings.Join(name, " "))
		for k, each := range table.Columns[keys:] {
			s.add(cmp.Or(each.Heading.English, each.Key), each.Heading.Spanish, cells[keys+k])
		}
	}
}

func modelFacts(c *call, m *model.Model) []document.Fact {
	s, list := &factSheet{c: c}, sectionsOf(c, m)
	for along, lines := range m.Lines {
		for i, at := range lines {
			s.thing("grid line", "eje", model.LineName(model.Axis(along), i))
			s.add("position", "posición", length(at))
		}
	}
	s.rows("story", "piso", levelTable(m), 1)
	s.rows("material", "material", usedMaterials(m, list), 1)
	s.rows("section", "sección", usedSections(list), 1)
	for i := range m.Members {
		s.member(m, &m.Members[i], list.names[list.ofMember[i]])
	}
	for i := range m.Piers {
		s.pier(&m.Piers[i])
	}
	for i := range m.Joints {
		if j := &m.Joints[i]; j.Supported() {
			s.thing("support", "apoyo", m.JointName(i))
			s.add("held", "restringido", namesOf(model.Directions[:], j.Fixed[:]...))
			s.add("springs, in SI", "resortes, en SI", listOf(j.Springs[:], number))
		}
	}
	s.floors(m)
	s.loads(m)
	s.about.Found = true
	s.rows("quantity of", "cantidad de", grossQuantities(c, m, list), 2)
	return s.facts
}

// namesOf lists the names whose flags are set.
func namesOf(names []string, flags ...bool) value {
	var set []string
	for i, name := range names {
		if flags[i] {
			set = append(set, name)
		}
	}
	if set == nil {
		return interp.None{}
	}
	return text(strings.Join(set, " "))
}

func (s *factSheet) member(m *model.Model, member *model.Member, sectionName string) {
	role, _ := interp.LabelOf(roleLabels[member.Role])
	s.thing(role.English, role.Spanish, member.Name)
	s.add("section", "sección", text(sectionName))
	s.add("length", "longitud", length(member.Length))
	s.add("angle", "ángulo", radians(member.Angle))
	s.add("bars", "refuerzo", s.bars(member.Section))
	for end, words := range []document.Label{label("start", "inicio"), label("end", "final")} {
		if member.Source == model.FromFree {
			s.add(words.English, words.Spanish, listOf(m.Joints[member.End(end)].At[:], length))
		}
		free, pinned := member.Releases[end], member.Pinned[end]
		s.add("released at the "+words.English, "liberado al "+words.Spanish, namesOf([]string{"T", "M2", "M3"}, free.T, free.M2 || pinned, free.M3 || pinned))
		s.add("bars at the "+words.English, "refuerzo al "+words.Spanish, s.bars(member.Section.Ends[end]))
	}
	s.add("rigid zones", "zonas rígidas", listOf(member.Rigid[:], smallLength))
	s.add("own cracking factor", "factor de agrietamiento propio", orNone(number, member.Cracked))
	f := member.Factors()
	s.add("factors on A, As2, As3, J, I22, I33 and weight", "factores de A, As2, As3, J, I22, I33 y peso",
		listOf([]float64{f.A, f.As2, f.As3, f.J, f.I22, f.I33, f.Weight}, number))
}

func (s *factSheet) bars(of *section.Section) value {
	if of == nil || of.Reinforcement == nil {
		return interp.None{}
	}
	r := of.Reinforcement
	rows := func(rows ...section.Row) string {
		var groups []string
		for _, row := range rows {
			for i, count := 0, 1; i < len(row); i, count = i+1, count+1 {
				if i+1 == len(row) || row[i+1] != row[i] {
					groups, count = append(groups, strconv.Itoa(count)+row[i].Name), 0
				}
			}
		}
		return cmp.Or(strings.Join(groups, "+"), "–")
	}
	parts := []any{
		rows(r.Top...), rows(r.Bottom...), rows(r.Side), r.Hoops.Name, s.c.Format(smallLength(r.Hoops.Spacing)),
		r.Hoops.Legs2, r.Hoops.Legs3, s.c.Format(smallLength(r.Cover)), s.c.Format(stress(r.Rebar.Fy)),
	}
	return interp.Text(label(fmt.Sprintf("top %s, bottom %s, side %s, hoops %s@%s of %d×%d legs, cover %s, fy %s", parts...),
		fmt.Sprintf("sup. %s, inf. %s, lateral %s, estribos %s@%s de %d×%d ramas, recubrimiento %s, fy %s", parts...)))
}

func (s *factSheet) pier(p *model.Pier) {
	s.thing("wall", "muro", p.Name)
	s.add("thickness", "espesor", smallLength(p.Thickness))
	s.add("length", "longitud", length(p.Span()))
	s.add("start in plan", "inicio en planta", listOf(p.Start[:2], length))
	s.add("material", "material", materialTag(p.Material))
	s.add("own cracking factor", "factor de agrietamiento propio", orNone(number, p.Cracked))
	s.add("mesh", "malla", orNone(length, p.Mesh))
	s.add("openings, as offset, width, sill and height", "aberturas, como distancia, ancho, antepecho y altura", listOf(p.Openings, func(o model.Opening) value {
		return listOf([]float64{o.Offset, o.Width, o.Sill, o.Height}, length)
	}))
}

func (s *factSheet) floors(m *model.Model) {
	load := shownIn(units.BySystem("kPa", "kgf/m2", "psf"))
	for _, p := range slabsOf(m) {
		s.thing("floor", "losa", p.name)
		s.add("dead load", "carga muerta", load(p.Weight()))
		s.add("live load", "carga viva", load(p.Live))
		s.add("roof live load", "carga viva de techo", load(p.RoofLive))
		s.add("area", "área", area(p.area))
		s.add("span", "dirección", interp.Text(p.spanLabel()))
		s.add("rigid diaphragm", "diafragma rígido", interp.Bool(p.Diaphragm))
	}
}

// loads gives each case's center besides its totals, so that a load that only moves is seen.
func (s *factSheet) loads(m *model.Model) {
	s.rows("load case", "caso de carga", caseTotals(m), 1)
	in := loadUnits{units.Coherent(units.Force), units.Coherent(units.Force.Over(units.Length)), units.Coherent(units.Moment)}
	for _, each := range m.Cases {
		var weighted, turning space.Vector
		total := 0.0
		for _, a := range arrowsOf(m, each, in) {
			if a.Turns {
				turning = turning.Plus(a.Start)
				continue
			}
			size := space.Vector(a.Start).Plus(a.End).Length() * cmp.Or(space.Vector(a.To).Minus(a.From).Length(), 1)
			weighted, total = weighted.Plus(space.Vector(a.From).Plus(a.To).Times(size/2)), total+size
		}
		if center := weighted.Times(1 / cmp.Or(total, 1)); each.Loaded {
			s.thing("load case", "caso de carga", each.Name)
			s.add("center", "centro", listOf(center[:], func(x float64) value { return length(math.Round(x*1e3) / 1e3) }))
			s.add("applied moments", "momentos aplicados", listOf(turning[:], moment))
		}
	}
}

func quakeFacts(c *call, q *quake) []document.Fact {
	s := &factSheet{c: c}
	s.thing("seismic analysis", "análisis sísmico", "")
	s.add("method", "método", q.directions[0].fact("method"))
	for _, d := range q.directions {
		s.thing("code along", "código en", d.along.String())
		s.fields("", d.code, 0)
	}
	s.about.Found = true
	s.thing("seismic analysis", "análisis sísmico", "")
	s.add("weight", "peso", q.facts.Get("weight"))
	for _, d := range q.directions {
		s.thing("earthquake", "sismo", d.along.String())
		s.add("period", "período", d.fact("period"))
		s.add("modal period", "período modal", d.fact("modal_period"))
		s.add("static shear", "cortante estático", d.fact("static_shear"))
		s.add("base shear", "cortante basal", d.fact("base_shear"))
		s.add("largest drift", "deriva máxima", asPercent(largestOf(d.drifts)))
		s.add("drifts by story", "derivas por piso", listOf(d.drifts, asPercent))
	}
	return s.facts
}

// fields adds the numbers and words of a code, and of the records that it holds.
func (s *factSheet) fields(prefix string, r *interp.Record, depth int) {
	for _, key := range r.Keys() {
		v := r.Get(key)
		_, isList := v.(*interp.List)
		if inner, ok := v.(*interp.Record); s.datum(v) != nil && !isList {
			s.add(prefix+key, "", v)
		} else if ok && depth == 0 && !slices.Contains(inner.Keys(), "kind") {
			s.fields(key+".", inner, 1)
		}
	}
}

func (p drawnSlab) spanLabel() document.Label {
	if along := p.spans[0]; len(p.spans) == 1 {
		return label(cmp.Or(map[space.Vector]string{space.X: "X", space.Y: "Y"}[along], fmt.Sprintf("%.0f°", math.Atan2(along[1], along[0])*180/math.Pi)), "")
	}
	return label("two ways", "dos direcciones")
}
