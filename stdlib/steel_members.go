package stdlib

import (
	"cmp"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/steel"
)

// docs/steel-codes.md describes the records that this file hands to a steel code.

// A steelOverride holds what the script gives for a member in place of what the model does.
type steelOverride map[string]value

func (o steelOverride) or(key string, found value) value { return cmp.Or(o[key], found) }

var overridable = map[string]struct {
	annotation string
	bounds     *interp.Range
}{
	"Lb": {"Length", &interp.Range{Min: 0, Max: 1000, Words: "from 0 to 1000 m"}}, "Cb": {"Number", momentGradient},
	"L2": {"Length", &interp.Range{Min: 0, Max: 1000, Words: "from 0 to 1000 m"}}, "K2": {"Number", &interp.Range{Min: 0.5, Max: 20, Words: "from 0.5 to 20"}},
	"L3": {"Length", &interp.Range{Min: 0, Max: 1000, Words: "from 0 to 1000 m"}}, "K3": {"Number", &interp.Range{Min: 0.5, Max: 20, Words: "from 0.5 to 20"}},
	"U": {"Number", &interp.Range{Min: 0.05, Max: 1, Words: "from 0.05 to 1"}},
}

var overrideKeys = []string{"members", "Lb", "Cb", "L2", "L3", "K2", "K3", "U"}

func overridesOf(c *call, m *model.Model) ([]steelOverride, error) {
	overrides := make([]steelOverride, len(m.Members))
	for _, item := range c.Items("overrides") {
		record, given := item.(*interp.Record), steelOverride{}
		for _, key := range record.Keys() {
			k, err := c.Choose("overrides", "a field of `overrides`", key, overrideKeys)
			if err != nil {
				return nil, err
			}
			rule := overridable[overrideKeys[k]]
			v, err := c.Expect("overrides", "`"+key+"`", cmp.Or(rule.annotation, "String | [String]"), record.Get(key))
			if err != nil {
				return nil, err
			} else if rule.bounds != nil && !rule.bounds.Holds(floatIn(v)) {
				return nil, c.Errorf("overrides", "`%s` must be %s, but this is %s", key, rule.bounds.Words, c.Format(v))
			}
			given[overrideKeys[k]] = v
		}
		members, err := steelNamed(c, "overrides", given["members"], m)
		if err != nil {
			return nil, err
		}
		for _, key := range overrideKeys[1:] {
			if given[key] == nil {
				continue
			}
			c.Override(key+" ("+c.Format(given.or("members", text("*")))+")", given[key], interp.None{})
			for _, i := range members {
				if overrides[i] == nil {
					overrides[i] = steelOverride{}
				}
				overrides[i][key] = given[key]
			}
		}
	}
	return overrides, nil
}

// steelNamed returns the steel members that have one of some names, or whose section has. Without names, it returns all.
func steelNamed(c *call, parameter string, names value, m *model.Model) (members []int, err error) {
	wanted := itemsIn(names)
	if name, single := names.(interp.String); single {
		wanted = []value{name}
	}
	_, isList := names.(*interp.List)
	used, known := make([]bool, len(wanted)), []string{}
	for i, each := range m.Members {
		if !isSteel(each) {
			continue
		}
		found := wanted == nil && !isList
		for k, name := range wanted {
			if name := string(name.(interp.String)); strings.EqualFold(name, each.Name) || name != "" && strings.EqualFold(name, each.Section.Name) {
				found, used[k] = true, true
			}
		}
		if found {
			members = append(members, i)
		}
		if each.Section.Name != "" && !slices.Contains(known, each.Section.Name) {
			known = append(known, each.Section.Name)
		}
	}
	if k := slices.Index(used, false); k >= 0 {
		name := string(wanted[k].(interp.String))
		d := c.Errorf(parameter, "no steel member or section is named %.60q", name).WithHelp("the sections are %s", strings.Join(known[:min(len(known), 30)], ", "))
		if near := spell.Nearest(name, known); near != "" {
			d.WithHelp("did you mean %q?", near)
		}
		return nil, d
	}
	return members, c.Spend(len(m.Members) * (1 + len(wanted)) / 10)
}

