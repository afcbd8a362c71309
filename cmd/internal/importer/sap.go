package importer

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// sap reads the tables of a SAP2000 text file.
type sap struct {
	*building
	records
	definitions
	jointsByName  catalog[joint]
	membersByName catalog[member]
	areasByName   catalog[area]
}

func (b *building) readSAP(text string) {
	s := &sap{b, newRecords(), newDefinitions(), catalog[joint]{}, catalog[member]{}, catalog[area]{}}
	b.program = "SAP2000"
	s.parse(text)
	for _, step := range []func(){s.readLayout, s.readMaterials, s.readSections, s.readJoints, s.readFrames, s.readAreas, s.readLoads, s.readMass, s.readCases} {
		if b.fault == nil {
			step()
		}
	}
	s.dropUnvisited(b, "rows", [][2]string{
		{"design settings and reinforcement", "PREFERENCES|OVERWRITES|DESIGN|REBAR|CONCRETE COLUMN|CONCRETE BEAM"},
		{"nonlinear, damping and time-dependent properties", "MATERIAL PROPERTIES|TIME DEPENDENT"},
		{"titles, groups, mesh, output and display settings", "OPTIONS|PROJECT|DATABASE|GROUPS|OUTPUT STATION|AREA AUTO MESH|TABLES AUTO|PLOT FUNC|JOINT PATTERN DEF|COORDINATE SYSTEMS"},
		{"link, cable, tendon, solid and wave properties", "LINK PROPERTY DEF|CABLE SECTION DEF|TENDON SECTION DEF|SOLID PROPERTY DEF|AUTO WAVE 3"},
	})
}

func (s *sap) parse(text string) {
	table, continued, ended := "", false, false
	var row *record
	s.eachLine(text, func(number int, line string) bool {
		upper := strings.ToUpper(line[:min(len(line), 20)])
		switch {
		case strings.HasPrefix(upper, "END TABLE DATA"):
			ended = true
		case strings.HasPrefix(upper, "TABLE:"):
			table, continued = strings.ToUpper(strings.Trim(line[len("TABLE:"):], " \t\"")), false
		case table != "" && line != "" && line[0] != '$':
			if !continued {
				row = &record{b: s.building, line: number}
			}
			line, continued = strings.CutSuffix(line, " _")
			if row.fields = appendPairs(row.fields, line); !continued || len(row.fields) > maxFields {
				s.add(table, row)
			}
		}
		return !ended
	})
	s.each("PROGRAM CONTROL", func(r *record) {
		units := append(strings.Split(r.text("CurrUnits"), ","), "")
		s.setUnits(units[0], units[1], r.line)
	})
	if s.force == 0 {
		s.fail(0, "this is not a whole SAP2000 text file: it has no table PROGRAM CONTROL, which gives the units")
	} else if !ended {
		s.fail(0, "the file is cut short: it has no END TABLE DATA")
	}
}

// appendPairs reads Key=Value, where a value with spaces is in quotes.
func appendPairs(fields []field, line string) []field {
	for {
		key, rest, found := strings.Cut(line, "=")
		if !found {
			return fields
		}
		f := field{key: strings.TrimSpace(key)}
		if quoted, ok := strings.CutPrefix(rest, `"`); ok {
			f.value, line, _ = strings.Cut(quoted, `"`)
		} else if end := strings.IndexAny(rest, " \t"); end >= 0 {
			f.value, line = rest[:end], rest[end:]
		} else {
			f.value, line = rest, ""
		}
		fields = append(fields, f)
	}
}

func (s *sap) readLayout() {
	s.each("GRID LINES", func(r *record) {
		line := gridLine{r.text("GridID"), r.number("XRYZCoord") * s.length}
		switch axis := slices.Index([]string{"X", "Y", "Z"}, strings.ToUpper(r.text("AxisDir"))); {
		case axis < 0 || !r.is("CoordSys", "GLOBAL"):
			s.note(dropped, 1, "grid lines of other coordinate systems")
		case axis == 2:
			s.levels = append(s.levels, line)
		default:
			s.lines[axis] = append(s.lines[axis], line)
		}
	})
	s.each("ACTIVE DEGREES OF FREEDOM", func(r *record) {
		for _, direction := range directions {
			if r.is(direction, "No") {
				s.note(dropped, 1, "inactive directions: the model is free in all six")
			}
		}
	})
}

