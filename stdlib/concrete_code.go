package stdlib

import (
	"cmp"
	"math"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A concreteCode puts the machinery's questions to a code's Portico functions.
// docs/concrete-codes.md says what each of them gets and gives.
type concreteCode struct{ provisions }

var nothing value = interp.None{}

func (p concreteCode) Err() error { return *p.err }

func (p concreteCode) Parallel(n int, work func(code rc.Code, i int)) {
	if *p.err != nil {
		return
	}
	p.fail(p.c.Parallel(n, func(c *call, i int) error {
		own := concreteCode{provisions{c, p.record, p.subject, new(error)}}
		work(own, i)
		return own.Err()
	}))
}

func (p provisions) optional(name, annotation string) float64 {
	if !p.has(name) {
		return 0
	}
	return p.float(name, annotation)
}

func (p provisions) part(name string) provisions {
	return p.inner("`"+name+"` of "+p.subject, p.get(name, "Record"))
}

func (p provisions) pair(name, annotation string) (two [2]float64) {
	copy(two[:], floatsIn(itemsIn(p.get(name, "["+annotation+"]"))))
	return two
}

func (p provisions) ask(name, annotation string, arguments ...value) float64 {
	return floatIn(p.invoke(name, annotation, arguments...))
}

// rebarOf returns the steel of a section's bars, which is the code's where it has none yet.
func (p concreteCode) rebarOf(s *section.Section) *section.Material {
	if s != nil && s.Reinforcement != nil {
		return s.Reinforcement.Rebar
	} else if given := p.get("rebar", "Material"); given != nil {
		return materialOf(given)
	}
	return &section.Material{Fy: 420 * mpa, E: 200e3 * mpa}
}

func (p concreteCode) Law(s *section.Section) rc.Law {
	spiral := s.Reinforcement != nil && s.Reinforcement.Hoops.Spiral
	m := p.open("section_model", stress(s.Material.Fc), materialValue(p.rebarOf(s)), interp.Bool(spiral))
	read := func(name string) float64 {
		x := m.float(name, "Number")
		if !(x > 0 && x <= 2) {
			p.fail(p.c.Errorf("", "`%s` of the code's `section_model` must be more than 0 and at most 2", name))
			return 0.5
		}
		return x
	}
	law := rc.Law{
		Crushing: read("crushing"), Intensity: read("intensity"), Beta1: read("beta1"), PhiCompression: read("phi_compression"), PhiTension: read("phi_tension"),
		AxialCap: read("axial_cap"), ProbableStress: read("probable_stress"), ProbableFactor: read("probable_factor"),
	}
	if m.has("strains") {
		law.Strains = m.pair("strains", "Number")
	} else {
		law.Transition = read("transition")
	}
	return law
}

func (p concreteCode) Surface(b *rc.Body) *rc.Surface { return surfaceOf(p.c, b) }

func (p concreteCode) BeamLimits(s *section.Section, span float64, continuity rc.Continuity, inFrame bool) rc.BeamLimits {
	const usualHoop, usualBar = 0.0127, 0.02
	rebar := p.rebarOf(s)
	fc, fy := stress(s.Material.Fc), stress(rebar.Fy)
	limits := rc.BeamLimits{
		Depth:        p.ask("minimum_depth", "Length", length(span), text(string(continuity)), fy),
		MinimumRatio: p.ask("minimum_steel", "Area", fc, fy, length(1), length(1)),
		Hogging:      p.ask("least_hogging", "Moment", sectionValue(s)),
		Strain:       p.ask("ductile_strain", "Number", materialValue(rebar)),
		Pitch:        p.ask("crack_spacing", "Length", fy, length(p.float("cover", "Length")+usualHoop)),
	}
	detailing := func(bar float64) provisions {
		if !inFrame {
			return p.inner("", nil)
		}
		return p.inner("`beam_detailing` of the code", p.invoke("beam_detailing", "Record?", length(s.Depth), length(0.87*s.Depth), length(bar), length(usualHoop), fy))
	}
	rules := detailing(usualBar)
	limits.Reversal, limits.Anywhere = rules.optional("reversal", "Number"), rules.optional("anywhere", "Number")
	limits.HoopSpacing = func(bar float64) float64 { return cmp.Or(detailing(bar).optional("spacing", "Length"), s.Depth/2) }
	return limits
}

func (p concreteCode) ColumnLimits(s *section.Section) rc.ColumnLimits {
	ratio := p.part("column_ratio")
	return rc.ColumnLimits{
		Ratio:        [2]float64{ratio.float("least", "Number"), ratio.float("most", "Number")},
		Eccentricity: [2]float64{p.ask("minimum_eccentricity", "Length", length(s.Width)), p.ask("minimum_eccentricity", "Length", length(s.Depth))},
		Short:        [2]float64{p.ask("slenderness_limit", "Number", number(-1)), p.ask("slenderness_limit", "Number", number(0))},
	}
}

func (p concreteCode) ClearSpacing(bar float64, column bool) float64 {
	return p.ask("clear_spacing", "Length", length(bar), interp.Bool(column))
}

func (p concreteCode) MinimumHoop(bar float64) float64 {
	return p.ask("minimum_hoop", "Length", length(bar))
}

var rigidity = measured(units.Force.Times(units.Area))

func (p concreteCode) Magnifier(s *section.Section, axis int, height, load, endRatio, sustained float64) float64 {
	inertia := map[bool]float64{true: s.I22, false: s.I33}[axis == 2]
	return p.ask("moment_magnifier", "Number", force(load), length(height), length(math.Sqrt(inertia/s.A)), rigidity(s.Material.E*inertia), number(endRatio), number(sustained))
}

func (p concreteCode) JointRules() (rc.JointRules, bool) {
	if !p.has("joint_detailing") {
		return rc.JointRules{}, false
	}
	rules := p.part("joint_detailing")
	return rc.JointRules{StrongColumn: rules.optional("strong_column", "Number"), Exempt: rules.optional("exempt", "Number"), Probable: rules.text("shear") == "probable"}, true
}

func (p concreteCode) WallFlange(heightAbove, toNextWeb float64) float64 {
	return p.ask("wall_flange", "Length", length(heightAbove), length(toNextWeb))
}

func (p concreteCode) BarLengths(bar, fc, fy float64, top bool) rc.BarLengths {
	l := p.open("bar_lengths", length(bar), stress(fc), stress(fy), interp.Bool(top))
	return rc.BarLengths{Development: l.float("development", "Length"), Lap: l.float("lap", "Length"), Hook: l.float("hook", "Length"), HoopHook: l.float("hoop_hook", "Length")}
}

// checkArguments names what each of a code's checks is given.
var checkArguments = map[string][]string{
	"beam":    strings.Fields("section span Mu_negative Mu_positive Vu Tu V_gravity V_earthquake V_frame Nu in_frame continuity anchorage through service combined length"),
	"column":  strings.Fields("section height Pu M2 M3 V2 V3 Pu_range end_ratios sustained V_earthquake delivered in_frame Tu zone magnifier unbraced"),
	"joint":   strings.Fields("fc fy depth width beam_width beam_depth steel V_column beam_moments column_moments confined_faces column_continues beam_continues Pu_over_Ag widest_beam"),
	"wall":    strings.Fields("section height stories Pu Mu Vu displacement Pu_range story_height R ties building Ve"),
	"slab":    strings.Fields("slab span continuity width d top bottom Mu_negative Mu_positive Vu spacing shrinkage service"),
	"soil":    strings.Fields("size P moments allowable transient"),
	"footing": strings.Fields("size thickness d column fc steel Pu moments weight bar spacing"),
}

// A question is a call of one of the code's checks.
type question struct {
	name      string
	arguments []value
}

type answer struct {
	provisions
	to *question
}

func (p concreteCode) check(name string, arguments ...value) answer {
	var result value
	subject := "what `" + name + "` of the code gives"
	if function := p.get(name, "Function"); function != nil {
		v, err := p.c.InvokeNamed(function, interp.NewRecord(checkArguments[name], arguments...))
		if p.fail(err); err == nil {
			result = p.expect(subject, "Record", v)
		}
	}
	return answer{p.inner(subject, result), &question{name, arguments}}
}

// search runs a design without tracing, and then, in a traced run, works the checks that it kept again with their steps.
func (p concreteCode) search(design func() *rc.Design) (d *rc.Design) {
	p.fail(p.c.Untraced(func() error {
		d = design()
		return nil
	}))
	if p.c.Tracing() {
		p.Parallel(len(d.Types), func(code rc.Code, i int) {
			traced := map[*question]*interp.Record{}
			for k := range d.Types[i].Findings {
				f := &d.Types[i].Findings[k]
				asked := f.Trial.(*question)
				if traced[asked] == nil {
					traced[asked] = code.(concreteCode).check(asked.name, asked.arguments...).part("checks").record
				}
				if code.Err() == nil {
					f.Check = traced[asked].Get(strings.TrimSuffix(f.Key, "_"+strings.ToLower(f.Along)))
				}
			}
		})
	}
	return d
}

// findingsIn reads the record `checks` of a result, which has none for what does not apply.
func findingsIn(result answer) (findings rc.Findings) {
	checks := result.part("checks").record
	if checks == nil {
		return nil
	}
	findings = make(rc.Findings, 0, len(checks.Keys()))
	for _, key := range checks.Keys() {
		check, ok := checks.Get(key).(*interp.Check)
		if !ok {
			result.expect("the check `"+key+"` of the code", "Check?", checks.Get(key))
			continue
		}
		f := rc.Finding{Key: key, Check: check, Trial: result.to, Failed: check.Status == document.Failed, Open: check.Status == document.Unchecked, Demand: check.Left.SI}
		if f.Ratio, ok = check.Ratio(); !ok && f.Failed {
			f.Ratio = math.Inf(1)
		}
		findings = append(findings, f)
	}
	return findings
}

func peakList(peaks []rc.Peak, convert func(float64) value) value {
	return listOf(rc.Values(peaks), convert)
}

var (
	serviceKeys  = []string{"dead", "live", "moments"}
	combinedKeys = []string{"zone", "Pu", "M2", "M3", "V3", "most_compression"}
)

func (p concreteCode) Beam(s *section.Section, b *rc.BeamCase) (rc.Findings, rc.BeamNeeds) {
	service, combined := nothing, nothing
	if b.Service != nil {
		service = interp.NewRecord(serviceKeys, smallLength(b.Service.Dead), smallLength(b.Service.Live), listOf(b.Service.Moments[:], moment))
	}
	if l := b.Combined; l != nil {
		combined = interp.NewRecord(combinedKeys, whole(l.Zone+1), force(l.P), moment(l.M2), moment(l.M3), force(b.Lateral.Value), force(b.Compression.Value))
	}
	result := p.check("beam", sectionValue(s), length(b.Span), peakList(b.Negative[:], moment), peakList(b.Positive[:], moment), peakList(b.Shear[:], force),
		peakList(b.Torsion[:], moment), peakList(b.Gravity[:], force), force(b.Earthquake.Value), force(b.Frame.Value), force(-b.Tension.Value),
		interp.Bool(b.InFrame), text(string(b.Continuity)), orNone(smallLength, b.Anchorage), orNone(smallLength, b.Through), service, combined, length(b.Length))
	asked := result.open("needs")
	needs := rc.BeamNeeds{SidePitch: asked.float("side_pitch", "Length"), SideArea: asked.float("side_area", "Area")}
	for zone, item := range asked.stories("hoops", "Record", len(needs.Hoops)) {
		h := asked.inner("the needs of a beam's hoops", item)
		needs.Hoops[zone] = rc.BeamHoopNeeds{
			Shear: h.float("shear", "Length"), Torsion: h.float("torsion", "Length"), Least: h.float("least", "Length"),
			Spacing: h.float("spacing", "Length"), Legs: legCount(h.float("legs", "Integer")),
		}
	}
	return findingsIn(result), needs
}

func legCount(legs float64) int { return int(math.Round(min(max(legs, 2), 50))) }

func (p concreteCode) Column(s *section.Section, c *rc.ColumnCase) (rc.Findings, rc.ColumnNeeds) {
	l := c.Governing
	delivered := listOf(c.Delivered[:], func(ends [2]float64) value {
		return listOf(ends[:], func(m float64) value {
			if math.IsInf(m, 0) {
				return nothing
			}
			return moment(m)
		})
	})
	result := p.check("column", sectionValue(s), length(c.Height), force(l.P), moment(l.M2), moment(l.M3), force(c.Shear[0].Value), force(c.Shear[1].Value),
		interp.NewList(force(c.Least), force(max(c.Least, c.Most.Value))), listOf(l.EndRatios[:], number), number(l.Sustained), peakList(c.Quake[:], force), delivered,
		interp.Bool(c.InFrame), moment(c.Torsion.Value), whole(l.Zone+1), number(max(1, c.Magnifier.Value)), listOf(c.Unbraced[:], length))
	asked, needs := result.open("needs"), rc.ColumnNeeds{EndLength: result.optional("end_length", "Length")}
	for zone, item := range asked.stories("hoops", "Record", len(needs.Hoops)) {
		h := asked.inner("the needs of a column's hoops", item)
		legs := h.pair("legs", "Integer")
		needs.Hoops[zone] = rc.ColumnHoopNeeds{Area: h.pair("area", "Length"), Legs: [2]int{legCount(legs[0]), legCount(legs[1])}, Spacing: h.float("spacing", "Length")}
	}
	return findingsIn(result), needs
}

func (p concreteCode) Joint(j *rc.JointCase) rc.Findings {
	return findingsIn(p.check("joint", stress(j.Column.Material.Fc), stress(j.Fy), smallLength(j.Depth), smallLength(j.Width), smallLength(j.BeamWidth), smallLength(j.BeamDepth),
		smallArea(j.Steel), force(j.ColumnShear), moment(j.BeamMoments), moment(j.ColumnMoments), listOf(j.Confined[:], whole),
		interp.Bool(j.ColumnContinues), interp.Bool(j.BeamContinues), stress(j.Stress), orNone(smallLength, j.Widest)))
}

var (
	tieKeys          = []string{"diameter", "spacing", "length", "legs"}
	overstrengthKeys = []string{"nominal", "probable"}
	wallBuildingKeys = []string{"overstrength", "neutral_axis", "stress", "flanged_ratio", "hinge", "bounded_below"}
)

func (p concreteCode) Wall(s *section.Section, w *rc.WallCase) (rc.Findings, rc.WallNeeds) {
	ties, flanged := nothing, nothing
	if t := w.Ties; t != nil {
		ties = interp.NewRecord(tieKeys, smallLength(t.Diameter), smallLength(t.Spacing), smallLength(t.Length), interp.NewList(whole(t.Legs2), whole(t.Legs3)))
	}
	if w.Flanged != nil {
		flanged = number(w.Flanged.Value)
	}
	building := interp.NewRecord(wallBuildingKeys, interp.NewRecord(overstrengthKeys, number(w.Nominal), number(w.Probable)),
		smallLength(w.NeutralAxis), stress(w.Stress), flanged, interp.Bool(w.Hinge), interp.Bool(w.BoundedBelow))
	result := p.check("wall", sectionValue(s), length(w.Height), whole(w.Stories), force(w.Governing.P), moment(w.Governing.M3), force(w.Shear.Value),
		orNone(smallLength, w.Displacement), interp.NewList(force(w.Least), force(max(w.Least, w.Most.Value))), length(w.StoryHeight), orNone(number, w.R), ties, building, force(w.LeastShear))
	asked := result.open("needs")
	needs := rc.WallNeeds{
		Horizontal: asked.float("horizontal", "Number"), Vertical: asked.float("vertical", "Number"), Spacing: asked.float("spacing", "Length"),
		Bounded: result.get("boundary_elements", "Bool") == interp.Bool(true),
	}
	if asked.has("ties") {
		t := asked.part("ties")
		needs.Ties = rc.ColumnHoopNeeds{Area: t.pair("area", "Length"), Spacing: t.float("spacing", "Length")}
		needs.TieLength, needs.TieSupport = t.float("length", "Length"), t.float("supported", "Length")
	}
	return findingsIn(result), needs
}

var (
	shrinkageKeys   = []string{"area", "spacing"}
	slabServiceKeys = []string{"span", "continuity", "dead", "live", "negative", "positive"}
	flexibility     = measured(units.Force.Times(units.Volume)) // a deflection times EI
)

func (p concreteCode) Slab(s *rc.SlabCase) rc.Findings {
	return findingsIn(p.check("slab", slabClass.New(s.Slab), length(s.Span), text(string(s.Continuity)), smallLength(s.Width()), smallLength(s.Depth()),
		smallArea(s.Top.AreaIn(s.Width())), smallArea(s.Bottom.AreaIn(s.Width())), moment(s.Negative.Value), moment(s.Positive.Value), force(s.Shear.Value),
		orNone(smallLength, max(s.Top.Spacing, s.Bottom.Spacing)), interp.NewRecord(shrinkageKeys, smallArea(s.Shrinkage.Row.Area()), smallLength(s.Shrinkage.Spacing)),
		interp.NewRecord(slabServiceKeys, length(s.Service.Span), text(string(s.Service.Continuity)), flexibility(s.Service.Dead), flexibility(s.Service.Live),
			moment(s.Service.Negative), moment(s.Service.Positive))))
}

func (p concreteCode) SlabLimits(s *section.Slab) rc.SlabLimits {
	fy, skin := stress(p.rebarOf(nil).Fy), s.Thickness
	if s.Ribbed() {
		skin = s.Topping
	}
	return rc.SlabLimits{
		Ratio: p.ask("slab_ratio", "Number", fy), ShrinkageSpacing: p.open("slab_spacing", length(skin)).float("shrinkage", "Length"),
		Spacing: min(p.open("slab_spacing", length(s.Thickness)).float("main", "Length"), p.ask("crack_spacing", "Length", fy, length(rc.SlabCover))),
	}
}

func (p concreteCode) Soil(size rc.Point, l rc.FootingLoad, allowable float64) rc.Findings {
	return findingsIn(p.check("soil", listOf(size[:], length), force(l.Force+l.Weight), listOf(l.Moments[:], moment), soilPressure(allowable), interp.Bool(l.Transient)))
}

func (p concreteCode) Footing(f *rc.Footing, l rc.FootingLoad) (rc.Findings, rc.Point) {
	result := p.check("footing", listOf(f.Size[:], length), smallLength(f.Thickness), smallLength(f.Depth()), listOf(f.Column[:], smallLength), stress(f.Concrete.Fc),
		listOf(f.Counts[:], func(n int) value { return smallArea(float64(n) * f.Bar.Area()) }), force(l.Force), listOf(l.Moments[:], moment), force(l.Weight),
		smallLength(f.Bar.Diameter), smallLength(max(f.Spacing(0), f.Spacing(1))))
	if !result.has("needs") {
		return findingsIn(result), rc.Point{}
	}
	return findingsIn(result), result.open("needs").pair("steel", "Area")
}
