package stdlib

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// hingeRules asks a script's function, or the standard's, about each distinct hinge.
type hingeRules struct {
	*call
	known   map[hingeKey]codeHinge
	brittle []int // members
}

// A hingeKey is what a function is told of a hinge, rounded so that symmetric hinges share an answer.
type hingeKey struct {
	nonlinear.Site
	bentBars
}

type codeHinge struct {
	section.Backbone
	brittle bool
}

func (r *hingeRules) backbone(member int, site nonlinear.Site) (section.Backbone, error) {
	key := hingeKey{site, bentBarsAt(site)}
	key.Sense = 0
	for _, x := range []*float64{&key.Length, &key.Compression, &key.Greatest, &key.Moment, &key.Shear, &key.depth} {
		*x = float64(float32(*x))
	}
	found, ok := r.known[key]
	if !ok {
		var err error
		if found, err = r.ask(site); err != nil {
			return found.Backbone, err
		}
		r.known[key] = found
	}
	if found.brittle && site.Greatest == site.Compression {
		r.brittle = append(r.brittle, member)
	}
	return found.Backbone, nil
}

func (r *hingeRules) ask(site nonlinear.Site) (h codeHinge, err error) {
	rule := r.Value("hinges")
	if !r.Has("hinges") {
		rule = r.Used("hinge")
	}
	v, err := r.Invoke(rule, hingeFacts(site))
	if err == nil {
		v, err = r.Expect("hinges", "what `hinges` gives", "Record", v)
	}
	if err != nil {
		return h, err
	}
	names := []string{"a", "b", "io", "ls", "cp", "c", "hardening", "gain", "brittle"}
	types := append(slices.Repeat([]string{"Angle | Number"}, 5), "Number", "Number", "Number", "Bool")
	given, err := fieldsOf(r.call, "hinges", v, names, types, interp.Fraction)
	for _, name := range names[:6] {
		if _, has := given[name]; err == nil && !has {
			err = r.Errorf("hinges", "a hinge needs `%s`, but has no `%s`", strings.Join(names[:6], "`, `"), name)
		}
	}
	h.Backbone = section.Backbone{A: given["a"], B: given["b"], C: given["c"], Limits: [3]float64{given["io"], given["ls"], given["cp"]}, Hardening: given["hardening"], Gain: given["gain"]}
	if h.brittle = v.(*interp.Record).Get("brittle") == interp.Bool(true); err == nil && (h.B < h.A || !hardeningRange.Holds(h.Hardening)) {
		err = r.Errorf("hinges", "a hinge's `b` cannot be less than its `a`, and its `hardening` must be %s", hardeningRange.Words)
	}
	return h, err
}

// bentBars are the bars in the outer thirds of a section, and the depth of those in tension.
type bentBars struct{ tension, compression, depth float64 }

func bentBarsAt(site nonlinear.Site) (bars bentBars) {
	s := site.Section
	if s.Reinforcement == nil {
		return bars
	}
	depth, face := s.Depth, [2]float64{s.TopFace(), s.Depth - s.TopFace()}[site.Sense]
	if site.Plane == 1 {
		depth, face = s.WebWidth(), s.WebWidth()/2
	}
	firstMoment := 0.0
	for _, bar := range s.Reinforcement.Bars {
		if below := face - float64(1-2*site.Sense)*[2]float64{bar.At2, bar.At3}[site.Plane]; below > 2*depth/3 {
			bars.tension, firstMoment = bars.tension+bar.Area(), firstMoment+bar.Area()*below
		} else if below < depth/3 {
			bars.compression += bar.Area()
		}
	}
	if bars.depth = 0.8 * depth; bars.tension > 0 {
		bars.depth = firstMoment / bars.tension
	}
	return bars
}

func hingeFacts(site nonlinear.Site) value {
	s, known := site.Section, &facts{}
	known.set("section", sectionValue(s))
	known.set("role", text(string(site.Role)))
	known.set("axis", whole(3-site.Plane))
	known.set("length", length(site.Length))
	known.set("P", force(site.Compression))
	known.set("P_max", force(site.Greatest))
	known.set("My", moment(site.Moment))
	known.set("V", force(site.Shear))
	r := s.Reinforcement
	if r == nil {
		return known.record()
	}
	bars, width, legs, thickest := bentBarsAt(site), s.WebWidth(), r.Hoops.Legs2, 0.0
	if site.Plane == 1 {
		width, legs = s.Depth, r.Hoops.Legs3
	}
	for _, bar := range r.Bars {
		thickest = max(thickest, bar.Diameter)
	}
	known.set("b", smallLength(width))
	known.set("d", smallLength(bars.depth))
	known.set("tension_steel", smallArea(bars.tension))
	known.set("compression_steel", smallArea(bars.compression))
	known.set("bar", smallLength(thickest))
	known.set("fy", stress(r.Rebar.Fy))
	known.set("hoop_area", smallArea(float64(legs)*r.Hoops.Area()))
	known.set("hoop_spacing", smallLength(r.Hoops.Spacing))
	known.set("crossties", interp.Bool(r.Hoops.Legs2+r.Hoops.Legs3 > 4))
	return known.record()
}
