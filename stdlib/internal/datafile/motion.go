// Package datafile reads tables and ground motions from files as people save them.
package datafile

import "math"

// The bounds on a motion's step, in s.
const (
	MinStep = 1e-6
	MaxStep = 10
)

// A Motion is a ground acceleration sampled at even steps from t = 0, in SI. It has at least two samples.
type Motion struct {
	Step          float64
	Accelerations []float64
}

// Duration returns the time of the last sample.
func (m *Motion) Duration() float64 { return m.Step * float64(len(m.Accelerations)-1) }

// Peak returns the largest size of the acceleration.
func (m *Motion) Peak() float64 {
	peak := 0.0
	for _, a := range m.Accelerations {
		peak = max(peak, math.Abs(a))
	}
	return peak
}

// Scaled returns a copy with every acceleration multiplied by factor.
func (m *Motion) Scaled(factor float64) *Motion {
	scaled := &Motion{m.Step, make([]float64, len(m.Accelerations))}
	for i, a := range m.Accelerations {
		scaled.Accelerations[i] = a * factor
	}
	return scaled
}
