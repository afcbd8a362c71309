package linear

import (
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// An assembler adds element matrices, in their own axes, to the global one as Tᵀ·k·T.
type assembler struct {
	*unknowns
	matrix *sparse.Matrix
	// gross is the diagonal as it would be if nothing cancelled. A pivot or an
	// eigenvalue is round-off when it is tiny beside this.
	gross []float64

	present []int32    // the unknowns of the element at hand
	rows    [24][]term // T, with places in present for unknowns
	scratch [24]float64
	block   []float64
}

func (a *assembler) begin(joints []int, axes *space.Axes) {
	// Each group's unknowns stay together and in order, which the matrix adds fastest.
	a.present = a.present[:0]
	for _, joint := range joints {
		for _, t := range a.terms[a.starts[6*joint]:a.starts[6*joint+6]] {
			if !slices.Contains(a.present, t.unknown) {
				a.present = append(a.present, t.unknown)
			}
		}
	}
	slices.Sort(a.present)
	for i := range 6 * len(joints) {
		row, joint, first := a.rows[i][:0], joints[i/6], i%6/3*3
		for direction, cosine := range &axes[i%3] {
			if cosine == 0 {
				continue
			}
			for _, t := range a.of(joint, first+direction) {
				row = append(row, term{int32(slices.Index(a.present, t.unknown)), cosine * t.share})
			}
		}
		a.rows[i] = row
	}
	n := len(a.present)
	a.block = slices.Grow(a.block[:0], n*n)[:n*n]
	clear(a.block)
}

// addRow takes row i of the element's matrix.
func (a *assembler) addRow(i int, k []float64) {
	if len(a.rows[i]) == 0 {
		return
	}
	n := len(a.present)
	product := a.scratch[:n]
	clear(product)
	for j, stiffness := range k {
		if stiffness == 0 {
			continue
		}
		for _, t := range a.rows[j] {
			product[t.unknown] += stiffness * t.share
		}
	}
	for _, t := range a.rows[i] {
		a.gross[a.present[t.unknown]] += max(k[i], -k[i]) * t.share * t.share
		row := a.block[int(t.unknown)*n:][:n]
		for j, p := range product {
			row[j] += t.share * p
		}
	}
}

func (a *assembler) end() { a.matrix.Add(a.present, a.block) }

var globalAxes = space.Axes{space.X, space.Y, space.Z}

// assemble returns the stiffness and its gross diagonal, under the axial forces of a
// state when one is given. Buckled is then a member that buckles between its joints, or -1.
func (s *Structure) assemble(under *State) (matrix *sparse.Matrix, gross []float64, buckled int) {
	a := &assembler{unknowns: s.unknowns, matrix: s.layout.NewMatrix(), gross: make([]float64, s.count)}
	var k [12][12]float64
	var probe Probe
	for i := range s.elements {
		e, action := &s.elements[i], &element.Action{}
		if under != nil {
			action = probe.action(under, i)
		}
		if !e.Stiffness(&k, action) {
			return nil, nil, e.member
		}
		a.begin(e.joints[:], &e.axes)
		for row := range k {
			a.addRow(row, k[row][:])
		}
		a.end()
	}
	for i := range s.shells {
		axes, k := s.shellAxes(i), s.shellStiffness(i, under)
		a.begin(s.Shells[i].Joints[:], &axes)
		for row := range k {
			a.addRow(row, k[row][:])
		}
		a.end()
	}
	s.addSprings(a)
	return a.matrix, a.gross, -1
}

func (s *Structure) shellStiffness(i int, under *State) *[24][24]float64 {
	if under == nil || under.second == nil {
		return s.shells[i].k
	}
	k, n := *s.shells[i].k, under.second.membranes[i]
	s.shells[i].AddGeometric(&k, n[0], n[1], n[2])
	return &k
}

func (s *Structure) addSprings(a *assembler) {
	add := func(joint int, springs [6]float64) {
		a.begin([]int{joint}, &globalAxes)
		for direction, stiffness := range springs {
			var row [6]float64
			row[direction] = stiffness
			a.addRow(direction, row[:])
		}
		a.end()
	}
	for i := range s.Joints {
		if s.Joints[i].Springs != [6]float64{} {
			add(i, s.Joints[i].Springs)
		}
	}
	for _, each := range s.spins {
		var springs [6]float64
		springs[each.direction] = each.stiffness
		add(each.joint, springs)
	}
}
