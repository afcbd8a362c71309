package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/steel"
)

const maxSizingRounds = 30

func groupsOf(c *call, m *model.Model) (groups []*steel.Group, err error) {
	given, ok := c.Value("choose").(*interp.Record)
	if !ok {
		return nil, nil
	}
	taken := map[int]string{}
	for _, name := range given.Keys() {
		g := &steel.Group{Name: name}
		if g.Members, err = steelNamed(c, "choose", text(name), m); err != nil {
			return nil, err
		}
		for _, i := range g.Members {
			if other, twice := taken[i]; twice {
				return nil, c.Errorf("choose", "member %q is in both `%s` and `%s`", m.Members[i].Name, other, name)
			}
			taken[i], g.Length = name, g.Length+m.Members[i].Length
		}
		listed, err := c.Expect("choose", "the candidates for `"+name+"`", "[Section]", given.Get(name))
		if err != nil {
			return nil, err
		}
		for _, each := range itemsIn(listed) {
			g.Candidates = append(g.Candidates, sectionOf(each))
		}
		if g.Candidates == nil || slices.ContainsFunc(g.Candidates, func(s *section.Section) bool { return s.Material.Kind != section.Steel }) {
			return nil, c.Errorf("choose", "the candidates for `%s` must be steel sections, and at least one", name)
		}
		slices.SortStableFunc(g.Candidates, lighterFirst)
		groups = append(groups, g)
	}
	return groups, nil
}

// A sizing looks for the shapes of some groups of members.
type sizing struct {
	first     *quake
	code      *interp.Record
	overrides []steelOverride
	groups    []*steel.Group
}

// A sizingRound is the design with one choice. Only the one that is kept may warn.
type sizingRound struct {
	*steelDesign
	trial *interp.Trial
}

func (s sizing) choose(c *call) (*steelDesign, error) {
	var best sizingRound
	var rounds int
	err := c.Untraced(func() (err error) {
		best, rounds, err = s.search(c)
		return err
	})
	if err == nil && c.Tracing() {
		best, err = s.analyze(c, best.choice)
	}
	if err != nil {
		return nil, err
	}
	c.Keep(best.trial)
	best.rounds = rounds
	return best.steelDesign, nil
}

// search picks under the forces of one analysis and analyzes again, until a pick comes back. If that one does not
// pass, groups may only grow from then on. The result is the lightest design that passed, or else the last.
func (s sizing) search(c *call) (best sizingRound, rounds int, err error) {
	least, tried := make([]int, len(s.groups)), map[string]bool{}
	var last sizingRound
	if last.steelDesign, err = checkSteel(c, s.first, s.code, s.overrides); err != nil {
		return best, 0, err
	}
	for ; rounds < maxSizingRounds; rounds++ {
		choice, err := last.pick(c, s.groups, least)
		if err == nil && tried[fmt.Sprint(choice)] && best.steelDesign == nil {
			least = last.choice
			choice, err = last.pick(c, s.groups, least)
		}
		if err != nil {
			return best, 0, err
		} else if tried[fmt.Sprint(choice)] {
			break
		}
		tried[fmt.Sprint(choice)] = true
		if last, err = s.analyze(c, choice); err != nil {
			return best, 0, err
		}
		if last.groupsPass() && last.driftsPass() && (best.steelDesign == nil || steel.Weight(s.groups, choice) < steel.Weight(s.groups, best.choice)) {
			best = last
		}
	}
	if best.steelDesign == nil {
		best = last
		warnf(c, "no choice among these sections was found to pass; the checks are those of the last that was tried",
			"no se halló entre estas secciones una elección que cumpla; las verificaciones son las de la última que se probó")
	}
	return best, rounds, nil
}

func (s sizing) analyze(c *call, choice []int) (r sizingRound, err error) {
	r.trial, err = c.Try(func(c *call) error {
		resized, err := s.first.frame.resized(c, s.groups, choice)
		if err != nil {
			return explained(c, "", err)
		}
		q, err := s.first.again(c, resized)
		if err == nil {
			r.steelDesign, err = checkSteel(c, q, s.code, s.overrides)
		}
		return explained(c, "", err)
	})
	if err != nil {
		return r, err
	} else if r.trial.Fault != nil {
		return r, r.trial.Fault
	}
	r.groups, r.choice = s.groups, choice
	return r, nil
}