// A steelMember is what the analysis asks of a member, whichever section it has.
type steelMember struct {
	*model.Member
	index       int
	forces      *steel.Forces
	deflections []steel.Deflection
	joints      []steel.Joint
	facts       facts
	verdict     *steelVerdict
}

// A steelVerdict is what the code makes of a member with one section.
type steelVerdict struct {
	checks, limits []loadedCheck // limits are on proportions, and stay out of the member's ratio
	omitted        []value
	found          *interp.Record
}

type loadedCheck struct {
	*interp.Check
	load string
}

func (v *steelVerdict) passes() bool {
	return !slices.ContainsFunc(slices.Concat(v.checks, v.limits), func(c loadedCheck) bool { return c.Status != document.Passed })
}

var (
	peakKeys     = []string{"size", "combination"}
	planeKeys    = []string{"length", "sways", "apart", "ends", "stack", "frame_share", "K"}
	segmentKeys  = []string{"top", "bottom", "demands"}
	demandKeys   = []string{"combination", "compression", "tension", "sagging", "hogging", "M2", "diagram", "gradients"}
	gradientKeys = []string{"end_ratio", "largest", "quarters", "peaks_inside", "loaded"}
	sagKeys      = []string{"length", "cantilever", "live", "total"}
)

func (d *steelDesign) describe(r *response.Reader, i int, given steelOverride, live, total response.Static) *steelMember {
	m := &steelMember{
		Member: &d.Members[i], index: i, forces: d.Forces(r, i, d.loads), joints: d.MomentJoints(i),
		deflections: d.Deflections(i, [2]*linear.State{live.State, total.State}),
	}
	peak := func(p steel.Peak, as func(float64) value) value {
		return interp.NewRecord(peakKeys, as(p.Size), text(p.Load))
	}
	sways := false
	var planes [2]value
	for plane, axis := range []string{"3", "2"} {
		planes[plane] = listOf(d.Buckling(i, plane), func(b steel.Buckling) value {
			sways = sways || b.Sways && m.Role == model.ColumnRole
			return interp.NewRecord(planeKeys, given.or("L"+axis, length(b.Length)), interp.Bool(b.Sways), interp.Bool(b.Apart), listOf(b.Ends[:], restraintValue),
				number(b.Stack), number(b.FrameShare), given.or("K"+axis, interp.None{}))
		})
	}
	hinges := d.InMomentFrame(i)
	m.facts = facts{
		keys: []string{"name", "role", "planes", "segments", "Cb", "U", "compression", "tension", "V2", "V3", "torsion", "seismic", "hinges", "strut"},
		values: []value{
			text(m.Name), text(string(m.Role)), interp.NewList(planes[:]...), d.segmentsOf(m, given), given.or("Cb", interp.None{}), given.or("U", interp.None{}),
			peak(m.forces.Compression, force), peak(m.forces.Tension, force), peak(m.forces.Peaks[steel.V2], force), peak(m.forces.Peaks[steel.V3], force),
			peak(m.forces.Peaks[steel.T], moment), interp.Bool(m.Role == model.BraceRole || hinges || sways || d.InBracedBay(i)), interp.Bool(hinges), interp.Bool(d.IsStrut(i)),
		},
	}
	return m
}

func restraintValue(r steel.Restraint) value {
	if r.Support != "" {
		return text(string(r.Support))
	}
	return number(r.Ratio)
}

func gradientValue(g steel.Gradient) value {
	return interp.NewRecord(gradientKeys, number(g.EndRatio), moment(g.Largest), listOf(g.Quarters[:], moment), interp.Bool(g.PeaksInside), interp.Bool(g.Loaded))
}

