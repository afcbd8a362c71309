package importer

import (
	"slices"
	"strings"
)

func (e *etabs) pattern(r *record, name string) *pattern {
	return e.patternsByName.find(e.building, r.line, "load pattern", name)
}

func (e *etabs) readPatterns() {
	define := func(r *record) {
		if p, isNew := e.patternsByName.define(r.name(0), pattern{name: r.name(0), kind: strings.ToLower(r.text("TYPE")), selfWeight: r.number("SELFWEIGHT")}); isNew {
			e.patterns = append(e.patterns, p)
		}
	}
	e.each("LOADPATTERN", define)
	if e.patterns == nil { // older versions call them cases
		e.each("LOADCASE", define)
		delete(e.byKind, "LOADCASE")
	}
	elevation := func(r *record, key string) float64 {
		if level := *e.stories.find(e.building, r.line, "story", r.text(key)); e.fault == nil {
			return e.levels[level].at
		}
		return 0
	}
	automatic := func(r *record) {
		p, ways := e.pattern(r, r.name(0)), strings.Fields(strings.ToLower(r.text("DIR")))
		if !strings.EqualFold(r.name(1), "User Coefficient") || len(ways) != 1 || !slices.Contains([]string{"x", "y"}, ways[0]) || !r.has("SHEARCOEFF") {
			if !p.missing {
				e.note(dropped, 1, "lateral patterns from a code, or with eccentricity: `seismic` and `wind_load` make those")
			}
			p.missing = true
			return
		}
		p.lateral = &lateral{ways[0], r.number("SHEARCOEFF"), r.or(1, "HEIGHTEXPONENT"), elevation(r, "BOTTOMSTORY"), elevation(r, "TOPSTORY")}
	}
	e.each("SEISMIC", automatic)
	e.each("WIND", automatic)
}

func (e *etabs) readLoads() {
	e.each("POINTLOAD", func(r *record) {
		if !r.is("TYPE", "FORCE") {
			e.note(dropped, 1, "joint loads of type %.20s", r.text("TYPE"))
			return
		}
		e.addJointLoad(e.joint(r), e.pattern(r, r.text("LC")), r, forceNames)
	})
	e.each("LINELOAD", e.readLineLoad)
	sets := catalog[[]areaLoad]{}
	e.each("SHELLUNIFORMLOADSET", func(r *record) {
		set, _ := sets.define(r.name(0), nil)
		*set = append(*set, areaLoad{e.pattern(r, r.text("LOADPAT")), r.need("VALUE") * e.unit(1, -2)})
	})
	e.each("AREALOAD", func(r *record) {
		switch a := e.placed.areas[strings.ToUpper(objectName(r))]; {
		case a == nil:
			e.note(dropped, 1, "loads on areas that have no section")
		case r.is("TYPE", "UNIFF"):
			e.addAreaLoad(a, e.pattern(r, r.text("LC")), r.text("DIR"), r.need("FVAL")*e.unit(1, -2))
		case r.is("TYPE", "UNIFLOADSET"): // the set's name stands alone, where a key would
			for _, load := range *sets.find(e.building, r.line, "load set", r.fields[len(r.fields)-1].key) {
				if e.spend(100) {
					e.addAreaLoad(a, load.pattern, "GRAV", load.w)
				}
			}
		default:
			e.note(dropped, 1, "area loads of type %.20s", r.text("TYPE"))
		}
	})
}

func (b *building) addJointLoad(j *joint, p *pattern, r *record, keys []string) {
	load := jointLoad{pattern: p}
	for k, key := range keys {
		load.force[k] = r.number(key) * b.unit(1, float64(k/3))
	}
	j.loads = append(j.loads, load)
	p.loads++
}

func (e *etabs) readLineLoad(r *record) {
	m, l := e.placed.members[strings.ToUpper(objectName(r))], memberLoad{pattern: e.pattern(r, r.text("LC")), direction: r.text("DIR"), to: 1}
	switch perLength := e.unit(1, -1); {
	case m == nil:
		e.note(dropped, 1, "loads on lines that have no section")
		return
	case r.is("TYPE", "UNIFF"):
		l.start, l.end = r.need("FVAL")*perLength, r.need("FVAL")*perLength
	case r.is("TYPE", "TRAPF"):
		l.start, l.end, l.from, l.to = r.need("FSTART")*perLength, r.need("FEND")*perLength, r.need("RDSTART"), r.need("RDEND")
	case r.is("TYPE", "POINTF"):
		l.start, l.from, l.to, l.concentrated = r.need("FVAL")*e.force, r.need("RDIST"), r.need("RDIST"), true
	default:
		e.note(dropped, 1, "member loads of type %.20s", r.text("TYPE"))
		return
	}
	e.addLoad(m, l, r.line)
}

func (e *etabs) readMass() {
	chosen := ""
	e.each("MASSSOURCE", func(r *record) {
		if !r.yes("ISDEFAULT") || e.mass != nil {
			e.note(dropped, 1, otherMassSources)
			return
		}
		if e.mass = (&massSource{selfWeight: r.yes("INCLUDEELEMENTS"), added: r.yes("INCLUDEADDEDMASS")}); r.yes("INCLUDELOADS") {
			chosen = r.name(0)
		}
		e.note(approximated, 1, lumpedMass)
		if r.yes("INCLUDEVERTICALMASS") {
			e.note(dropped, 1, verticalMass)
		}
		r.dropRest("the mass source's", "INCLUDELATERALMASS LUMPATSTORIES")
	})
	e.each("MASSSOURCELOAD", func(r *record) {
		if chosen != "" && strings.EqualFold(r.name(0), chosen) {
			e.mass.loads = append(e.mass.loads, term{e.pattern(r, r.name(1)).name, e.number(r.name(2), r.line)})
		}
	})
}

