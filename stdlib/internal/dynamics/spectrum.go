package dynamics

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/portico-lang/portico/stdlib/internal/dense"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Correlation is Der Kiureghian's coefficient between two modes of equal damping.
func Correlation(omega1, omega2, damping float64) float64 {
	r, z := min(omega1, omega2)/max(omega1, omega2), damping*damping
	if r >= 1-sameFrequency {
		return 1
	}
	return 8 * z * (1 + r) * r * math.Sqrt(r) / ((1-r*r)*(1-r*r) + 4*z*r*(1+r)*(1+r))
}

// Spectrum returns the peaks under a spectrum along a direction in plan. Modes are combined by
// CQC at the damping given; at zero damping that is SRSS, with modes of equal period added first.
func (m *Modes) Spectrum(direction space.Vector, damping float64, acceleration func(*Mode) (float64, error)) (*response.Peak, error) {
	modes := m.Excited(direction)
	n := len(modes)
	amplitudes := make([]float64, n)
	for i, mode := range modes {
		sa, err := acceleration(mode)
		if err != nil {
			return nil, err
		}
		amplitudes[i] = mode.Participation.Dot(direction) * sa / (mode.Omega * mode.Omega)
	}
	weights := make([]float64, n*n)
	for k := range weights {
		i, j := k/n, k%n
		weights[k] = amplitudes[i] * amplitudes[j] * Correlation(modes[i].Omega, modes[j].Omega, damping)
	}
	mixture := sync.OnceValue(func() *linear.Mixture { return linear.Mix(shapesOf(modes), squareRoot(weights, n)) })
	return &response.Peak{Shapes: shapesOf(modes), Mixture: mixture, Combine: func(peaks, values []float64, borrow func(int) []float64) {
		weighted := borrow(len(values))
		dense.MulTransposed(weighted, values, weights, len(peaks), n, n)
		for i := range peaks {
			peaks[i] = math.Sqrt(max(0, floats.Dot(weighted[i*n:(i+1)*n], values[i*n:(i+1)*n])))
		}
	}}, nil
}

// squareRoot returns the rows of an R with Rᵀ·R equal to a semidefinite matrix, by Cholesky's method.
// Modes of equal period are fully correlated, so the later of them leave no row.
func squareRoot(matrix []float64, n int) (rows []float64) {
	left := slices.Clone(matrix)
	for k := range n {
		pivot := left[k*n+k]
		if pivot <= 1e-13*matrix[k*n+k] {
			continue
		}
		row := make([]float64, n)
		floats.ScaleTo(row[k:], 1/math.Sqrt(pivot), left[k*n+k:(k+1)*n])
		for i := k + 1; i < n; i++ {
			floats.AddScaled(left[i*n+i:(i+1)*n], -row[i], row[i:])
		}
		rows = append(rows, row...)
	}
	return rows
}

// CloseModes returns two distinct modes within 10 % of each other in period that both
// move 1 % of the mass or more along a direction, for which SRSS is unsound; or zeros.
func (m *Modes) CloseModes(direction space.Vector) (first, second int) {
	heavy := func(i int) bool {
		return (&Modes{Structure: m.Structure, Lumps: m.Lumps, Weight: m.Weight, List: m.List[i : i+1]}).MassRatio(direction) >= 0.01
	}
	for i := range m.List {
		for j := i + 1; j < len(m.List) && m.List[j].Omega < 1.1*m.List[i].Omega; j++ {
			if Correlation(m.List[i].Omega, m.List[j].Omega, 0) < 1 && heavy(i) && heavy(j) {
				return i + 1, j + 1
			}
		}
	}
	return 0, 0
}
