package eigen

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// withSpectrum hides the given eigenvalues behind a random reflection.
func withSpectrum(spectrum []float64) Problem {
	n, random := len(spectrum), rand.New(rand.NewPCG(5, 6))
	normal := make([]float64, n)
	for i := range normal {
		normal[i] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(normal, 2), normal)
	reflect := func(x []float64) { floats.AddScaled(x, -2*floats.Dot(x, normal), normal) }
	return Problem{
		Size: n,
		Apply: func(dst, x []float64, columns int) error {
			copy(dst, x[:columns*n])
			for column := range slices.Chunk(dst, n) {
				reflect(column)
				floats.Mul(column, spectrum)
				reflect(column)
			}
			return nil
		},
		CountAbove: func(value float64) (int, error) {
			return floats.Count(func(x float64) bool { return x > value }, spectrum), nil
		},
	}
}

func spectrumOf(n int, value func(i int) float64) []float64 {
	spectrum := make([]float64, n)
	for i := range spectrum {
		spectrum[i] = value(i)
	}
	return spectrum
}

// repeated is the spectrum of identical shear buildings that stand side by side.
func repeated(copies int) func(int) float64 {
	return func(i int) float64 { return math.Pow(float64(2*(i/copies)+1), -2) }
}

func TestKnownSpectra(t *testing.T) {
	for _, c := range []struct {
		name              string
		size, count, want int
		value             func(i int) float64
	}{
		{"one unknown", 1, 5, 1, repeated(1)},
		{"dense", 120, 30, 30, repeated(1)},
		{"dense pairs", 60, 5, 6, repeated(2)},
		{"all", 305, 305, 305, repeated(1)},
		{"first only", 301, 1, 1, repeated(1)},
		{"distinct", 2003, 30, 30, repeated(1)},
		{"several rounds", 1100, 130, 130, repeated(1)},
		{"pairs", 1000, 11, 12, repeated(2)},
		{"more copies than a block", 1000, 25, 40, repeated(20)},
		{"many copies", 500, 3, 70, repeated(70)},
		{"two values", 500, 3, 250, repeated(250)},
		{"identity", 333, 2, 333, repeated(333)},
		{"tiny", 700, 9, 9, func(i int) float64 { return 1e-20 * repeated(3)(i) }},
		{"huge", 700, 9, 9, func(i int) float64 { return 1e20 * repeated(3)(i) }},
		{"flat", 1000, 10, 10, func(i int) float64 { return 2 - float64(i)/1000 }},
		{"almost equal", 500, 5, 5, func(i int) float64 { return repeated(50)(i) * (1 - 2e-6*float64(i)) }},
		{"equal within rounding", 800, 5, 50, func(i int) float64 { return repeated(50)(i) * (1 - 1e-9*float64(i)) }},
		{"steep", 600, 20, 20, func(i int) float64 { return math.Pow(float64(i+1), -4) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			spectrum := spectrumOf(c.size, c.value)
			p := withSpectrum(spectrum)
			values, vectors, err := Largest(t.Context(), p, c.count)
			if err != nil || len(values) != c.want || len(vectors) != c.want*c.size {
				t.Fatalf("got %d values and %v, want %d", len(values), err, c.want)
			}
			checkPairs(t, p, spectrum, values, vectors)
		})
	}
}

func checkPairs(t *testing.T, p Problem, spectrum, values, vectors []float64) {
	t.Helper()
	n := p.Size
	products, _ := p.apply(t.Context(), vectors)
	for j, value := range values {
		vector, residual := vectors[j*n:][:n], products[j*n:][:n]
		floats.AddScaled(residual, -value, vector)
		bound := 1e-10*value + 1e-14*values[0]
		if math.Abs(value-spectrum[j]) > bound || floats.Norm(residual, 2) > bound {
			t.Fatalf("value %d is %g with a residual of %g, want %g", j, value, floats.Norm(residual, 2), spectrum[j])
		}
		for i := range j + 1 {
			dot := floats.Dot(vector, vectors[i*n:][:n])
			if i == j {
				dot--
			}
			if math.Abs(dot) > 1e-12 {
				t.Fatalf("vectors %d and %d are off orthonormal by %g", i, j, dot)
			}
		}
	}
}

