package importer

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// A writer lays a building out as a script.
type writer struct {
	*building
	floors []*area
	walls  []*wall
	nodes  *cloud // the joints that the script will have, less those of wall meshes
	origin point

	text        *bytes.Buffer
	indent      string
	units       map[measure]*units.Unit
	identifiers names
	declared    map[any]string
	preamble    [3][]string // materials, sections and slabs, and modifiers

	cases        map[*pattern]string
	loaded       map[string]bool // by case
	ownWeight    *pattern        // the one that is the case dead, or nil if that is self weight alone
	addedMass    string          // the case of joint masses
	gridSpans    map[[4]int]bool // cell, axis and story
	memberName   map[*member]string
	placeExactly bool // the whole grid is named too, since an area load with no place also loads panels
}

const maxScriptBytes = 16 << 20 // what a run reads

func (b *building) write() *Result {
	w := &writer{
		building: b, nodes: newCloud(tolerance), text: &bytes.Buffer{}, units: map[measure]*units.Unit{}, identifiers: names{"MODEL": 1, "LOADED": 1, "T": 1},
		declared: map[any]string{}, cases: map[*pattern]string{}, loaded: map[string]bool{"dead": true, "live": true, "roof_live": true}, gridSpans: map[[4]int]bool{}, memberName: map[*member]string{},
	}
	w.floors, w.walls = b.sortAreas()
	if len(w.members)+len(w.walls) == 0 {
		b.fail(0, "the model has no members or walls")
	}
	w.findNodes()
	if w.layOut(); b.fault != nil {
		return nil
	}
	w.nameCases()
	w.line("frame Model {")
	w.indent = "  "
	w.writeLayout()
	w.paragraph("", w.writeMembers)
	w.paragraph("", w.writeCrossings)
	w.paragraph("", w.writeWalls)
	w.paragraph("", w.writeFloors)
	w.paragraph("", w.writeDiaphragms)
	w.paragraph("", w.writeSupports)
	w.paragraph("", w.writeLoads)
	w.indent = ""
	w.line("}")
	w.writeAnalyses()
	return w.finish()
}

// findNodes also makes a joint at a point along a member that has a support, load or mass.
func (w *writer) findNodes() {
	for _, m := range w.members {
		w.nodes.add(m.ends[0])
		w.nodes.add(m.ends[1])
	}
	for _, p := range w.crossings {
		w.nodes.add(p)
	}
	for _, each := range w.walls {
		for _, p := range []point{each.from, each.to} {
			w.nodes.add(p)
			w.nodes.add(p.at(each.top))
			for _, level := range w.levels {
				if w.spend(20) && level.at > p[2] && level.at < each.top {
					w.nodes.add(p.at(level.at))
				}
			}
		}
	}
	for _, j := range w.joints {
		if !j.supported() && j.mass == 0 && j.loads == nil || w.nodes.find(j.at) >= 0 || !w.spend(10*len(w.members)) {
			continue
		}
		if slices.ContainsFunc(w.members, func(m *member) bool { return m.passesThrough(j.at, tolerance) }) {
			w.crossings = append(w.crossings, j.at)
			w.nodes.add(j.at)
		}
	}
}

func (j *joint) supported() bool { return j.fixed != [6]bool{} || j.springs != [6]float64{} }

// finish puts the notes and the declarations, which are now known, above the rest.
func (w *writer) finish() *Result {
	body := strings.Replace(w.text.String(), "{\n\n", "{\n", 1)
	w.text.Reset()
	result := &Result{Notes: w.notes(), Summary: fmt.Sprintf("%d members, %d walls, %d floors and %d stories", len(w.members), len(w.walls), len(w.floors), max(0, len(w.levels)-1))}
	w.comment(fmt.Sprintf("Imported from %s (%s). Definitions that nothing uses are left out.", w.file, w.program))
	w.comment("Read this list before you rely on the model; each line ends with its count.")
	w.comment("")
	for _, note := range result.Notes {
		w.comment(note)
	}
	w.line("")
	w.line("units " + w.system)
	for _, declarations := range w.preamble {
		w.paragraph("", func() {
			for _, declaration := range declarations {
				w.line(declaration)
			}
		})
	}
	if result.Script = w.text.String() + "\n" + body; len(result.Script) > maxScriptBytes {
		w.fail(0, "its script would be larger than %d MB", maxScriptBytes>>20)
		return nil
	}
	formatted, faults := lang.Format(lang.NewSource("", result.Script))
	if result.Script = formatted; len(faults) > 0 {
		w.fail(0, "its script would not be valid: %s", faults[0].Message)
	}
	return result
}

