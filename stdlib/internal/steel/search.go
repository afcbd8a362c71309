package steel

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Group is members that share a section, and the sections that they may take, lightest first.
type Group struct {
	Name       string
	Members    []int
	Candidates []*section.Section
	Length     float64
}

func (g *Group) weight(candidate int) float64 { return g.Length * g.Candidates[candidate].Weight() }

// Weight returns what the groups weigh with a candidate for each.
func Weight(groups []*Group, choice []int) (total float64) {
	for i, g := range groups {
		total += g.weight(choice[i])
	}
	return total
}

// A Drift predicts a story's drift over its limit for other sections, from the virtual work of the present forces.
type Drift struct {
	rest  float64      // of what is in no group
	works [][3]float64 // by group: what is divided by E·A, E·I33 and E·I22
}

func (d *Drift) share(group int, s *section.Section) float64 {
	w := d.works[group]
	return (w[0]/s.A + w[1]/s.I33 + w[2]/s.I22) / s.Material.E
}

// NewDrift takes a state with lateral forces, and one with a unit shear in the story alone. The
// story's displacement is that of the first, and its drift is now ratio times the limit.
func NewDrift(m *model.Model, groups []*Group, pushed, unit *linear.State, displacement, ratio float64) *Drift {
	d, inGroups := &Drift{works: make([][3]float64, len(groups))}, 0.0
	var real, virtual linear.Probe
	for g, group := range groups {
		w := &d.works[g]
		for _, i := range group.Members {
			stations := m.Members[i].Stations
			for k, to := range stations[1:] {
				start, end := linear.Station{X: stations[k], Past: true}, linear.Station{X: to}
				a, b, p, q := real.Forces(pushed, i, start), real.Forces(pushed, i, end), virtual.Forces(unit, i, start), virtual.Forces(unit, i, end)
				for n, force := range []int{P, M3, M2} {
					w[n] += (to - start.X) * (a[force]*(2*p[force]+q[force]) + b[force]*(p[force]+2*q[force])) / 6
				}
			}
		}
		*w = [3]float64{max(0, w[0]), max(0, w[1]), max(0, w[2])}
		inGroups += d.share(g, m.Members[group.Members[0]].Section)
	}
	scale := ratio / max(displacement, inGroups, 1e-30)
	d.rest = scale * max(0, displacement-inGroups)
	for g, w := range d.works {
		d.works[g] = [3]float64{scale * w[0], scale * w[1], scale * w[2]}
	}
	return d
}

// A Search picks a candidate for each group, under the forces of one analysis.
type Search struct {
	Groups []*Group
	Drifts []*Drift
	Least  []int // the first candidate that each group may take
	// Passes reports whether all the members of a group pass with a candidate.
	Passes func(group, candidate int) bool

	known map[[2]int]bool
}

func (s *Search) passes(group, candidate int) bool {
	key := [2]int{group, candidate}
	if _, tried := s.known[key]; !tried {
		s.known[key] = s.Passes(group, candidate)
	}
	return s.known[key]
}

// excess adds up by how much the stories would pass their limits.
func (s *Search) excess(choice []int) (total float64) {
	for _, d := range s.Drifts {
		ratio := d.rest
		for g, group := range s.Groups {
			ratio += d.share(g, group.Candidates[choice[g]])
		}
		total += max(0, ratio-1)
	}
	return total
}

// attainable is false for a drift that no candidates could mend, which would only drive them all to their heaviest.
func (s *Search) attainable(d *Drift) bool {
	ratio := d.rest
	for g, group := range s.Groups {
		ratio += d.share(g, slices.MinFunc(group.Candidates, func(a, b *section.Section) int { return cmp.Compare(d.share(g, a), d.share(g, b)) }))
	}
	return ratio <= 1
}

func with(choice []int, group, candidate int) []int {
	choice = slices.Clone(choice)
	choice[group] = candidate
	return choice
}

// Choose takes the lightest candidates that pass, and the heaviest where none does. It then stiffens whichever group
// buys most drift for its weight, until the drifts would pass, and at last takes back what that left to spare.
func (s *Search) Choose() []int {
	s.known = map[[2]int]bool{}
	s.Drifts = slices.DeleteFunc(s.Drifts, func(d *Drift) bool { return !s.attainable(d) })
	choice := slices.Clone(s.Least)
	for g, group := range s.Groups {
		for choice[g] < len(group.Candidates)-1 && !s.passes(g, choice[g]) {
			choice[g]++
		}
	}
	for next := s.stiffened(choice); next != nil; next = s.stiffened(choice) {
		choice = next
	}
	for g := range s.Groups {
		for k, excess := s.Least[g], s.excess(choice); k < choice[g]; k++ {
			if s.excess(with(choice, g, k)) <= excess && s.passes(g, k) {
				choice[g] = k
			}
		}
	}
	return choice
}

func (s *Search) stiffened(choice []int) []int {
	type move struct {
		group, candidate int
		gain             float64
	}
	var moves []move
	excess := s.excess(choice)
	for g, group := range s.Groups {
		for k := choice[g] + 1; k < len(group.Candidates) && excess > 0; k++ {
			if gain := excess - s.excess(with(choice, g, k)); gain > 1e-9 {
				moves = append(moves, move{g, k, gain / (group.weight(k) - group.weight(choice[g]) + 1e-6)})
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(b.gain, a.gain) })
	for _, m := range moves {
		if s.passes(m.group, m.candidate) {
			return with(choice, m.group, m.candidate)
		}
	}
	return nil
}
