package concrete

import (
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// A Span is one span of a continuous beam on knife edges, with its uniform loads.
type Span struct {
	Length, Dead, Live float64
	Cantilever         bool // only the first and the last may be
}

// A Cut is the envelope at a place along a continuous beam. Sagging is positive.
type Cut struct {
	Span          int
	X             float64 // from the beam's start
	Moment, Shear response.Bounds
}

// CutsInSpan is how many cuts each span has, both its ends included.
const CutsInSpan = 41

// Continuous returns the envelope of a prismatic beam under every pattern of live load: at each
// cut, the live load of each span counts just when it makes things worse. The beam needs a span that is no cantilever.
func Continuous(spans []Span) []Cut {
	cuts, start := make([]Cut, 0, CutsInSpan*len(spans)), 0.0
	for i, span := range spans {
		for k := range CutsInSpan {
			cuts = append(cuts, Cut{Span: i, X: start + span.Length*float64(k)/(CutsInSpan-1)})
		}
		start += span.Length
	}
	for loaded, by := range spans {
		add := func(b *response.Bounds, unit float64) {
			b.Low += by.Dead*unit + min(0, by.Live*unit)
			b.High += by.Dead*unit + max(0, by.Live*unit)
		}
		moments := supportMoments(spans, loaded)
		for k := range cuts {
			i, t := cuts[k].Span, float64(k%CutsInSpan)/(CutsInSpan-1)
			length := spans[i].Length
			moment, shear := moments[i]+t*(moments[i+1]-moments[i]), (moments[i+1]-moments[i])/length
			if i == loaded {
				moment, shear = moment+length*length*t*(1-t)/2, shear+length*(0.5-t)
			}
			add(&cuts[k].Moment, moment)
			add(&cuts[k].Shear, shear)
		}
	}
	return cuts
}

// supportMoments solves the three-moment equations for a unit load on one span.
func supportMoments(spans []Span, loaded int) []float64 {
	moments, first, last := make([]float64, len(spans)+1), 0, len(spans)
	if spans[0].Cantilever {
		first++
	}
	if spans[last-1].Cantilever {
		last--
	}
	if length := spans[loaded].Length; spans[loaded].Cantilever {
		moments[max(first, min(loaded, last))] = -length * length / 2
	}
	// The forward sweep leaves M[i] = moments[i] - upper[i]·M[i+1].
	upper := make([]float64, len(moments))
	for i := first + 1; i < last; i++ {
		left, right, load := spans[i-1].Length, spans[i].Length, 0.0
		if length := spans[loaded].Length; loaded == i-1 || loaded == i {
			load = -length * length * length / 4
		}
		pivot := 2*(left+right) - left*upper[i-1]
		upper[i], moments[i] = right/pivot, (load-left*moments[i-1])/pivot
	}
	for i := last - 1; i > first; i-- {
		moments[i] -= upper[i] * moments[i+1]
	}
	return moments
}