// declare returns the name of a thing, and declares it when it is first used.
func (w *writer) declare(thing any, group int, keyword, name string, value func() string) string {
	if w.declared[thing] == "" {
		w.declared[thing] = w.identifier(name, strings.ToUpper(keyword[:1]))
		text := keyword + " " + w.declared[thing] + " = " + value()
		w.preamble[group] = append(w.preamble[group], text)
	}
	return w.declared[thing]
}

func (w *writer) material(m *material) string {
	return w.declare(m, 0, "material", m.name, func() string {
		if m.e <= 0 || m.nu < 0 || m.nu > 0.49 || m.weight < 0 {
			w.fail(0, "material %.60q needs a modulus above zero, a Poisson's ratio from 0 to 0.49, and no negative weight", m.name)
		}
		call, strength, remark := "concrete", option("fc", when(m.fc > 0, w.quantity(m.fc, stressUnit))), ""
		if m.kind == "steel" || m.kind != "concrete" && m.e > 60e9 {
			call, strength = "steel", when(m.fy > 0, arguments("fy: "+w.quantity(m.fy, stressUnit), when(m.fu >= m.fy, "fu: "+w.quantity(m.fu, stressUnit))))
		}
		if strength == "" || call != m.kind {
			w.note(assumed, 1, "a kind and a strength for material %.60s, which is right for analysis and not for design", m.name)
			strength, remark = map[string]string{"concrete": "fc: 21 MPa", "steel": "fy: 250 MPa"}[call], " # the strength is a placeholder"
		}
		return call + "(" + arguments(strength, "E: "+w.quantity(m.e, stressUnit), "nu: "+digits(m.nu), "weight: "+w.quantity(m.weight, densityUnit)) + ")" + remark
	})
}

var shapeArguments = map[string]string{
	"rect": "b h", "circle": "d", "pipe": "d t", "tee": "b h tf tw", "i_shape": "b h tf tw", "box": "b h tf tw", "general": "A I33 I22 J As2 As3",
}

func (w *writer) section(s *section) string {
	return w.declare(s, 1, "section", s.name, func() string {
		if s.shape == "" || s.material == nil {
			w.fail(0, "section %.60q is a %.60q, which cannot be imported: give its members a rectangle, circle, I, T, tube, pipe or general section", s.name, s.catalog)
			return ""
		}
		items := []string{when(s.shape == "shape", quoted(s.catalog))}
		for _, name := range strings.Fields(shapeArguments[s.shape]) {
			unit := cmp.Or(map[byte]measure{'A': areaUnit, 'I': inertiaUnit, 'J': inertiaUnit}[name[0]], sizeUnit)
			isShearArea := strings.HasPrefix(name, "As")
			if s.sizes[name] < 0 || s.sizes[name] == 0 && name != "J" && !isShearArea {
				w.fail(0, "section %.60q has no %s", s.name, name)
			}
			items = append(items, when(s.sizes[name] > 0 || !isShearArea, name+": "+w.quantity(s.sizes[name], unit)))
		}
		if s.shape == "shape" {
			w.note(assumed, 1, "rolled shapes by their names, from Portico's catalog")
		} else if s.shape == "general" && !strings.EqualFold(s.catalog, "general") {
			w.note(changed, 1, "sections into general ones with the file's properties, which cannot be designed")
		} else if s.shape != "general" && s.shape != "rect" && !s.placeholder {
			w.note(approximated, 1, "torsion constants and shear areas of sections other than rectangles, found again from their sizes")
		}
		return s.shape + "(" + arguments(append(items, "material: "+w.material(s.material))...) + ")" + when(s.placeholder, " # a placeholder")
	})
}

// modifiers multiplies a member's and its section's. Equal sets share a name.
func (w *writer) modifiers(m *member) string {
	var fields []string
	product := func(name string) float64 { return m.modifiers.of(name) * m.section.modifiers.of(name) }
	for _, name := range factorNames[:len(factorNames)-1] {
		x := product(name)
		if x < 1e-6 && (name == "A" || name[0] == 'I') || x < 0 || x > 1e6 {
			w.note(approximated, 1, "modifiers outside 0.000001 to 1000000, as those limits")
			x = min(max(x, 1e-6), 1e6)
		}
		fields = append(fields, when(x != 1, name+": "+digits(x)))
	}
	if w.mass != nil && w.mass.selfWeight && product("mass") != product("weight") {
		w.note(approximated, 1, "members whose modifiers on mass and weight differ: the one on weight counts for both")
	}
	text := recordOf(fields...)
	if text == "" {
		return ""
	}
	return w.declare(text, 2, "let", fmt.Sprint("Modifiers", len(w.preamble[2])+1), func() string { return text })
}
