package nonlinear

import "github.com/portico-lang/portico/stdlib/internal/fiber"

// A Cut is a section along a fiber element, for another solver to copy. Its place is a
// fraction of the element's length, and its weight the length that it stands for.
type Cut struct {
	*fiber.Layout
	Fraction, Weight float64
}

// Cuts returns the sections of an element, or nil unless it is of fibers, and whether it is free to lengthen.
func (f *Frame) Cuts(element int) (cuts []Cut, slides bool) {
	l := f.links[element].link
	s, ok := f.links[element].create(&l).(*spread)
	if !ok {
		return nil, false
	}
	for i := range s.stations {
		cuts = append(cuts, Cut{s.stations[i].Layout, s.stations[i].fraction, s.stations[i].weight})
	}
	return cuts, !s.used[0]
}

// RoofShares returns each lump's share in the displacement that controls a pushover.
func (f *Frame) RoofShares() []float64 { return f.roofShares() }
