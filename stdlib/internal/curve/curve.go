// Package curve measures capacity curves, and searches along them.
package curve

import (
	"errors"
	"math"
	"sort"
)

// A Curve is straight lines from the origin. Its X never falls, and repeats where strength drops at once.
type Curve struct {
	X, Y  []float64
	areas []float64 // up to each point
	peaks []float64 // the largest Y up to each point
}

// New takes the points of a push in either sense, with or without the origin.
func New(x, y []float64) (*Curve, error) {
	if len(x) != len(y) || len(x) == 0 {
		return nil, errors.New("a capacity curve needs as many displacements as shears, and at least one")
	}
	if x[0] == 0 && y[0] == 0 {
		x, y = x[1:], y[1:]
	}
	if len(x) == 0 || x[0] == 0 || y[0] == 0 {
		return nil, errors.New("a capacity curve must leave the origin along a sloping line")
	}
	c := &Curve{X: []float64{0}, Y: []float64{0}, areas: []float64{0}, peaks: []float64{0}}
	for i := range x {
		d, v := x[i]*math.Copysign(1, x[0]), y[i]*math.Copysign(1, y[0])
		if d < c.X[i] {
			return nil, errors.New("the displacements of a capacity curve cannot turn back")
		}
		c.areas, c.peaks = append(c.areas, c.areas[i]+(d-c.X[i])*(v+c.Y[i])/2), append(c.peaks, max(c.peaks[i], v))
		c.X, c.Y = append(c.X, d), append(c.Y, v)
	}
	return c, nil
}

// End returns the last X.
func (c *Curve) End() float64 { return c.X[len(c.X)-1] }

// segment returns the first point, other than the origin, at or past x, and the curve's value at x.
func (c *Curve) segment(x float64) (i int, y float64) {
	x = min(x, c.End())
	i = max(1, sort.SearchFloat64s(c.X, x))
	return i, c.Y[i-1] + (c.Y[i]-c.Y[i-1])*(x-c.X[i-1])/(c.X[i]-c.X[i-1])
}

// At returns the value at x; at a sudden drop, that before it.
func (c *Curve) At(x float64) float64 {
	_, y := c.segment(x)
	return y
}

// Area returns the area under the curve up to x.
func (c *Curve) Area(x float64) float64 {
	i, y := c.segment(x)
	return c.areas[i-1] + (min(x, c.End())-c.X[i-1])*(y+c.Y[i-1])/2
}

// Peak returns the largest value up to x.
func (c *Curve) Peak(x float64) float64 {
	i, y := c.segment(x)
	return max(c.peaks[i-1], y)
}

// Reach returns where the curve first has the value y, or its peak.
func (c *Curve) Reach(y float64) float64 {
	y = min(y, c.peaks[len(c.peaks)-1])
	return c.between(max(1, sort.SearchFloat64s(c.peaks, y)), y)
}

func (c *Curve) between(i int, y float64) float64 {
	return c.X[i-1] + (c.X[i]-c.X[i-1])*(y-c.Y[i-1])/(c.Y[i]-c.Y[i-1])
}

// Stiffness returns the initial slope: the steepest secant, since a curve may stiffen a little as cracks close.
func (c *Curve) Stiffness() (k float64) {
	for i := 1; i < len(c.X); i++ {
		k = max(k, c.Y[i]/c.X[i])
	}
	return k
}

// Fall returns where the curve first drops to a share of its peak so far, or its end.
func (c *Curve) Fall(share float64) float64 {
	for i := 2; i < len(c.X); i++ {
		if level := share * c.peaks[i]; c.Y[i] < level {
			return c.between(i, level)
		}
	}
	return c.End()
}

// FirstCrossing returns the least x up to end at which reached turns true, looking at so many even steps
// and then halving. It is taken as false at zero, and what it compares may jump.
func FirstCrossing(reached func(x float64) (bool, error), end float64, steps int) (x float64, found bool, err error) {
	low := 0.0
	for i := 1; i <= steps && !found; i++ {
		low, x = x, end*(float64(i)/float64(steps))
		if found, err = reached(x); err != nil {
			return 0, false, err
		}
	}
	for halvings := 0; found && halvings < 60 && x-low > 1e-11*x; halvings++ {
		middle := (low + x) / 2
		past, err := reached(middle)
		if err != nil {
			return 0, false, err
		} else if past {
			x = middle
		} else {
			low = middle
		}
	}
	return x, found, nil
}
