package stdlib

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/steel"
)

const steelKind = "steel"

func init() {
	disciplines[steelKind] = discipline{capacity: steelCapacity, design: designSteel}
	unbraced := &interp.Range{Min: 0, Max: 1000, Words: "from 0 to 1000 m"}
	moreParameters(capacityBuiltin, steelKind,
		parameter{Name: "Lc", Type: "Length", Default: "none", Positional: true, Range: unbraced, Doc: "Steel, and required: the effective length K·L in compression, about both axes."},
		parameter{Name: "Lb", Type: "Length", Default: "none", Positional: true, Range: unbraced, Doc: "Steel, and required: the length between the braces of the compression flange."},
		parameter{Name: "Cb", Type: "Number", Default: "none", Range: momentGradient, Doc: "Steel: the factor for the moment gradient; left out, 1."})
	moreParameters(designBuiltin, steelKind,
		parameter{Name: "choose", Type: "Record", Default: "none",
			Doc: `Steel: for each section, by its name, the sections that may replace it, as in {Girder: shapes("W", A36)}. The lightest that pass are chosen.`},
		parameter{Name: "overrides", Type: "Record | [Record]", Default: "none",
			Doc: "Steel: values in place of the model's, as in {members: \"Girder\", Lb: 2 m}. They are `Lb`, `Cb`, `L2`, `L3`, `K2`, `K3` and `U`; `members` names sections or members, and left out is all."})
}

var momentGradient = &interp.Range{Min: 0.1, Max: 5, Words: "from 0.1 to 5"}

func steelCapacity(c *call, code provisions) (value, error) {
	s := sectionOf(c.Value("section"))
	if s.Material.Kind != section.Steel {
		return nil, c.Errorf("section", "this section is of %s, and the code is for steel", s.Material.Kind)
	} else if !c.Has("Lc") || !c.Has("Lb") {
		return nil, c.Errorf("", "the capacity of a steel section needs `Lc` and `Lb`").WithHelp("give its effective and unbraced lengths; 0 m is for a member that is braced all along")
	}
	gradient := number(1)
	if c.Has("Cb") {
		gradient = c.Value("Cb")
	}
	strengths := code.open("capacity", c.Value("section"), c.Value("Lc"), c.Value("Lb"), gradient)
	for _, name := range []string{"compression", "M3", "M2", "V2"} {
		if *code.err == nil && !strengths.has(name) {
			warnf(c, "`%s` is none: this kind of section, or one so slender, is not covered", "`%s` es none: este tipo de sección, o una tan esbelta, no está cubierta", name)
		}
	}
	return strengths.record, *code.err
}

// A steelDesign is the steel members of one analysis, checked.
type steelDesign struct {
	*steel.Sway
	quake   *quake
	code    *interp.Record
	loads   []steel.Load
	pushed  [2]response.Static
	members []*steelMember // by their place in the model; nil for one of another material

	storyChecks []value
	swayRatios  [][2]float64 // by story and direction, of its check
	general     []value      // what is not checked in any member

	groups []*steel.Group
	choice []int
	rounds int
}

func designSteel(c *call, q *quake, code provisions) (value, error) {
	if !slices.ContainsFunc(q.Members, isSteel) {
		return nil, c.Errorf("analysis", "this building has no steel member")
	}
	overrides, err := overridesOf(c, q.Model)
	if err != nil {
		return nil, err
	}
	groups, err := groupsOf(c, q.Model)
	if err != nil {
		return nil, err
	}
	var d *steelDesign
	if groups == nil {
		d, err = checkSteel(c, q, code.record, overrides)
	} else {
		d, err = sizing{q, code.record, overrides, groups}.choose(c)
	}
	if err != nil {
		return nil, explained(c, "", err)
	}
	return steelDesignClass.New(d), nil
}

func isSteel(m model.Member) bool { return m.Section.Material.Kind == section.Steel }

func checkSteel(c *call, q *quake, record *interp.Record, overrides []steelOverride) (*steelDesign, error) {
	code := provisions{c, record, "the code", new(error)}
	d := &steelDesign{quake: q, code: record, members: make([]*steelMember, len(q.Members))}
	var cases [3]response.Static
	for k, factors := range [][]float64{{1, 0, 0}, {0, 1, 1}, {1, 1, 1}} {
		var err error
		if cases[k].State, err = q.Static(c.Context(), append(factors, make([]float64, len(q.Cases)-len(factors))...)); err != nil {
			return nil, err
		}
	}
	for along, each := range q.directions {
		var err error
		if d.pushed[along], err = q.Push(c.Context(), model.Axis(along), floatsIn(each.static.forces)); err != nil {
			return nil, err
		}
	}
	d.Sway = steel.NewSway(steel.NewFraming(q.Model), cases[0], d.pushed)
	if err := d.findLoads(c, code); err != nil {
		return nil, err
	}
	if code.has("not_checked") {
		d.general = checksIn(code, code.get("not_checked", "List"))
	}
	if code.has("gravity_sway") {
		drift := 0.0
		for _, story := range response.Stories(cases[2]) {
			drift = max(drift, story.Drift[model.AlongX], story.Drift[model.AlongY])
		}
		d.general = append(d.general, itemsIn(code.invoke("gravity_sway", "[Check]", number(drift)))...)
	}
	err := response.EachMember(c.Context(), q.Model, func(r *response.Reader, i int) {
		if isSteel(q.Members[i]) {
			d.members[i] = d.describe(r, i, overrides[i], cases[1], cases[2])
		}
	})
	if err != nil || *code.err != nil {
		return nil, cmp.Or(err, *code.err)
	}
	return d, c.Parallel(len(d.members), func(c *call, i int) (err error) {
		if m := d.members[i]; m != nil {
			m.verdict, err = d.judge(c, m, func(k int) *section.Section { return q.Members[k].Section })
		}
		return err
	})
}

