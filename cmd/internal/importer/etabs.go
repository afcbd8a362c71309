package importer

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// etabs reads the text form of an ETABS model. Points, lines and areas are defined in plan,
// and exist in each story where something is assigned to them.
type etabs struct {
	*building
	records
	definitions
	stories  catalog[int] // to their places in levels
	points   catalog[point]
	outlines map[string]catalog[record] // of lines and areas
	springs  catalog[[6]float64]
	rigid    catalog[bool]
	placed   struct {
		members catalog[member]
		areas   catalog[area]
		joints  catalog[joint]
	}
}

// definitions are what both programs name.
type definitions struct {
	materials      catalog[material]
	sections       catalog[section]
	shells         catalog[shell]
	patternsByName catalog[pattern]
	functions      catalog[spectrum]
}

func newDefinitions() definitions {
	return definitions{catalog[material]{}, catalog[section]{}, catalog[shell]{}, catalog[pattern]{}, catalog[spectrum]{}}
}

// etabsNames says how many words follow a keyword before its fields; -1 is all. Any other has one.
var etabsNames = map[string]int{
	"UNITS": -1, "POINT": -1, "LINE": -1, "AREA": -1, "MASSSOURCELOAD": -1, "PDELTA": 0, "DIMLINE": 0,
	"POINTASSIGN": 2, "LINEASSIGN": 2, "AREAASSIGN": 2, "POINTLOAD": 2, "LINELOAD": 2, "AREALOAD": 2, "SEISMIC": 2, "WIND": 2,
}

func (b *building) readETABS(text string) {
	e := &etabs{
		building: b, records: newRecords(), definitions: newDefinitions(), stories: catalog[int]{}, points: catalog[point]{},
		outlines: map[string]catalog[record]{"LINE": {}, "AREA": {}}, springs: catalog[[6]float64]{}, rigid: catalog[bool]{},
	}
	e.placed.members, e.placed.areas, e.placed.joints = catalog[member]{}, catalog[area]{}, catalog[joint]{}
	b.program, b.joinCrossings, b.onlyLevel = "ETABS", true, true
	e.parse(text)
	for _, step := range []func(){
		e.readStories, e.readGrids, e.readMaterials, e.readSections, e.readShells, e.readPlan,
		e.assignPoints, e.assignLines, e.assignAreas, e.readPatterns, e.readLoads, e.readMass, e.readFunctions, e.readCases,
	} {
		if b.fault == nil {
			step()
		}
	}
	e.dropUnvisited(b, "statements", [][2]string{
		{"reinforcement", "CONCRETESECTION|REBARDEFINITION"},
		{"design settings", "PREFERENCE|STEELDATA|CONCRETEDATA|AUTOSECTION|RLLF"},
		{"titles, groups, mesh and display settings", "PROGRAM|TITLE|PROJECTINFO|GROUP|DIMLINE|TABLESET|AUTOMESHOPTIONS|GRIDSYSTEM|PIERNAME|SPANDRELNAME|MODELHINGES"},
		{"link, tendon and panel zone properties", "LINKPROP|TENDONSECTION|PANELZONE"},
	})
}

func (e *etabs) parse(text string) {
	inLog, ended := false, false
	e.eachLine(text, func(number int, line string) bool {
		list := words(line)
		if len(list) == 0 {
			return true
		}
		keyword := strings.ToUpper(list[0])
		ended = !inLog && keyword == "END" || strings.HasPrefix(strings.ToUpper(line), "$ END OF MODEL")
		if inLog = inLog || keyword == "STARTCOMMENTS"; inLog || ended || line[0] == '$' {
			inLog = inLog && keyword != "ENDCOMMENTS"
			return !ended
		}
		names, known := etabsNames[keyword]
		if list = list[1:]; !known {
			names = 1
		}
		if names < 0 || names > len(list) {
			names = len(list)
		}
		r := &record{b: e.building, line: number, names: list[:names]}
		for pair := range slices.Chunk(list[names:], 2) {
			r.fields = append(r.fields, field{key: pair[0], value: strings.Join(pair[1:], "")})
		}
		e.add(keyword, r)
		return true
	})
	e.each("UNITS", func(r *record) { e.setUnits(r.name(0), r.name(1), r.line) })
	if e.force == 0 {
		e.fail(0, "this is not the text of an ETABS model: it has no UNITS statement")
	} else if !ended {
		e.fail(0, "the file is cut short: it has no END")
	}
}