func TestIterationThatFillsTheSpace(t *testing.T) {
	for size := 1; size < 60; size += 3 {
		for _, count := range []int{1, (size + 1) / 2, size} {
			spectrum := spectrumOf(size, repeated(1+size%11))
			p := withSpectrum(spectrum)
			values, vectors, err := iterate(t.Context(), p, count)
			if err != nil {
				t.Fatalf("%d of %d: %v", count, size, err)
			}
			checkPairs(t, p, spectrum, values[:count], vectors[:count*size])
		}
	}
}

// The solves of a stiff model round far more coarsely than the tolerance of the iteration.
func TestNoisyOperator(t *testing.T) {
	spectrum := spectrumOf(3000, repeated(2))
	p, random := withSpectrum(spectrum), rand.New(rand.NewPCG(1, 1))
	apply, applied := p.Apply, 0
	p.Apply = func(dst, x []float64, columns int) error {
		applied += columns
		err := apply(dst, x, columns)
		for i := range dst {
			dst[i] *= 1 + 1e-8*random.NormFloat64()
		}
		return err
	}
	values, _, err := Largest(t.Context(), p, 12)
	if err != nil || !floats.EqualApprox(values, spectrum[:12], 1e-8) || applied > 200 {
		t.Errorf("got %v and %v from %d products", values, err, applied)
	}
}

func TestFailedCountIsAskedAgain(t *testing.T) {
	p := withSpectrum(spectrumOf(400, repeated(12)))
	var asked []float64
	countAbove := p.CountAbove
	p.CountAbove = func(value float64) (int, error) {
		if asked = append(asked, value); len(asked) == 1 {
			return 0, errors.New("small pivot")
		}
		return countAbove(value)
	}
	values, _, err := Largest(t.Context(), p, 3)
	if err != nil || len(values) != 12 || len(asked) != 2 || asked[0] == asked[1] {
		t.Errorf("got %d values and %v after asking about %v", len(values), err, asked)
	}
}

func TestFailuresAreErrors(t *testing.T) {
	broken := errors.New("broken")
	for name, spoil := range map[string]func(p *Problem){
		"count too high": func(p *Problem) { p.CountAbove = func(float64) (int, error) { return 6, nil } },
		"not symmetric and dense": func(p *Problem) {
			p.Size, p.Apply = 2, func(dst, _ []float64, _ int) error { copy(dst, []float64{2, 1, 0, 2}); return nil }
		},
		"count too low":  func(p *Problem) { p.CountAbove = func(float64) (int, error) { return 2, nil } },
		"count fails":    func(p *Problem) { p.CountAbove = func(float64) (int, error) { return 0, broken } },
		"apply fails":    func(p *Problem) { p.Apply = func(_, _ []float64, _ int) error { return broken } },
		"zero":           func(p *Problem) { *p = withSpectrum(make([]float64, 400)) },
		"zero and dense": func(p *Problem) { *p = withSpectrum(make([]float64, 40)) },
		"not a number":   func(p *Problem) { *p = withSpectrum([]float64{1, math.NaN()}) },
		"not symmetric": func(p *Problem) {
			apply := p.Apply
			p.Apply = func(dst, x []float64, columns int) error {
				err := apply(dst, x, columns)
				for j := range columns {
					dst[j*p.Size] += 1e-3 * x[j*p.Size+1]
				}
				return err
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := withSpectrum(spectrumOf(400, repeated(1)))
			spoil(&p)
			if values, _, err := Largest(t.Context(), p, 5); err == nil {
				t.Errorf("got %v", values)
			}
		})
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, size := range []int{10, 400} {
		if _, _, err := Largest(ctx, withSpectrum(spectrumOf(size, repeated(1))), 3); !errors.Is(err, context.Canceled) {
			t.Errorf("size %d: got %v", size, err)
		}
	}
}

func BenchmarkLargest(b *testing.B) {
	for name, size := range map[string]int{"120": 120, "300": 300, "15000": 15000} {
		p := withSpectrum(spectrumOf(size, func(i int) float64 { return 1 / float64(1+i) }))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Largest(b.Context(), p, 30); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