func (s *sap) readMaterials() {
	for _, table := range []string{"01 - GENERAL", "02 - BASIC MECHANICAL PROPERTIES", "03A - STEEL DATA", "03B - CONCRETE DATA"} {
		s.each("MATERIAL PROPERTIES "+table, func(r *record) {
			m, _ := s.materials.define(r.text("Material"), material{name: r.text("Material"), kind: strings.ToLower(r.text("Type"))})
			r.set(&m.weight, s.unit(1, -3), "UnitWeight")
			r.set(&m.nu, 1, "U12")
			r.set(&m.e, s.unit(1, -2), "E1")
			r.set(&m.fc, s.unit(1, -2), "Fc")
			r.set(&m.fy, s.unit(1, -2), "Fy")
			r.set(&m.fu, s.unit(1, -2), "Fu")
			if r.has("UnitMass") && math.Abs(r.number("UnitMass")*s.unit(1, -4)*gravity-m.weight) > 0.005*m.weight {
				s.note(approximated, 1, "materials whose mass is not their weight over g: the weight counts")
			}
			if r.has("E2") {
				s.note(approximated, 1, "orthotropic materials, as isotropic")
			}
		})
	}
}

func (s *sap) readSections() {
	s.each("FRAME SECTION PROPERTIES 01 - GENERAL", func(r *record) {
		p, _ := s.sections.define(r.text("SectionName"), section{name: r.text("SectionName"), catalog: r.text("Shape")})
		p.material, p.shape = s.materials[strings.ToUpper(r.text("Material"))], shapeNamed(p.catalog)
		p.modifiers = r.factors(nil, "AMod A2Mod A3Mod JMod I2Mod I3Mod WMod MMod")
		s.readSizes(p, r, "t3", "t2", "tf", "tw", "Area", "AS2", "AS3", "TorsConst", "I22", "I33")
		plain := !r.yes("FromFile") && r.number("FilletRadius") == 0 && r.or(r.number("t2"), "t2b") == r.number("t2") && r.or(r.number("tf"), "tfb") == r.number("tf")
		if (p.shape == "" || !plain) && p.sizes["A"] > 0 {
			p.shape = "general"
		}
	})
	s.each("AREA SECTION PROPERTIES", func(r *record) {
		s.shells.define(r.text("Section"), shell{
			name: r.text("Section"), material: s.materials[strings.ToUpper(r.text("Material"))], thickness: r.number("Thickness") * s.length,
			membrane: r.is("Type", "Membrane"), cracked: r.or(1, "F22Mod"), weighs: r.or(1, "WMod"),
		})
	})
}

func (s *sap) joint(r *record, key string) *joint {
	return s.jointsByName.find(s.building, r.line, "joint", r.text(key))
}

func (s *sap) frame(r *record) *member {
	return s.membersByName.find(s.building, r.line, "frame", r.text("Frame"))
}

func (s *sap) area(r *record) *area {
	return s.areasByName.find(s.building, r.line, "area", r.text("Area"))
}

var sapDirections = []string{"U1", "U2", "U3", "R1", "R2", "R3"}