func (e *etabs) readStories() {
	slices.Reverse(e.byKind["STORY"]) // the file lists them from the top
	elevation := 0.0
	e.each("STORY", func(r *record) {
		if len(e.levels) == 0 {
			elevation = r.number("ELEV") * e.length
		} else if elevation += r.need("HEIGHT") * e.length; r.number("HEIGHT") <= 0 {
			e.fail(r.line, "a story's height must be more than zero")
		}
		e.stories.define(r.name(0), len(e.levels))
		e.levels = append(e.levels, gridLine{r.name(0), elevation})
	})
	e.each("ACTIVEDOF", func(r *record) {
		e.note(dropped, 6-len(strings.Fields(r.name(0))), "inactive directions: the model is free in all six")
	})
	e.each("PDELTA", func(r *record) {
		if r.has("METHOD") && !r.is("METHOD", "NONE") {
			e.note(dropped, 1, "P-Delta in every analysis: the periods here are first-order, and so shorter; `static` takes `p_delta: true`")
		}
	})
}

func (e *etabs) readGrids() {
	moved := map[string]bool{}
	e.each("GRIDSYSTEM", func(r *record) {
		moved[r.name(0)] = r.number("UX") != 0 || r.number("UY") != 0 || r.number("RZ") != 0 || r.has("TYPE") && !r.is("TYPE", "CARTESIAN")
	})
	add := func(r *record, axis int, at float64) {
		if axis < 0 || moved[r.name(0)] {
			e.note(dropped, 1, "grid lines that are skew, curved or of a moved system")
			return
		}
		e.lines[axis] = append(e.lines[axis], gridLine{r.text("LABEL"), at * e.length})
	}
	e.each("GRID", func(r *record) {
		add(r, slices.Index([]string{"X", "Y"}, strings.ToUpper(r.text("DIR"))), r.number("COORD"))
	})
	e.each("GENGRID", func(r *record) {
		axis := slices.IndexFunc([]string{"X", "Y"}, func(k string) bool { return math.Abs(r.number(k+"1")-r.number(k+"2"))*e.length < tolerance })
		add(r, axis, r.number([]string{"X1", "Y1"}[max(axis, 0)]))
	})
}

func (e *etabs) readMaterials() {
	e.each("MATERIAL", func(r *record) {
		m, _ := e.materials.define(r.name(0), material{name: r.name(0)})
		if r.is("TYPE", "concrete", "steel") || r.is("DESIGNTYPE", "concrete", "steel") {
			m.kind = strings.ToLower(r.text("DESIGNTYPE", "TYPE"))
		}
		r.set(&m.weight, e.unit(1, -3), "WEIGHTPERVOLUME", "W")
		r.set(&m.nu, 1, "U", "U12")
		r.set(&m.e, e.unit(1, -2), "E", "E1")
		r.set(&m.fc, e.unit(1, -2), "FC")
		r.set(&m.fy, e.unit(1, -2), "FY")
		r.set(&m.fu, e.unit(1, -2), "FU")
		if r.has("E1") {
			e.note(approximated, 1, "orthotropic materials, as isotropic")
		}
	})
}

// shapeNamed finds the built-in for a shape of either program.
func shapeNamed(name string) string {
	name = strings.ToLower(name)
	if strings.Contains(name, "filled") || strings.Contains(name, "encase") || strings.Contains(name, "double") || strings.Contains(name, "precast") {
		return ""
	}
	for _, pair := range [][2]string{
		{"rectang", "rect"}, {"plate", "rect"}, {"circle", "circle"}, {"steel rod", "circle"}, {"wide flange", "i_shape"},
		{"tube", "box"}, {"box", "box"}, {"pipe", "pipe"}, {"general", "general"}, {" tee ", "tee"},
	} {
		if strings.Contains(" "+name+" ", pair[0]) {
			return pair[1]
		}
	}
	return ""
}

// readSizes takes the keys of the depth, width, flange and web, and then of a general section's properties.
func (b *building) readSizes(s *section, r *record, keys ...string) {
	s.sizes = map[string]float64{}
	for i, name := range []string{"h", "b", "tf", "tw", "A", "As2", "As3", "J", "I22", "I33"} {
		s.sizes[name] = r.number(strings.Split(keys[i], "|")...) * b.unit(0, []float64{1, 1, 1, 1, 2, 2, 2, 4, 4, 4}[i])
	}
	s.sizes["d"], s.sizes["t"] = s.sizes["h"], cmp.Or(s.sizes["tw"], s.sizes["tf"])
}

func (e *etabs) readSections() {
	e.each("FRAMESECTION", func(r *record) {
		s, _ := e.sections.define(r.name(0), section{name: r.name(0)})
		s.modifiers = r.factors(s.modifiers, "AMOD A2MOD A3MOD JMOD I2MOD I3MOD WMOD MMOD")
		if !r.has("SHAPE") {
			return
		}
		s.material, s.catalog = e.materials[strings.ToUpper(r.text("MATERIAL"))], r.text("SHAPE")
		e.readSizes(s, r, "D", "B", "TF", "TW|T", "AREA", "AS2", "AS3", "TORSION|J", "I22", "I33")
		if s.shape = shapeNamed(s.catalog); s.shape == "" && !r.has("D") && strings.ContainsAny(s.catalog, "0123456789") {
			s.shape = "shape"
		}
		if r.or(r.number("B"), "BB") != r.number("B") || r.or(r.number("TF"), "TFB") != r.number("TF") {
			s.shape, s.catalog = "", "I with unequal flanges"
		}
	})
}

