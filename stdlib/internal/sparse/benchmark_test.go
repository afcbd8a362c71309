package sparse

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func withoutPoints(g *Graph) *Graph {
	g.Points = nil
	return g
}

// withLongMembers adds bars between random joints.
func withLongMembers(g *Graph, count int) *Graph {
	random := rand.New(rand.NewPCG(7, 8))
	for range count {
		g.couple(random.IntN(len(g.Sizes)), random.IntN(len(g.Sizes)))
	}
	return g
}

// turned rotates a model about two axes.
func turned(g *Graph) *Graph {
	sin, cos := math.Sincos(0.6)
	for i, p := range g.Points {
		x, y := cos*p[0]-sin*p[1], sin*p[0]+cos*p[1]
		g.Points[i] = [3]float64{x, cos*y - sin*p[2], sin*y + cos*p[2]}
	}
	return g
}

var benchmarkModels = []struct {
	name  string
	graph func() *Graph
}{
	{"tower40", func() *Graph { return lattice(11, 40, 3, true) }},
	{"tower100", func() *Graph { return lattice(21, 100, 3, true) }},
	{"frame", func() *Graph { return lattice(11, 40, 6, false) }},
	{"shell", func() *Graph { return shell(150) }},
	{"shell_turned", func() *Graph { return turned(shell(150)) }},
	{"shell_without_points", func() *Graph { return withoutPoints(shell(150)) }},
	{"long_members", func() *Graph { return withLongMembers(lattice(11, 40, 6, false), 100) }},
	{"long_members_without_points", func() *Graph { return withoutPoints(withLongMembers(lattice(11, 40, 6, false), 100)) }},
}

func eachModel(b *testing.B, run func(b *testing.B, g *Graph)) {
	for _, model := range benchmarkModels {
		b.Run(model.name, func(b *testing.B) { run(b, model.graph()) })
	}
}

// operations counts the floating-point operations of a factorization.
func (l *Layout) operations() (count float64) {
	for _, p := range l.panels {
		for column := range p.width {
			count += math.Pow(float64(len(p.rows)-column), 2)
		}
	}
	return count
}

func BenchmarkAnalyze(b *testing.B) {
	eachModel(b, func(b *testing.B, g *Graph) {
		var l *Layout
		for b.Loop() {
			l = analyze(b, g)
		}
		b.ReportMetric(l.operations()/1e9, "GFLOP")
		b.ReportMetric(float64(8*l.factorEntries)/1e6, "MB")
	})
}

func BenchmarkAdd(b *testing.B) {
	g := lattice(11, 40, 3, true)
	m := analyze(b, g).NewMatrix()
	var unknowns [][]int32
	var blocks [][]float64
	eachElement(g, false, func(u []int32, block []float64) { unknowns, blocks = append(unknowns, u), append(blocks, block) })
	b.ReportAllocs()
	for b.Loop() {
		for i, block := range blocks {
			m.Add(unknowns[i], block)
		}
	}
}

func BenchmarkFactor(b *testing.B) {
	eachModel(b, func(b *testing.B, g *Graph) {
		m := assemble(b, g, 1)
		for b.Loop() {
			factor(b, m)
		}
		b.ReportMetric(m.layout.operations()*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
	})
}

func BenchmarkSolve(b *testing.B) {
	eachModel(b, func(b *testing.B, g *Graph) {
		f := factor(b, assemble(b, g, 1))
		for _, columns := range []int{1, 30} {
			loads := randomVector(rand.New(rand.NewPCG(1, 1)), columns*f.layout.Size())
			b.Run(fmt.Sprint(columns), func(b *testing.B) {
				for b.Loop() {
					solve(b, f, loads, columns)
				}
			})
		}
	})
}