func (s *sap) readJoints() {
	s.each("JOINT COORDINATES", func(r *record) {
		if !r.has("GlobalX") && (r.has("CoordSys") && !r.is("CoordSys", "GLOBAL") || r.has("CoordType") && !r.is("CoordType", "Cartesian")) {
			s.fail(r.line, "this joint is not in global Cartesian coordinates")
		}
		at := point{r.need("GlobalX", "XorR"), r.need("GlobalY", "Y"), r.need("GlobalZ", "Z")}.times(s.length)
		if j, isNew := s.jointsByName.define(r.text("Joint"), joint{at: at}); isNew {
			s.joints = append(s.joints, j)
		}
	})
	s.each("JOINT RESTRAINT ASSIGNMENTS", func(r *record) {
		for k, key := range sapDirections {
			s.joint(r, "Joint").fixed[k] = r.yes(key)
		}
	})
	s.each("JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", func(r *record) {
		for k, key := range sapDirections {
			s.joint(r, "Joint").springs[k] += r.number(key) * s.unit(1, float64(k/3*2-1))
		}
	})
	level := map[string]bool{}
	s.each("CONSTRAINT DEFINITIONS - DIAPHRAGM", func(r *record) { level[r.text("Name")] = r.is("Axis", "Z", "Auto") })
	s.each("JOINT CONSTRAINT ASSIGNMENTS", func(r *record) {
		if level[r.text("Constraint")] {
			s.joint(r, "Joint").tie = r.text("Constraint")
		} else {
			s.note(dropped, 1, "joints' constraints other than level diaphragms")
		}
	})
	s.each("JOINT ADDED MASS ASSIGNMENTS", func(r *record) {
		j, x, y := s.joint(r, "Joint"), r.number("Mass1"), r.number("Mass2")
		j.mass, j.inertia = j.mass+max(x, y)*s.unit(1, -1), j.inertia+r.number("MMI3")*s.unit(1, 1)
		if x != y {
			s.note(approximated, 1, "joint masses that differ along X and Y: the larger acts both ways")
		}
		r.dropRest("joint masses'", "COORDSYS")
	})
}

func (s *sap) readFrames() {
	s.each("CONNECTIVITY - FRAME", func(r *record) {
		ends := [2]point{s.joint(r, "JointI").at, s.joint(r, "JointJ").at}
		if m, isNew := s.membersByName.define(r.text("Frame"), member{name: r.text("Frame"), ends: ends}); isNew {
			s.members = append(s.members, m)
		}
		if r.yes("IsCurved") {
			s.note(approximated, 1, "curved members, as straight")
		}
	})
	s.each("FRAME SECTION ASSIGNMENTS", func(r *record) {
		if !r.is("AnalSect", "None") {
			s.frame(r).section = s.sections.find(s.building, r.line, "section", r.text("AnalSect"))
		}
		r.dropRest("members'", "FRAME SECTIONTYPE AUTOSELECT DESIGNSECT")
	})
	s.each("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", func(r *record) { s.frame(r).angle = r.number("Angle") })
	s.each("FRAME PROPERTY MODIFIERS", func(r *record) {
		s.frame(r).modifiers = r.factors(nil, "AMod AS2Mod|A2Mod AS3Mod|A3Mod JMod I22Mod|I2Mod I33Mod|I3Mod WeightMod|WMod MassMod|MMod")
		r.dropRest("members'", "FRAME")
	})
	s.each("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", func(r *record) {
		for end, suffix := range []string{"I", "J"} {
			for _, force := range []string{"P", "V2", "V3", "T", "M2", "M3"} {
				if r.yes(force + suffix) {
					s.release(s.frame(r), end, force)
				}
			}
		}
	})
	offsets := func(r *record) {
		if m, share := s.frame(r), r.number("RigidFactor"); r.has("LengthI", "LengthJ") {
			m.rigid = [2]float64{share * r.number("LengthI") * s.length, share * r.number("LengthJ") * s.length}
		} else {
			m.rigidShare = share
		}
	}
	s.each("FRAME OFFSET ALONG LENGTH ASSIGNMENTS", offsets)
	s.each("FRAME END OFFSET ASSIGNMENTS", offsets)
	s.each("FRAME INSERTION POINT ASSIGNMENTS", func(r *record) {
		moved := slices.ContainsFunc(r.fields, func(f field) bool { return strings.Contains(strings.ToLower(f.key), "offset") && f.value != "0" })
		if moved || !strings.HasPrefix(r.text("CardinalPt"), "10") {
			s.note(dropped, 1, insertionPoints)
		}
	})
	s.each("FRAME AUTO MESH ASSIGNMENTS", func(r *record) {
		if r.yes("AutoMesh") && r.yes("AtFrames") {
			s.note(dropped, 1, "meshing where members cross: they are joined only where one ends")
		} else if !r.yes("AutoMesh") || !r.yes("AtJoints") {
			s.note(approximated, 1, "members that are not meshed: each is joined to every joint that lies on it")
		}
	})
}

