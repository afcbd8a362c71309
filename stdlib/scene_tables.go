package stdlib

import (
	"cmp"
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

// describeModel returns what a report says of every model.
func describeModel(c *call, m *model.Model) []value {
	list := sectionsOf(c, m)
	pieces := []value{interp.Text(modelConventions(m))}
	for _, table := range []*interp.Table{levelTable(m), usedMaterials(m, list), usedSections(list), floorLoadTable(m), caseTotals(m), grossQuantities(c, m, list)} {
		if len(table.Rows) > 0 {
			pieces = append(pieces, table)
		}
	}
	for _, d := range slices.Concat(outlineDrawings(c, list), barDrawings(c, m, list), modelDrawings(c, m, list)) {
		pieces = append(pieces, d)
	}
	return pieces
}

func modelConventions(m *model.Model) document.Label {
	var lines []document.Label
	say := func(applies bool, english, spanish string) {
		if applies {
			lines = append(lines, label("- "+english, "- "+spanish))
		}
	}
	count := strconv.Itoa
	say(true, "Joints: "+count(len(m.Joints))+". Members: "+count(len(m.Members))+". Wall piers: "+count(len(m.Piers))+". Rigid diaphragms: "+count(len(m.Diaphragms))+".",
		"Nudos: "+count(len(m.Joints))+". Elementos: "+count(len(m.Members))+". Tramos de muro: "+count(len(m.Piers))+". Diafragmas rígidos: "+count(len(m.Diaphragms))+".")
	zones := slices.ContainsFunc(m.Members, func(member model.Member) bool { return member.Rigid != [2]float64{} })
	say(len(m.Members) > 0 && zones, "Members are Timoshenko beams on their center lines, with rigid joint zones.",
		"Los elementos son vigas de Timoshenko sobre sus ejes, con zonas rígidas en los nudos.")
	say(len(m.Members) > 0 && !zones, "Members are Timoshenko beams on their center lines, without rigid joint zones.",
		"Los elementos son vigas de Timoshenko sobre sus ejes, sin zonas rígidas en los nudos.")
	say(len(m.Piers) > 0, "Walls are meshed shells, reported as one pier for each story.", "Los muros son mallas de cáscaras, con un tramo por piso en los resultados.")
	say(len(m.Panels)+len(m.FreePanels) > 0, "Slabs carry their loads to beams and walls, and add no bending stiffness.",
		"Las losas llevan sus cargas a vigas y muros, y no aportan rigidez a flexión.")
	kinds := map[[2]bool]int{}
	for i := range m.Joints {
		if j := &m.Joints[i]; j.Supported() && !heldByBasement(m, j) {
			kinds[[2]bool{!slices.Contains(j.Fixed[:], false), j.Springs != [6]float64{}}]++
		}
	}
	fixed, sprung, other := kinds[[2]bool{true, false}], kinds[[2]bool{false, true}]+kinds[[2]bool{true, true}], kinds[[2]bool{}]
	say(sprung+other == 0, "All supports are fixed.", "Todos los apoyos son empotrados.")
	say(sprung+other > 0, "Supports: "+count(fixed)+" fixed, "+count(other)+" pinned or partly held, "+count(sprung)+" with springs.",
		"Apoyos: "+count(fixed)+" empotrados, "+count(other)+" articulados o con restricción parcial, "+count(sprung)+" con resortes.")
	say(m.Ground > 0, "The ground holds the floors up to level "+count(m.Ground)+" laterally. Seismic mass and heights count from there.",
		"El terreno sujeta lateralmente los pisos hasta el nivel "+count(m.Ground)+". La masa y las alturas sísmicas se cuentan desde allí.")
	say(true, "Self weight is part of case `dead`. Mass is horizontal only.", "El peso propio es parte de la carga muerta. La masa es solo horizontal.")
	text := lines[0]
	for _, line := range lines[1:] {
		text = text.Join("\n", line)
	}
	return text
}

// heldByBasement reports whether a joint has no support but the ground at its side.
func heldByBasement(m *model.Model, j *model.Joint) bool {
	return j.Level > 0 && j.Level <= m.Ground && j.Fixed == [6]bool{true, true} && j.Springs == [6]float64{}
}

func levelTable(m *model.Model) *interp.Table {
	table := &interp.Table{Title: label("Stories", "Pisos"), Columns: []interp.Column{
		storyColumn, column("height", "height", "altura"), column("elevation", "elevation", "cota"), column("area", "floor area", "área de piso"),
	}}
	for i, floor := range floorAreas(m) {
		table.Rows = append(table.Rows, []value{whole(i + 1), length(m.StoryHeight(i + 1)), length(m.Levels[i+1]), area(floor)})
	}
	return table
}

func materialTag(m *section.Material) value {
	kinds := map[section.MaterialKind]document.Label{section.Concrete: label("concrete", "concreto"), section.Steel: label("steel", "acero"), section.Rebar: label("rebar", "refuerzo")}
	if m.Name != "" {
		return text(m.Name)
	}
	return interp.Text(kinds[m.Kind])
}

func usedMaterials(m *model.Model, list *sectionList) *interp.Table {
	table := &interp.Table{Title: label("Materials", "Materiales"), Columns: []interp.Column{
		nameColumn, column("fc", "f′c", ""), {Key: "fy"}, {Key: "E"}, column("nu", "ν", ""), column("weight", "unit weight", "peso unitario"),
	}}
	type identity struct {
		name              string
		e, fc, fy, weight float64
	}
	seen := map[identity]bool{}
	add := func(of *section.Material) {
		if key := (identity{of.Name, of.E, of.Fc, of.Fy, of.Weight}); !seen[key] {
			seen[key], table.Rows = true, append(table.Rows, []value{
				materialTag(of), orNone(stress, of.Fc), orNone(stress, of.Fy), stress(of.E), number(of.Nu), shownIn(units.BySystem("kN/m3", "kgf/m3", "lbf/ft3"))(of.Weight),
			})
		}
	}
	for _, s := range list.sections {
		add(s.Material)
	}
	for i := range m.Piers {
		add(m.Piers[i].Material)
	}
	for _, p := range slabsOf(m) {
		if p.Slab != nil {
			add(p.Slab.Material)
		}
	}
	return table
}

func usedSections(list *sectionList) *interp.Table {
	table := &interp.Table{Title: label("Sections, with their gross properties", "Secciones, con sus propiedades brutas"), Columns: append([]interp.Column{
		column("section", "section", "sección"), {Key: "material"}}, plainColumns("b", "h", "A", "I33", "I22", "J")...)}
	squared, fourth := shownIn(units.BySystem("cm2", "cm2", "in2")), shownIn(units.BySystem("cm4", "cm4", "in4"))
	for i, s := range list.sections {
		table.Rows = append(table.Rows, []value{
			text(list.names[i]), materialTag(s.Material), orNone(smallLength, s.Width), orNone(smallLength, s.Depth), squared(s.A), fourth(s.I33), fourth(s.I22), fourth(s.J),
		})
	}
	return table
}

// numberRanges writes rising numbers as in "1–4, 7".
func numberRanges(numbers []int) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		first := numbers[i]
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if parts = append(parts, strconv.Itoa(first)); numbers[i] > first {
			parts[len(parts)-1] += "–" + strconv.Itoa(numbers[i])
		}
	}
	return strings.Join(parts, ", ")
}

