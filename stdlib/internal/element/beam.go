// Package element is the elastic frame element: a straight Timoshenko beam
// between two joints, with hinges, rigid ends, loads along it and P-δ.
//
// Its twelve unknowns are the displacements along axes 1, 2 and 3 and the
// rotations about them, at its start and then at its end. Bending in the 1-2 and
// 1-3 planes is the same problem, solved once, in plane.go.
package element

import "math"

// Properties describe an element. Index 0 of EI and GAs is for displacement along
// axis 2 (I33, As2), and index 1 along axis 3. Hinged and Rigid are for start and end.
type Properties struct {
	Length, EA, GJ float64
	EI, GAs        [2]float64 // a GAs of zero stands for no shear deformation
	Hinged         [2]bool
	Released       [2][2]bool // hinges in one plane alone, by plane and then by end
	Rigid          [2]float64 // lengths that do not bend or shear
}

// HingedIn reports whether an end turns freely in one plane.
func (p *Properties) HingedIn(plane, end int) bool { return p.Hinged[end] || p.Released[plane][end] }

// A Beam is an element with its first-order matrices, which equal elements share.
type Beam struct {
	Properties
	bending [2][4][4]float64
}

// NewBeam works out an element's first-order stiffness.
func NewBeam(p Properties) *Beam {
	b := &Beam{Properties: p}
	for i := range b.bending {
		b.bending[i] = newPlane(&p, i, &Action{}).stiffness()
	}
	return b
}

// Bending returns the first-order stiffness in a plane, on the displacement and the slope at both ends.
func (b *Beam) Bending(plane int) *[4][4]float64 { return &b.bending[plane] }

// An Action is what an element carries besides the motion of its ends.
type Action struct {
	Loads []Load
	// Pieces, when not zero, turns on P-δ: the element bends as that many pieces under
	// the axial force that is Tension at its start and changes with the loads along it.
	Pieces  int
	Tension float64
}

// In each plane the unknowns are the displacement and the slope at both ends.
// The slope is the rotation about axis 3, or minus that about axis 2.
var (
	planeUnknowns = [2][4]int{{1, 5, 7, 11}, {2, 4, 8, 10}}
	planeSigns    = [2][4]float64{{1, 1, 1, 1}, {1, -1, 1, -1}}
)

func inPlane(v *[12]float64, plane int) (part [4]float64) {
	for i, unknown := range planeUnknowns[plane] {
		part[i] = planeSigns[plane][i] * v[unknown]
	}
	return part
}

// PiecesFor returns into how many pieces to cut the element for P-δ under this action,
// so that its stiffness and buckling load are right to about 0.01 %; or 0 if it has no axial force.
func (b *Beam) PiecesFor(a *Action) int {
	largest := math.Abs(a.Tension) + math.Abs(integrals(a.Loads, axial, 0, b.Length, true)[0])
	if largest == 0 {
		return 0
	}
	kl := b.Length * math.Sqrt(largest/min(b.EI[0], b.EI[1]))
	return int(min(maxPieces, math.Ceil(kl/0.3)+1))
}

const maxPieces = 40

// Stiffness writes the 12×12 matrix. It reports false if the element buckles between its joints.
func (b *Beam) Stiffness(k *[12][12]float64, a *Action) (stable bool) {
	*k = [12][12]float64{}
	for _, bar := range [2]struct {
		unknown  int
		rigidity float64
	}{{axial, b.EA}, {twist, b.GJ}} {
		i, j, s := bar.unknown, bar.unknown+6, bar.rigidity/b.Length
		k[i][i], k[j][j], k[i][j], k[j][i] = s, s, -s, -s
	}
	for plane, bending := range b.bending {
		if a.Pieces > 0 {
			p := newPlane(&b.Properties, plane, a)
			if !p.stable {
				return false
			}
			bending = p.stiffness()
		}
		for i, row := range planeUnknowns[plane] {
			for j, column := range planeUnknowns[plane] {
				k[row][column] = planeSigns[plane][i] * planeSigns[plane][j] * bending[i][j]
			}
		}
	}
	return true
}