func (s *sap) readAreas() {
	s.each("CONNECTIVITY - AREA", func(r *record) {
		a, isNew := s.areasByName.define(r.text("Area"), area{name: r.text("Area"), weighs: 1})
		if isNew {
			s.areas = append(s.areas, a)
		}
		for k := 1; r.text("Joint"+strconv.Itoa(k)) != "" && s.spend(len(r.fields)); k++ { // a row has four, and further rows the rest
			a.corners = append(a.corners, s.joint(r, "Joint"+strconv.Itoa(k)).at)
		}
	})
	s.each("AREA SECTION ASSIGNMENTS", func(r *record) {
		if !r.is("Section", "None") {
			s.area(r).shell = s.shells.find(s.building, r.line, "area section", r.text("Section"))
		}
		r.dropRest("areas'", "AREA")
	})
	s.each("AREA STIFFNESS MODIFIERS", func(r *record) {
		s.area(r).cracked, s.area(r).weighs = r.or(1, "f22"), r.or(1, "WeightMod")
		s.note(approximated, 1, "areas' modifiers: only those on weight, and f22 of walls, count")
	})
}

func (s *sap) pattern(r *record) *pattern {
	return s.patternsByName.find(s.building, r.line, "load pattern", r.text("LoadPat", "LoadCase"))
}

func (s *sap) readLoads() {
	s.each("LOAD PATTERN DEFINITIONS", func(r *record) {
		p := pattern{name: r.text("LoadPat"), kind: strings.ToLower(r.text("DesignType")), selfWeight: r.number("SelfWtMult")}
		if p.missing = r.has("AutoLoad") && !r.is("AutoLoad", "None"); p.missing {
			s.note(dropped, 1, "automatic lateral patterns: `seismic` and `wind_load` make those")
		}
		if defined, isNew := s.patternsByName.define(p.name, p); isNew {
			s.patterns = append(s.patterns, defined)
		}
	})
	forces := func(table string, read func(r *record)) {
		s.each(table, func(r *record) {
			if r.is("Type", "Moment") || r.has("CoordSys") && !r.is("CoordSys", "GLOBAL", "Local", "Joint Local") {
				s.note(dropped, 1, "moments along members, and loads in other coordinate systems")
			} else {
				read(r)
			}
		})
	}
	forces("JOINT LOADS - FORCE", func(r *record) {
		s.addJointLoad(s.joint(r, "Joint"), s.pattern(r), r, []string{"F1", "F2", "F3", "M1", "M2", "M3"})
	})
	fraction := func(r *record, suffix string) float64 {
		if length := s.frame(r).line().length(); length > 0 && (r.is("DistType", "AbsDist") || !r.has("RelDist"+suffix)) {
			return min(1, r.need("AbsDist"+suffix)*s.length/length)
		}
		return r.need("RelDist" + suffix)
	}
	forces("FRAME LOADS - DISTRIBUTED", func(r *record) {
		s.addLoad(s.frame(r), memberLoad{s.pattern(r), r.text("Dir"), fraction(r, "A"), fraction(r, "B"), r.need("FOverLA") * s.unit(1, -1), r.need("FOverLB") * s.unit(1, -1), false}, r.line)
	})
	forces("FRAME LOADS - POINT", func(r *record) {
		s.addLoad(s.frame(r), memberLoad{s.pattern(r), r.text("Dir"), fraction(r, ""), fraction(r, ""), r.need("Force") * s.force, 0, true}, r.line)
	})
	uniform := func(r *record) {
		s.addAreaLoad(s.area(r), s.pattern(r), r.text("Dir"), r.need("UnifLoad")*s.unit(1, -2))
		if strings.HasPrefix(strings.ToLower(r.text("DistType")), "one") {
			s.note(approximated, 1, "one-way area loads, as two-way: set the floor's `span`")
		}
	}
	forces("AREA LOADS - UNIFORM", uniform)
	forces("AREA LOADS - UNIFORM TO FRAME", uniform)
}