func floorLoadTable(m *model.Model) *interp.Table {
	table := &interp.Table{Title: label("Floor loads; the dead load includes the slab", "Cargas de piso; la carga muerta incluye la losa"), Columns: []interp.Column{
		column("stories", "stories", "pisos"), column("span", "spans along", "dirección"), column("area", "total area", "área total"),
		column("dead", "dead", "muerta"), column("live", "live", "viva"), column("roof_live", "roof live", "viva de techo"), column("diaphragm", "rigid", "rígido"),
	}}
	type group struct {
		deck    *model.Deck
		span    document.Label
		stories []int
		area    float64
	}
	var groups []*group
	for _, p := range slabsOf(m) {
		span := p.spanLabel()
		k := slices.IndexFunc(groups, func(g *group) bool {
			return g.span == span && g.deck.Weight() == p.Weight() && g.deck.Live == p.Live && g.deck.RoofLive == p.RoofLive && g.deck.Diaphragm == p.Diaphragm
		})
		if k < 0 {
			k, groups = len(groups), append(groups, &group{deck: p.Deck, span: span})
		}
		groups[k].stories, groups[k].area = append(groups[k].stories, p.story), groups[k].area+p.area
	}
	load := shownIn(units.BySystem("kPa", "kgf/m2", "psf"))
	for _, g := range groups {
		slices.Sort(g.stories)
		table.Rows = append(table.Rows, []value{
			text(numberRanges(slices.Compact(g.stories))), interp.Text(g.span), area(g.area),
			load(g.deck.Weight()), load(g.deck.Live), load(g.deck.RoofLive), interp.Bool(g.deck.Diaphragm),
		})
	}
	return table
}