// findLoads parts each combination into gravity and what sways the building: earthquake, wind, or notional loads.
func (d *steelDesign) findLoads(c *call, code provisions) error {
	q := d.quake
	service, _ := code.get("service", "Bool").(interp.Bool)
	combinations, err := q.combinations(c, bool(service))
	if err != nil {
		return err
	} else if combinations == nil {
		return c.Errorf("analysis", "the seismic code has no load combinations")
	}
	d.swayRatios = make([][2]float64, len(d.Stories))
	worst := make([][2]value, len(d.Stories))
	for _, each := range combinations {
		load := steel.Load{Name: each.Name, Gravity: each.Static, Lateral: each.Earthquake, Seismic: each.Earthquake != nil}
		weighing, wind, calm := make([]float64, len(q.Cases)), make([]float64, len(each.Factors)), slices.Clone(each.Factors)
		for i := range q.Cases {
			if isWind(q.Cases[i].Name) {
				wind[i], calm[i] = calm[i], 0
			}
			weighing[i] = max(0, calm[i])
		}
		weights := make([]float64, q.Stories())
		for i, w := range q.StoryWeights(q.Model.Lumps(weighing)) {
			weights[i] = w.Total
		}
		switch {
		case each.Wind && !load.Seismic:
			var blown response.Static
			if blown.State, err = q.Static(c.Context(), wind); err == nil {
				load.Lateral = blown
				load.Gravity.State, err = q.Static(c.Context(), calm)
			}
		case !load.Seismic && code.has("notional"):
			load.Lateral, err = d.notional(c, code.float("notional", "Number"), weights[q.Ground:])
		}
		if err != nil {
			return err
		}
		d.amplify(code, &load, weights, worst)
		d.loads = append(d.loads, load)
	}
	for _, story := range worst {
		d.storyChecks = append(d.storyChecks, slices.DeleteFunc(story[:], func(check value) bool { return check == nil })...)
	}
	return *code.err
}

// notional is a share of each floor's weight, acting along either axis in either sense.
func (d *steelDesign) notional(c *call, share float64, weights []float64) (response.Response, error) {
	var each []response.Response
	for _, along := range []model.Axis{model.AlongX, model.AlongY} {
		pushed, err := d.quake.Push(c.Context(), along, weights)
		if err != nil {
			return nil, err
		}
		each = append(each, response.RootSumSquare(response.Sum(response.Term{Factor: share, Of: pushed})))
	}
	return response.Envelope(each...), nil
}

var swayKeys = []string{"load", "shear", "drift", "frame_share"}

// amplify asks the code for each story's factor on the lateral part, and keeps the worst check of each story. An
// earthquake already has the seismic code's own factor for P-Delta, which counts toward this one.
func (d *steelDesign) amplify(code provisions, load *steel.Load, weights []float64, worst [][2]value) {
	load.Amplifiers = slices.Repeat([]float64{1}, len(d.Stories))
	applied, above := 1.0, 0.0
	if load.Seismic {
		applied = min(d.quake.directions[0].amplification, d.quake.directions[1].amplification)
	}
	for i := len(d.Stories) - 1; i >= d.Ground && code.has("sway"); i-- {
		above += weights[i]
		for along, story := range d.Stories[i] {
			sway := code.open("sway", interp.NewRecord(swayKeys, force(above), force(story.Shear), number(story.Drift), number(story.FrameShare)))
			load.Amplifiers[i] = max(load.Amplifiers[i], sway.float("amplifier", "Number")/applied)
			check, ok := sway.get("check", "Check").(*interp.Check)
			if !ok {
				return
			}
			if ratio, _ := check.Ratio(); ratio > d.swayRatios[i][along] {
				named := *check
				named.Label = underLoad(check.Label.Join(" ", label(fmt.Sprintf("%s, story %d", model.Axis(along), i+1), fmt.Sprintf("%s, piso %d", model.Axis(along), i+1))), load.Name)
				d.swayRatios[i][along], worst[i][along] = ratio, &named
			}
		}
	}
}

func underLoad(name document.Label, load string) document.Label {
	if load == "" {
		return name
	}
	return name.Join(" ", label("("+load+")", ""))
}

var kilograms = shownIn(units.BySystem("kg", "kg", "kg"))