func (e *etabs) readShells() {
	e.each("SHELLPROP", func(r *record) {
		s, _ := e.shells.define(r.name(0), shell{name: r.name(0), weighs: 1})
		if r.has("MATERIAL", "CONCMATERIAL") {
			s.material = e.materials[strings.ToUpper(r.text("MATERIAL", "CONCMATERIAL"))]
			s.membrane = r.is("MODELINGTYPE", "Membrane") || r.is("TYPE", "MEMBRANE") || r.is("PROPTYPE", "Deck")
			s.oneWay = r.yes("ONEWAYLOADDIST") || r.is("PROPTYPE", "Deck") || r.is("SLABTYPE", "Ribbed")
			s.thickness, s.deck = solidThickness(r)*e.length, r.number("DECKUNITWEIGHT")*e.unit(1, -2)
		}
		r.set(&s.cracked, 1, "F22MOD")
		r.set(&s.weighs, 1, "WMOD")
	})
}

// solidThickness returns that of a solid slab with the same volume.
func solidThickness(r *record) float64 {
	share := func(prefix string, spacing ...string) float64 {
		if r.number(spacing...) <= 0 {
			return 0
		}
		return (r.number(prefix+"RIBWIDTHTOP") + r.number(prefix+"RIBWIDTHBOTTOM")) / 2 / r.number(spacing...)
	}
	top := r.number("SLABTHICKNESS", "WALLTHICKNESS", "DECKSLABDEPTH", "TM")
	switch {
	case r.is("DECKTYPE", "Unfilled"):
		return 0
	case r.is("SLABTYPE", "Ribbed", "Waffle"):
		return top + (r.need("OVERALLDEPTH")-top)*(1-(1-share("SLAB", "SLABRIBSPACING", "SLABRIBSPACING1"))*(1-share("SLAB", "SLABRIBSPACING2")))
	}
	return top + r.number("DECKRIBDEPTH")*share("DECK", "DECKRIBSPACING")
}

func (e *etabs) readPlan() {
	e.each("POINT", func(r *record) {
		var p point
		for k := range min(3, max(2, len(r.names)-1)) {
			p[k] = e.number(r.name(k+1), r.line) * e.length
		}
		e.points.define(r.name(0), p)
	})
	for _, keyword := range []string{"LINE", "AREA"} {
		e.each(keyword, func(r *record) { e.outlines[keyword].define(r.name(0), *r) })
	}
	e.each("DIAPHRAGM", func(r *record) { e.rigid.define(r.name(0), !r.is("TYPE", "SEMIRIGID")) })
	e.each("POINTSPRING", func(r *record) {
		springs, _ := e.springs.define(r.name(0), [6]float64{})
		for k, direction := range directions {
			r.set(&springs[k], e.unit(1, float64(k/3*2-1)), direction)
		}
		r.dropRest("point springs'", "STIFFNESSOPTION")
	})
}

// locate finds a point in the story that a record names, or some stories below. Its third coordinate counts down.
func (e *etabs) locate(r *record, name string, below float64) point {
	p, level := e.points.find(e.building, r.line, "point", name), float64(*e.stories.find(e.building, r.line, "story", r.name(1)))-below
	if level < 0 || level >= float64(len(e.levels)) {
		e.fail(r.line, "this reaches beyond the stories")
		return point{}
	}
	return p.at(e.levels[int(level)].at - p[2])
}

func objectName(r *record) string { return r.name(0) + "@" + r.name(1) }

func (e *etabs) joint(r *record) *joint {
	j, isNew := e.placed.joints.define(objectName(r), joint{at: e.locate(r, r.name(0), 0)})
	if isNew {
		e.joints = append(e.joints, j)
	}
	return j
}

func (e *etabs) tie(r *record) string {
	name := r.text("DIAPH")
	if name == "" || r.is("DIAPH", "DISCONNECTED", "FROMAREA", "NONE") {
		return ""
	} else if !*e.rigid.find(e.building, r.line, "diaphragm", name) {
		e.note(approximated, 1, "assignments to semi-rigid diaphragms: each floor is rigid in its plane")
		return ""
	}
	return name
}