// A Solved element knows the forces and displacements all along it.
type Solved struct {
	// Ends are the forces that the joints apply to the element.
	Ends [12]float64
	// Chord is set with Ends by a nonlinear analysis: what P-Delta adds to M3 and M2 in a unit of length.
	Chord [2]float64

	beam   *Beam
	action Action
	moved  [12]float64
	planes [2]plane // worked out only when they are needed, in memory that is kept
	ready  [2]bool
}

// Solve finds an element's forces from the displacements of its ends.
func (b *Beam) Solve(s *Solved, moved *[12]float64, a *Action) {
	s.beam, s.action, s.moved, s.ready, s.Chord = b, *a, *moved, [2]bool{}, [2]float64{}
	s.solveBar(axial, b.EA)
	s.solveBar(twist, b.GJ)
	for plane := range b.bending {
		if a.Pieces > 0 || hasComponent(a.Loads, across2+plane) {
			ends := s.plane(plane).endForces()
			for i, unknown := range planeUnknowns[plane] {
				s.Ends[unknown] = planeSigns[plane][i] * ends[i]
			}
			continue
		}
		at, sign := &planeUnknowns[plane], planeSigns[plane][1]
		v0, slope0, v1, slope1 := moved[at[0]], sign*moved[at[1]], moved[at[2]], sign*moved[at[3]]
		for i := range at {
			row := &b.bending[plane][i]
			s.Ends[at[i]] = planeSigns[plane][i] * (row[0]*v0 + row[1]*slope0 + row[2]*v1 + row[3]*slope1)
		}
	}
}

func (s *Solved) solveBar(component int, rigidity float64) {
	length, total, moment := s.beam.Length, 0.0, 0.0
	if len(s.action.Loads) > 0 {
		load := integrals(s.action.Loads, component, 0, length, true)
		total, moment = load[0], load[1]
	}
	s.Ends[component] = (rigidity*(s.moved[component]-s.moved[component+6]) - moment) / length
	s.Ends[component+6] = -s.Ends[component] - total
}

func (s *Solved) plane(i int) *plane {
	if !s.ready[i] {
		s.ready[i] = true
		s.planes[i].set(&s.beam.Properties, i, &s.action).move(inPlane(&s.moved, i))
	}
	return &s.planes[i]
}

// Forces returns P, V2, V3, T, M2 and M3 on the +1 face of a cut at x, along the
// undeformed axes. A concentrated force at x has acted when past is set.
func (s *Solved) Forces(x float64, past bool) (f [6]float64) {
	if e := &s.Ends; len(s.action.Loads) == 0 && s.action.Pieces == 0 {
		return [6]float64{-e[0], -e[1], -e[2], -e[3], e[4] + (e[2]+s.Chord[1])*x, -e[5] + (e[1]+s.Chord[0])*x}
	}
	f[axial] = -s.Ends[axial] - integrals(s.action.Loads, axial, 0, x, past)[0]
	f[twist] = -s.Ends[twist] - integrals(s.action.Loads, twist, 0, x, past)[0]
	for plane := range 2 {
		start, load := inPlane(&s.Ends, plane), integrals(s.action.Loads, across2+plane, 0, x, past)
		f[across2+plane] = -start[0] - load[0]
		f[5-plane] = -start[1] + (start[0]+s.Chord[plane])*x + load[1]
		if s.action.Pieces > 0 {
			f[5-plane] += s.plane(plane).secondOrderMoment(x)
		}
	}
	return f
}

// Displacement returns how far the point at x has moved along axes 1, 2 and 3.
func (s *Solved) Displacement(x float64) [3]float64 {
	stretch := -s.Ends[axial]*x - integrals(s.action.Loads, axial, 0, x, true)[1]
	return [3]float64{s.moved[axial] + stretch/s.beam.EA, s.plane(0).deflection(x), s.plane(1).deflection(x)}
}

func times(k *[4][4]float64, v [4]float64) (product [4]float64) {
	for i := range product {
		product[i] = k[i][0]*v[0] + k[i][1]*v[1] + k[i][2]*v[2] + k[i][3]*v[3]
	}
	return product
}