func (d *steelDesign) groupsPass() bool {
	return !slices.ContainsFunc(d.groups, func(g *steel.Group) bool {
		return slices.ContainsFunc(g.Members, func(i int) bool { return !d.members[i].verdict.passes() })
	})
}

// driftRatio is the larger of a story's drift and its second-order sway, each over its limit.
func (d *steelDesign) driftRatio(floor int, along model.Axis) float64 {
	each := d.quake.directions[along]
	ratio := d.swayRatios[d.Ground+floor][along]
	if limit := floatIn(each.limits[floor]); ratio <= 1 && limit > 0 {
		return floatIn(each.drifts[floor]) / limit
	} else if limit > 0 {
		return max(ratio, floatIn(each.drifts[floor])/limit)
	}
	return ratio
}

func (d *steelDesign) driftsPass() bool {
	for floor := range d.quake.Floors {
		if max(d.driftRatio(floor, model.AlongX), d.driftRatio(floor, model.AlongY)) > 1 {
			return false
		}
	}
	return true
}

func (d *steelDesign) pick(c *call, groups []*steel.Group, least []int) ([]int, error) {
	search := &steel.Search{Groups: groups, Least: least}
	for floor, f := range d.quake.Floors {
		shear := make([]float64, len(d.quake.Floors))
		if shear[floor] = 1; floor > 0 {
			shear[floor-1] = -1
		}
		for _, along := range []model.Axis{model.AlongX, model.AlongY} {
			unit, err := d.quake.Push(c.Context(), along, shear)
			if err != nil {
				return nil, err
			}
			displacement := d.Stories[f.Story-1][along].Drift * f.Height
			search.Drifts = append(search.Drifts, steel.NewDrift(d.Model, groups, d.pushed[along].State, unit.State, displacement, d.driftRatio(floor, along)))
		}
	}
	var failure error
	orders := make([][]int, len(groups))
	search.Passes = func(group, candidate int) (passes bool) {
		if orders[group] == nil {
			orders[group] = slices.Clone(groups[group].Members)
		}
		if failure == nil {
			passes, failure = d.passesWith(c, groups[group], groups[group].Candidates[candidate], orders[group])
		}
		return passes
	}
	choice := search.Choose()
	return choice, failure
}

// passesWith moves a member that fails to the front of the order, since it is the likeliest to fail the next candidate.
func (d *steelDesign) passesWith(c *call, g *steel.Group, s *section.Section, order []int) (bool, error) {
	sectionOf := func(member int) *section.Section {
		if _, inGroup := slices.BinarySearch(g.Members, member); inGroup {
			return s
		}
		return d.Members[member].Section
	}
	for from, to := 0, 1; from < len(order); from, to = to, min(4*to, len(order)) {
		passes := make([]bool, to-from)
		err := c.Parallel(to-from, func(c *call, i int) error {
			verdict, err := d.judge(c, d.members[order[from+i]], sectionOf)
			passes[i] = err == nil && verdict.passes()
			return err
		})
		if i := slices.Index(passes, false); i >= 0 {
			order[0], order[from+i] = order[from+i], order[0]
			return false, err
		}
	}
	return true, nil
}

// resized builds the frame again. A section keeps the name that the script gave it.
func (f *frame) resized(c *call, groups []*steel.Group, choice []int) (*frame, error) {
	part := &model.Resize{Sections: map[string]*section.Section{}}
	for k, g := range groups {
		s, before := *g.Candidates[choice[k]], f.Members[g.Members[0]].Section
		if before.Name != before.Mill.Designation && !strings.EqualFold(g.Name, f.Members[g.Members[0]].Name) {
			s.Name = before.Name
		}
		for _, i := range g.Members {
			part.Sections[f.Members[i].Name] = &s
		}
	}
	return f.with(c, part)
}

// with builds the frame again, with one more part.
func (f *frame) with(c *call, part model.Part) (*frame, error) {
	built, err := model.Build(c.Context(), append(slices.Clip(f.Parts), part))
	if err != nil {
		return nil, err
	}
	built.Name = f.Name
	return &frame{Model: built, parts: append(slices.Clip(f.parts), partClass.New(part)), structures: map[string]*linear.Structure{}}, c.Spend(len(f.Members))
}
