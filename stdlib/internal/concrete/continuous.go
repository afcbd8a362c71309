package concrete

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/response"
)

// A Span is one span of a continuous beam on knife edges, with its uniform loads.
type Span struct {
	Length, Dead, Live float64
	Cantilever         bool // only the first and the last may be
}

// A Cut is the envelope at a place along a continuous beam. Sagging is positive.
type Cut struct {
	Span             int
	X                float64 // from the beam's start
	Moment, Shear    response.Bounds
	DeadSag, LiveSag float64 // the deflection downward, times EI; the latter under its worst pattern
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
		tips := tipSags(spans, moments, loaded)
		for k := range cuts {
			i, t := cuts[k].Span, float64(k%CutsInSpan)/(CutsInSpan-1)
			length := spans[i].Length
			moment, shear := moments[i]+t*(moments[i+1]-moments[i]), (moments[i+1]-moments[i])/length
			sag := length*length*t*(1-t)*(moments[i]*(2-t)+moments[i+1]*(1+t))/6 + tips[i]*(1-t) + tips[i+1]*t
			if i == loaded {
				moment, shear, sag = moment+length*length*t*(1-t)/2, shear+length*(0.5-t), sag+math.Pow(length, 4)*t*(1-2*t*t+t*t*t)/24
			}
			cuts[k].DeadSag, cuts[k].LiveSag = cuts[k].DeadSag+by.Dead*sag, cuts[k].LiveSag+max(0, by.Live*sag)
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

// tipSags returns the deflection at each end of a span, times EI. It is zero but at the tip of
// a cantilever, where it is whatever makes the slopes agree at the root.
func tipSags(spans []Span, moments []float64, loaded int) []float64 {
	sags, last := make([]float64, len(moments)), len(spans)-1
	kink := func(support int) (angle float64) {
		for _, i := range []int{support - 1, support} {
			length := spans[i].Length
			if angle += length * (2*moments[support] + moments[2*i+1-support]) / 6; i == loaded {
				angle += length * length * length / 24
			}
		}
		return angle
	}
	if spans[0].Cantilever {
		sags[0] = -spans[0].Length * kink(1)
	}
	if spans[last].Cantilever {
		sags[last+1] = -spans[last].Length * kink(last)
	}
	return sags
}