const (
	lumpedMass       = "mass is spread as its loads are, not lumped at joints or stories, so periods of torsion come out shorter"
	otherMassSources = "mass sources other than the default"
	verticalMass     = "vertical mass: only horizontal modes are found"
)

func (e *etabs) readFunctions() {
	e.each("FUNCTION", func(r *record) {
		if r.is("FUNCTYPE", "SPECTRUM") && r.is("SPECTYPE", "USER") {
			s, _ := e.functions.define(r.name(0), spectrum{name: r.name(0), damping: r.number("DAMPRATIO")})
			e.spectra = append(e.spectra, s)
		} else if r.has("FUNCTYPE") {
			e.note(dropped, 1, "time histories, and spectra from a code or another file")
		}
		s, values := e.functions[strings.ToUpper(r.name(0))], strings.Fields(r.text("TIMEVAL"))
		if s != nil && len(values)%2 != 0 {
			e.fail(r.line, "a period of this spectrum has no acceleration")
		}
		for i := 0; s != nil && i+1 < len(values); i += 2 {
			s.periods, s.values = append(s.periods, e.number(values[i], r.line)), append(s.values, e.number(values[i+1], r.line))
		}
	})
}

// byName gathers the statements of each case or combination, in the file's order.
func (e *etabs) byName(keyword string) (groups [][]*record) {
	places := catalog[int]{}
	e.each(keyword, func(r *record) {
		place, isNew := places.define(r.name(0), len(groups))
		if isNew {
			groups = append(groups, nil)
		}
		groups[*place] = append(groups[*place], r)
	})
	return groups
}

func (e *etabs) readCases() {
	for _, keyword := range []string{"LOADCASE", "COMBO"} {
		for _, group := range e.byName(keyword) {
			whole := &record{b: e.building, line: group[0].line}
			s := &sum{name: group[0].name(0), isCase: keyword == "LOADCASE"}
			for _, r := range group {
				if whole.fields = append(whole.fields, r.fields...); r.has("LOADPAT", "LOADCASE", "LOADCOMBO", "LOAD", "COMBO", "SPEC", "ACCEL") {
					s.terms = append(s.terms, term{r.text("LOADPAT", "LOADCASE", "LOADCOMBO", "LOAD", "COMBO", "SPEC"), r.or(1, "SF")})
				}
			}
			switch kind := strings.ToLower(whole.text("TYPE")); {
			case strings.HasPrefix(kind, "modal"):
				if e.modes = max(e.modes, int(min(whole.number("MAXMODES"), 1500))); strings.Contains(kind, "ritz") {
					e.note(approximated, 1, ritzModes)
				}
			case kind == "response spectrum":
				e.readSpectrumCase(s.name, whole, group)
			default:
				s.linear = kind == "linear static" || kind == "linear add" || kind == "add"
				e.sums = append(e.sums, s)
			}
		}
	}
}

const ritzModes = "Ritz analyses, as eigenvectors"

func (e *etabs) readSpectrumCase(name string, whole *record, group []*record) {
	base := spectrumCase{name: name, combine: whole.text("MODALCOMBO"), damping: whole.or(0.05, "CONSTDAMP")}
	for _, r := range group {
		if r.has("ACCEL") {
			e.addResponse(base, r.text("ACCEL"), e.functions[strings.ToUpper(r.text("FUNC"))], r.number("ANGLE", "ANG"), r.or(1, "SF"))
		}
	}
	if whole.has("MODALDAMPTYPE") && !whole.is("MODALDAMPTYPE", "Constant") {
		e.note(approximated, 1, "modal damping that varies, as constant")
	}
	whole.dropRest("spectrum cases'", "MODALCASE ACCEL FUNC SF ANGLE ANG")
}

// addResponse takes one direction of a spectrum case.
func (b *building) addResponse(c spectrumCase, axis string, s *spectrum, angle, scale float64) {
	turn := slices.Index([]string{"U1", "U2"}, strings.ToUpper(axis))
	c.spectrum, c.angle, c.scale, c.combine = s, angle+90*float64(turn), scale*b.length, strings.ToLower(c.combine)
	switch {
	case turn < 0 || s == nil:
		b.note(dropped, 1, "spectrum loads that are vertical, or whose spectrum is not in the file")
	case c.combine != "" && c.combine != "cqc" && c.combine != "srss":
		b.note(dropped, 1, "spectrum loads whose modes are combined by neither CQC nor SRSS")
	default:
		if s.damping != 0 && s.damping != c.damping {
			b.note(approximated, 1, "spectra that are not rescaled from their own damping to that of their case")
		}
		if n := len(b.responses); n > 0 && b.responses[n-1].name == c.name {
			b.note(changed, 1, "spectrum cases of several directions, into a result for each, which are not combined")
		}
		b.responses = append(b.responses, c)
	}
}
