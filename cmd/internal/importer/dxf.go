package importer

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A drawing reads the lines of an ASCII DXF file, in the drawing's own unit.
type drawing struct {
	*building
	layers    catalog[section]
	steel     *material
	supports  []point
	headerSet string // the unit that $INSUNITS names

	polyline *entity // the one whose vertices follow
	vertices []point
	entities int
}

// An entity is the groups from one code 0 to the next.
type entity struct {
	kind   string
	groups []group
}

type group struct {
	code, line int
	value      string
}

func (e *entity) text(code int) string {
	if i := slices.IndexFunc(e.groups, func(g group) bool { return g.code == code }); i >= 0 {
		return e.groups[i].value
	}
	return ""
}

func (e *entity) flags() int {
	flags, _ := strconv.Atoi(e.text(70)) // left out, none
	return flags
}

func (d *drawing) value(e *entity, code int) (x float64) {
	if i := slices.IndexFunc(e.groups, func(g group) bool { return g.code == code }); i >= 0 {
		x = d.number(e.groups[i].value, e.groups[i].line)
	}
	return x
}

func (d *drawing) point(e *entity, code int) point {
	return point{d.value(e, code), d.value(e, code+10), d.value(e, code+20)}
}

// sloppiness is how far the lines of a drawing may miss each other and still meet.
const sloppiness = 0.01

func readDXF(b *building, text, unit string) {
	b.program, b.system, b.joinCrossings, b.reach = "DXF", "si", true, sloppiness
	d := &drawing{building: b, layers: catalog[section]{}, steel: &material{name: "Steel", kind: "steel", e: 200e9, nu: 0.3, weight: 77e3, fy: 250e6, fu: 400e6}}
	d.parse(text)
	if len(b.members) == 0 {
		b.fail(0, "the drawing has no LINE, POLYLINE or LWPOLYLINE in model space; explode its blocks first")
	}
	if b.fault == nil {
		d.scale(unit)
	}
	if b.fault == nil {
		d.support()
	}
}

func (d *drawing) parse(text string) {
	current, section, variable, code, hasCode := &entity{}, "", "", 0, false
	d.eachLine(text, func(number int, line string) bool {
		if hasCode = !hasCode; hasCode {
			var err error
			if code, err = strconv.Atoi(line); err != nil {
				d.fail(number, "this is not a DXF file, or it is damaged: %.30q is no group code", line)
			}
			return true
		}
		switch {
		case code == 0:
			if section == "ENTITIES" && current.kind != "SECTION" {
				d.take(current)
			}
			if current = (&entity{kind: strings.ToUpper(line)}); current.kind == "ENDSEC" {
				d.endPolyline()
				section = ""
			}
		case code == 2 && current.kind == "SECTION" && section == "":
			section = strings.ToUpper(line)
		case code == 9:
			variable = strings.ToUpper(line)
		case code == 70 && section == "HEADER" && variable == "$INSUNITS":
			d.headerSet = map[string]string{"1": "in", "2": "ft", "4": "mm", "5": "cm", "6": "m"}[line]
		case section == "ENTITIES" && len(current.groups) < maxRecords:
			current.groups = append(current.groups, group{code, number, line})
		case section == "ENTITIES":
			d.fail(number, "this entity has more than %d values", maxRecords)
		}
		return current.kind != "EOF"
	})
	if current.kind != "EOF" {
		d.fail(0, "the file is cut short: it has no EOF")
	}
}

var supportLayer = regexp.MustCompile(`(?i)support|apoyo`)

func (d *drawing) take(e *entity) {
	if d.entities++; d.entities > maxRecords {
		d.fail(0, "the drawing has more than %d entities", maxRecords)
	}
	if e.kind == "VERTEX" {
		if d.polyline != nil && e.flags()&16 == 0 { // 16 marks the frame of a spline
			d.vertices = append(d.vertices, d.point(e, 10))
			d.noteArc(d.value(e, 42))
		}
		return
	}
	switch d.endPolyline(); {
	case e.kind == "SEQEND":
	case e.text(67) == "1":
		d.note(dropped, 1, "entities in paper space")
	case e.kind == "LINE":
		d.addLines(e, []point{d.point(e, 10), d.point(e, 11)}, false)
	case e.kind == "POLYLINE" && e.flags()&(16|64) != 0:
		d.note(dropped, 1, "polygon meshes")
	case e.kind == "POLYLINE":
		d.polyline = e
	case e.kind == "LWPOLYLINE":
		d.takeLightPolyline(e)
	case e.kind == "POINT" && supportLayer.MatchString(e.text(8)):
		d.supports = append(d.supports, d.point(e, 10))
	case e.kind == "INSERT":
		d.note(dropped, 1, "blocks (INSERT): explode those that hold members")
	default:
		d.note(dropped, 1, "%.30s entities", e.kind)
	}
}

func (d *drawing) noteArc(bulge float64) {
	if bulge != 0 {
		d.note(approximated, 1, "arcs of polylines, as their chords")
	}
}