func caseTotals(m *model.Model) *interp.Table {
	table := &interp.Table{Title: label("Total load of each case", "Carga total de cada caso"), Columns: []interp.Column{
		column("case", "case", "caso"), column("down", "downward", "hacia abajo"), column("x", "along X", "en X"), column("y", "along Y", "en Y"),
	}}
	spanish := map[string]string{"dead": "muerta", "live": "viva", "roof_live": "viva de techo"}
	in := loadUnits{units.Coherent(units.Force), units.Coherent(units.Force.Over(units.Length)), units.Coherent(units.Moment)}
	for _, each := range m.Cases {
		var sum space.Vector
		for _, a := range arrowsOf(m, each, in) {
			if mean := space.Vector(a.Start).Plus(a.End).Times(0.5); !a.Turns {
				sum = sum.Plus(mean.Times(cmp.Or(space.Vector(a.To).Minus(a.From).Length(), 1)))
			}
		}
		if each.Loaded {
			table.Rows = append(table.Rows, []value{interp.Text(label(each.Name, spanish[each.Name])), force(-sum[2]), force(sum[0]), force(sum[1])})
		}
	}
	return table
}

func grossQuantities(c *call, m *model.Model, list *sectionList) *interp.Table {
	table := &interp.Table{
		Title: label("Quantities on center lines, with no deduction at joints", "Cantidades a ejes, sin descontar los nudos"),
		Columns: []interp.Column{
			column("role", "role", "función"), column("section", "section", "sección"), column("count", "count", "cantidad"),
			column("length", "total length", "longitud total"), column("volume", "volume", "volumen"), column("weight", "weight", "peso"),
		},
	}
	type group struct {
		role                   document.Label
		name                   string
		count                  int
		length, volume, weight float64
	}
	var groups []*group
	add := func(role document.Label, name string, span, volume float64, of *section.Material) {
		k := slices.IndexFunc(groups, func(g *group) bool { return g.role == role && g.name == name })
		if k < 0 {
			k, groups = len(groups), append(groups, &group{role: role, name: name})
		}
		g := groups[k]
		g.count, g.length, g.volume, g.weight = g.count+1, g.length+span, g.volume+volume, g.weight+volume*of.Weight
	}
	for i := range m.Members {
		member := &m.Members[i]
		role, _ := interp.LabelOf(roleLabels[member.Role])
		add(role, list.names[list.ofMember[i]], member.Length, member.Length*member.Section.A, member.Section.Material)
	}
	for i := range m.Piers {
		p, face := &m.Piers[i], 0.0
		for _, s := range p.Shells {
			face += m.Shells[s].Width * m.Shells[s].Height
		}
		add(label("wall", "muro"), c.Format(smallLength(p.Thickness)), p.Span(), face*p.Thickness, p.Material)
	}
	for _, p := range slabsOf(m) {
		if p.Slab != nil {
			add(label("slab", "losa"), c.Format(smallLength(p.Slab.Thickness)), 0, p.area*p.Slab.Volume(), p.Slab.Material)
		}
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(a.role.English, b.role.English) })
	volume := measured(units.Length.Pow(3))
	for _, g := range groups {
		table.Rows = append(table.Rows, []value{interp.Text(g.role), text(g.name), whole(g.count), orNone(length, g.length), volume(g.volume), force(g.weight)})
	}
	return table
}