// segmentsOf gives no diagram with a given length, since the places of its braces are not known. A buckling
// length that is longer than the model's denies some of its braces, in flexure too.
func (d *steelDesign) segmentsOf(m *steelMember, given steelOverride) value {
	floor, segments := d.FloorSide(m.index), &interp.List{}
	for k, span := range m.forces.Spans {
		braces := max(span.Length(), floatIn(given.or("L2", length(0))))
		unbraced := func(side int) value {
			if side == floor {
				return given.or("Lb", length(0))
			}
			return given.or("Lb", length(braces))
		}
		segments.Items = append(segments.Items, interp.NewRecord(segmentKeys, unbraced(1), unbraced(-1), listOf(m.forces.Demands[k], func(each steel.Demand) value {
			diagram := value(interp.None{})
			if each.Diagram != nil && given["Lb"] == nil && braces == span.Length() {
				diagram = gradientValue(*each.Diagram)
			}
			for plane, key := range []string{"L3", "L2"} {
				if given[key] != nil {
					each.Gradients[plane] = steel.Uniform
				}
			}
			return interp.NewRecord(demandKeys, text(each.Load), force(each.Compression), force(each.Tension), moment(each.Sagging), moment(each.Hogging),
				moment(each.M2), diagram, listOf(each.Gradients[:], gradientValue))
		})))
	}
	return segments
}

// judge checks a member as if each member had the section that sectionOf gives, under the forces as they are.
func (d *steelDesign) judge(c *call, m *steelMember, sectionOf func(member int) *section.Section) (*steelVerdict, error) {
	s := sectionOf(m.index)
	softer := m.Section.Material.E * m.Section.I33 / (s.Material.E * s.I33)
	sags := listOf(m.deflections, func(each steel.Deflection) value {
		return interp.NewRecord(sagKeys, length(each.Length), interp.Bool(each.Cantilever), smallLength(softer*each.Sizes[0]), smallLength(softer*each.Sizes[1]))
	})
	joints := listOf(m.joints, func(j steel.Joint) value { return d.jointValue(j, sectionOf) })
	code := provisions{c, d.code, "the code", new(error)}
	found := code.open("member", interp.NewRecord(slices.Concat(m.facts.keys, []string{"section", "deflections", "joints"}),
		slices.Concat(m.facts.values, []value{sectionValue(s), sags, joints})...))
	loaded := func(key string) (list []loadedCheck) {
		for _, item := range itemsIn(found.get(key, "[Record]")) {
			each := found.inner("an item of `"+key+"`", item)
			if check, ok := each.get("check", "Check").(*interp.Check); ok {
				load, _ := each.record.Get("combination").(interp.String)
				list = append(list, loadedCheck{check, string(load)})
			}
		}
		return list
	}
	verdict := &steelVerdict{loaded("checks"), loaded("limits"), itemsIn(found.get("not_checked", "[Check]")), found.record}
	return verdict, *code.err
}

var (
	jointKeys       = []string{"direction", "columns", "beams"}
	jointColumnKeys = []string{"section", "share3", "gravity", "earthquake"}
	jointBeamKeys   = []string{"section", "side", "share", "clear_span", "offset", "gravity_shear"}
)

func (d *steelDesign) jointValue(j steel.Joint, sectionOf func(member int) *section.Section) value {
	// shaken returns the forces at an end in each seismic combination; a member of another material has zeros.
	shaken := func(member, end int) (ends []steel.End) {
		for k, load := range d.loads {
			if m := d.members[member]; m != nil && load.Seismic {
				ends = append(ends, m.forces.Ends[k][end])
			}
		}
		if ends == nil {
			return make([]steel.End, 1)
		}
		return ends
	}
	columns := listOf(j.Columns, func(each steel.JointColumn) value {
		ends := shaken(each.Member, each.End)
		return interp.NewRecord(jointColumnKeys, sectionValue(sectionOf(each.Member)), number(each.Share3),
			listOf(ends, func(e steel.End) value { return force(-e.Gravity[steel.P]) }), listOf(ends, func(e steel.End) value { return force(-e.Lateral[steel.P].Low) }))
	})
	beams := listOf(j.Beams, func(each steel.JointBeam) value {
		shear := 0.0
		for _, e := range shaken(each.Member, each.End) {
			shear = max(shear, e.Gravity[steel.V2], -e.Gravity[steel.V2])
		}
		return interp.NewRecord(jointBeamKeys, sectionValue(sectionOf(each.Member)), number(each.Side), number(each.Share), length(each.ClearSpan), length(each.Offset), force(shear))
	})
	return interp.NewRecord(jointKeys, text(j.Along.String()), columns, beams)
}