func (d *drawing) takeLightPolyline(e *entity) {
	var vertices []point
	for _, g := range e.groups {
		switch {
		case g.code == 10:
			vertices = append(vertices, point{d.number(g.value, g.line)})
		case g.code == 20 && vertices != nil:
			vertices[len(vertices)-1][1] = d.number(g.value, g.line)
		case g.code == 42:
			d.noteArc(d.number(g.value, g.line))
		}
	}
	d.addLines(e, d.inSpace(e, vertices, d.value(e, 38)), e.flags()&1 != 0)
}

func (d *drawing) endPolyline() {
	if e := d.polyline; e != nil {
		if e.flags()&8 == 0 {
			d.vertices = d.inSpace(e, d.vertices, d.value(e, 30))
		}
		d.addLines(e, d.vertices, e.flags()&1 != 0)
	}
	d.polyline, d.vertices = nil, nil
}

// inSpace places the vertices of a flat polyline, which are in its own plane, by DXF's arbitrary axis rule.
func (d *drawing) inSpace(e *entity, vertices []point, elevation float64) []point {
	normal, up := d.point(e, 210), point{0, 0, 1}
	if normal.length() < 1e-9 {
		normal = up
	}
	if normal = normal.times(1 / normal.length()); max(math.Abs(normal[0]), math.Abs(normal[1])) < 1.0/64 {
		up = point{0, 1, 0}
	}
	x := up.cross(normal)
	x = x.times(1 / x.length())
	for i, v := range vertices {
		vertices[i] = x.times(v[0]).plus(normal.cross(x).times(v[1])).plus(normal.times(elevation))
	}
	return vertices
}

var escapedLetter = regexp.MustCompile(`\\U\+[0-9A-Fa-f]{4}`)

func (d *drawing) addLines(e *entity, vertices []point, closed bool) {
	name := escapedLetter.ReplaceAllStringFunc(cmp.Or(e.text(8), "0"), func(escape string) string {
		letter, _ := strconv.ParseUint(escape[3:], 16, 16) // the pattern admits nothing else
		return string(rune(letter))
	})
	layer, isNew := d.layers.define(name, section{name: name, shape: "pipe", material: d.steel, placeholder: true, sizes: map[string]float64{"d": 0.1, "t": 0.005}})
	if isNew {
		d.note(assumed, 1, "a steel pipe for each layer, with rigid joints and no load but its weight: give each its real section")
	}
	if closed && len(vertices) > 2 && vertices[0] != vertices[len(vertices)-1] {
		vertices = append(vertices, vertices[0])
	}
	for i := 1; i < len(vertices) && d.spend(1); i++ {
		d.members = append(d.members, &member{ends: [2]point{vertices[i-1], vertices[i]}, section: layer})
	}
}

// scale turns the drawing into meters. It believes the header only if that gives a structure's size.
func (d *drawing) scale(unit string) {
	low, high := d.extent()
	var lengths []float64
	for _, m := range d.members {
		lengths = append(lengths, m.line().length())
	}
	slices.Sort(lengths)
	size, typical := high.minus(low), lengths[len(lengths)/2]
	across := max(size[0], size[1], size[2])
	switch given := lengthSizes[d.headerSet]; {
	case unit != "" && lengthSizes[unit] == 0:
		d.fail(0, "--units must be mm, cm, m, in or ft")
	case unit != "":
	case given == 0:
		d.fail(0, "the drawing states no usual unit, and is %.4g across: give it with --units mm, cm, m, in or ft", across)
	case across*given < 1 || across*given > 2000 || typical*given < 0.15 || typical*given > 50:
		d.fail(0, "the header says %s, which makes the drawing %.4g m across and a typical line %.4g m long: give the true unit with --units mm, cm, m, in or ft",
			d.headerSet, across*given, typical*given)
	}
	unit = cmp.Or(unit, d.headerSet)
	d.length = lengthSizes[unit]
	for _, m := range d.members {
		m.ends = [2]point{m.ends[0].times(d.length), m.ends[1].times(d.length)}
	}
	size = size.times(d.length)
	d.note(assumed, 1, "the unit %s and Z up, so that the model is %.4g m × %.4g m in plan and %.4g m high", unit, size[0], size[1], size[2])
}

func (d *drawing) support() {
	fixed := [6]bool{true, true, true, true, true, true}
	for _, at := range d.supports {
		d.joints = append(d.joints, &joint{at: at.times(d.length), fixed: fixed})
	}
	if d.note(assumed, len(d.supports), "fixed supports at the points on layers named as supports"); d.supports != nil {
		return
	}
	low, _ := d.extent()
	seen := newCloud(d.reach)
	for _, m := range d.members {
		for _, at := range m.ends {
			if at[2] <= low[2]+d.reach && seen.find(at) < 0 {
				seen.add(at)
				d.joints = append(d.joints, &joint{at: at, fixed: fixed})
			}
		}
	}
	d.note(assumed, len(d.joints), "fixed supports at the lowest joints")
}