func (s *sap) readMass() {
	current, takesLoads := "\x00", false
	s.each("MASS SOURCE", func(r *record) {
		if name := r.text("MassSource"); name != current {
			if current, takesLoads = name, false; s.mass == nil && !r.is("IsDefault", "No") {
				s.mass, takesLoads = &massSource{selfWeight: r.yes("Elements"), added: r.yes("Masses")}, r.yes("Loads")
			} else {
				s.note(dropped, 1, otherMassSources)
			}
		}
		if takesLoads && r.has("LoadPat") {
			s.mass.loads = append(s.mass.loads, term{s.pattern(r).name, r.or(1, "Multiplier")})
		}
	})
	if s.mass != nil && (s.mass.loads != nil || s.mass.selfWeight) {
		s.note(approximated, 1, lumpedMass)
		s.note(dropped, 1, verticalMass)
	}
}

func (s *sap) readCases() {
	cases, combinations, settings := catalog[sum]{}, catalog[sum]{}, catalog[spectrumCase]{}
	s.each("LOAD CASE DEFINITIONS", func(r *record) {
		c, _ := cases.define(r.text("Case"), sum{name: r.text("Case"), isCase: true, linear: r.is("Type", "LinStatic")})
		if r.has("InitialCond") && !r.is("InitialCond", "Zero") {
			s.note(dropped, 1, "starts from the stiffness of a nonlinear case, such as P-Delta")
		}
		if !r.is("Type", "LinModal", "LinRespSpec") {
			s.sums = append(s.sums, c)
		}
	})
	s.each("CASE - STATIC 1 - LOAD ASSIGNMENTS", func(r *record) {
		c := cases.find(s.building, r.line, "load case", r.text("Case"))
		c.terms, c.linear = append(c.terms, term{r.text("LoadName"), r.or(1, "LoadSF")}), c.linear && !r.is("LoadType", "Accel")
	})
	s.each("COMBINATION DEFINITIONS", func(r *record) {
		c, isNew := combinations.define(r.text("ComboName"), sum{name: r.text("ComboName"), linear: r.is("ComboType", "Linear Add")})
		if c.terms = append(c.terms, term{r.text("CaseName"), r.or(1, "ScaleFactor")}); isNew {
			s.sums = append(s.sums, c)
		}
	})
	s.each("CASE - MODAL 1 - GENERAL", func(r *record) {
		if s.modes = max(s.modes, int(min(r.number("MaxNumModes"), 1500))); r.is("ModeType", "Ritz") {
			s.note(approximated, 1, ritzModes)
		}
	})
	s.each("FUNCTION - RESPONSE SPECTRUM - USER", func(r *record) {
		f, isNew := s.functions.define(r.text("Name"), spectrum{name: r.text("Name"), damping: r.number("FuncDamp")})
		if f.periods, f.values = append(f.periods, r.need("Period")), append(f.values, r.need("Accel")); isNew {
			s.spectra = append(s.spectra, f)
		}
	})
	s.each("CASE - RESPONSE SPECTRUM 1 - GENERAL", func(r *record) {
		settings.define(r.text("Case"), spectrumCase{name: r.text("Case"), combine: cmp.Or(r.text("ModalCombo"), "CQC"), damping: r.or(0.05, "ConstDamp")})
		if r.number("EccenRatio") != 0 {
			s.note(dropped, 1, "spectrum cases' accidental eccentricity")
		}
	})
	s.each("CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS", func(r *record) {
		c := settings.find(s.building, r.line, "spectrum case", r.text("Case"))
		s.addResponse(*c, r.text("LoadName"), s.functions[strings.ToUpper(r.text("Function"))], r.number("Angle"), r.or(1, "TransAccSF"))
	})
}