func (e *etabs) assignPoints() {
	e.each("POINTASSIGN", func(r *record) {
		j := e.joint(r)
		for k, direction := range directions {
			j.fixed[k] = j.fixed[k] || slices.Contains(strings.Fields(strings.ToLower(r.text("RESTRAINT"))), direction)
		}
		if r.has("SPRINGPROP") && !r.is("SPRINGPROP", "None") {
			j.springs = *e.springs.find(e.building, r.line, "spring", r.text("SPRINGPROP"))
		}
		j.tie = cmp.Or(e.tie(r), j.tie)
		r.dropRest("joints'", "USERJOINT")
	})
}

func (e *etabs) assignLines() {
	for _, r := range e.byKind["LINEASSIGN"] { // one that has no section is only a line to draw
		if !r.has("SECTION") || r.is("SECTION", "NONE") {
			continue
		}
		line := e.outlines["LINE"].find(e.building, r.line, "line", r.name(0))
		s := e.sections.find(e.building, r.line, "section", r.text("SECTION"))
		if e.fault != nil {
			return
		}
		ends := [2]point{e.locate(r, line.name(2), e.number(line.name(4), line.line)), e.locate(r, line.name(3), 0)}
		clear := strings.EqualFold(line.name(1), "BEAM") && s.material != nil && s.material.kind == "concrete"
		if m, isNew := e.placed.members.define(objectName(r), member{name: objectName(r), ends: ends, section: s, clear: clear}); isNew {
			e.members = append(e.members, m)
		}
	}
	e.each("LINEASSIGN", func(r *record) {
		if m := e.placed.members[strings.ToUpper(objectName(r))]; m != nil {
			e.detail(m, r)
		} else {
			e.note(dropped, 1, "lines with no section, such as links")
		}
	})
}

func (e *etabs) detail(m *member, r *record) {
	r.set(&m.angle, 1, "ANG")
	m.modifiers = r.factors(m.modifiers, "PROPMODA PROPMODA2 PROPMODA3 PROPMODT PROPMODI22 PROPMODI33 PROPMODW PROPMODM")
	for _, word := range strings.Fields(strings.ReplaceAll(strings.ToUpper(r.text("RELEASE")), "PINNED", "TI M2I M3I M2J M3J")) {
		e.release(m, max(0, strings.IndexByte("IJ", word[len(word)-1])), word[:len(word)-1])
	}
	if r.has("SELFWEIGHTOPTION") && !r.is("SELFWEIGHTOPTION", "Auto") {
		m.clear = r.is("SELFWEIGHTOPTION", "Clear Length")
	}
	if share := r.number("RIGIDZONE"); r.has("LENGTHOFFI", "LENGTHOFFJ") {
		m.rigid = [2]float64{share * r.number("LENGTHOFFI") * e.length, share * r.number("LENGTHOFFJ") * e.length}
		if m.clear {
			e.note(approximated, 1, "clear lengths for self weight, measured between the columns' faces and not by the end offsets")
		}
	} else if share > 0 {
		m.rigidShare = share
	}
	if r.has("OFFSETXI", "OFFSETYI", "OFFSETZI", "OFFSETXJ", "OFFSETYJ", "OFFSETZJ") || r.has("CARDINALPT") && !r.is("CARDINALPT", "10", "5") {
		e.note(dropped, 1, insertionPoints)
	}
	if r.is("MESHATINTERSECTIONS", "NO") || r.is("AUTOMESH", "NO") {
		e.note(approximated, 1, "members that are not meshed: each is joined to every joint that lies on it")
	}
	r.dropRest("members'", "CARDINALPT MINNUMSTA MAXSTASPC FLOORMESH TRANSFORMSTIFF")
}

const insertionPoints = "insertion points and side offsets: members run on their center lines"

func (e *etabs) assignAreas() {
	e.each("AREAASSIGN", func(r *record) {
		a, isNew := e.placed.areas.define(objectName(r), area{name: objectName(r), weighs: 1})
		outline := e.outlines["AREA"].find(e.building, r.line, "area", r.name(0))
		if isNew && e.fault == nil {
			n := int(min(e.number(outline.name(2), outline.line), float64(len(outline.names))))
			for i := 0; i < n && e.spend(20); i++ {
				a.corners = append(a.corners, e.locate(r, outline.name(3+i), e.number(outline.name(3+n+i), outline.line)))
			}
			e.areas = append(e.areas, a)
		}
		if r.has("SECTION") && !r.is("SECTION", "NONE") {
			a.shell = e.shells.find(e.building, r.line, "slab or wall section", r.text("SECTION"))
		}
		r.set(&a.angle, 1, "ANG")
		r.set(&a.cracked, 1, "PROPMODF22")
		r.set(&a.weighs, 1, "PROPMODW")
		a.opening, a.tie, a.group = a.opening || r.yes("OPENING"), cmp.Or(e.tie(r), a.tie), cmp.Or(r.text("PIER"), a.group)
		r.dropRest("areas'", "OBJMESHTYPE CARDINALPOINT ADDRESTRAINT")
	})
}
