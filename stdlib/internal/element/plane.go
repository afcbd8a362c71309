package element

// A plane is the bending of an element in one of its planes.
//
//	joint ══rigid══ ●──piece──●──piece──● ══rigid══ joint
//
// Each node has a displacement v and a rotation θ. With M = EI·θ′ and
// v′ = θ + V/GAs, a piece's stiffness and fixed-end forces are exact, so one piece
// serves a first-order analysis. For P-δ there are several, each with the
// geometric stiffness ∫ N·v′·v′ of its exact first-order shapes. The inner nodes and
// the rotations at hinges are eliminated; a pivot that is not positive there
// means that the element buckles even with its joints held.
type plane struct {
	*Properties
	hinged         [2]bool
	action         *Action
	component      int
	ei, compliance float64 // compliance is 1/GAs
	pieces         int
	piece          float64 // length
	elastic        [4][4]float64

	size   int
	matrix []float64 // size × size; the rows of eliminated unknowns stay as they were then
	fixed  []float64 // fixed-end forces, condensed likewise
	stable bool

	ends  [4]float64 // at the joints
	nodes []float64
}

func newPlane(p *Properties, index int, a *Action) *plane { return new(plane).set(p, index, a) }

// set starts over with another element, and keeps its memory.
func (pl *plane) set(p *Properties, index int, a *Action) *plane {
	storage := pl.fixed
	*pl = plane{Properties: p, action: a, component: across2 + index, ei: p.EI[index], pieces: max(1, a.Pieces)}
	pl.hinged = [2]bool{p.HingedIn(index, 0), p.HingedIn(index, 1)}
	if p.GAs[index] > 0 {
		pl.compliance = 1 / p.GAs[index]
	}
	pl.piece = (p.Length - p.Rigid[0] - p.Rigid[1]) / float64(pl.pieces)
	pl.elastic = timoshenko(pl.piece, pl.ei, pl.compliance)
	pl.size = 2 * (pl.pieces + 1)
	storage = append(storage[:0], make([]float64, pl.size*(pl.size+2))...)
	pl.fixed, pl.nodes, pl.matrix = storage[:pl.size], storage[pl.size:2*pl.size], storage[2*pl.size:]
	for i := range pl.pieces {
		pl.addPiece(i)
	}
	pl.stable = pl.eliminate()
	return pl
}

func timoshenko(l, ei, compliance float64) [4][4]float64 {
	phi := 12 * ei * compliance / (l * l)
	c := ei / (l * l * l * (1 + phi))
	a, b, near, far := 12*c, 6*l*c, (4+phi)*l*l*c, (2-phi)*l*l*c
	return [4][4]float64{{a, b, -a, b}, {b, near, -b, far}, {-a, -b, a, -b}, {b, far, -b, near}}
}

// node returns the distance to node i. The last is exact, so that a force there is not lost.
func (pl *plane) node(i int) float64 {
	if i == pl.pieces {
		return pl.Length - pl.Rigid[1]
	}
	return pl.Rigid[0] + float64(i)*pl.piece
}

func (pl *plane) load(from, x float64, closed bool) [4]float64 {
	return integrals(pl.action.Loads, pl.component, from, x, closed)
}

func (pl *plane) tension(x float64) float64 {
	return pl.action.Tension - integrals(pl.action.Loads, axial, 0, x, true)[0]
}

// fixedEnds returns the forces that hold both ends of piece i still under its loads.
func (pl *plane) fixedEnds(i int) [4]float64 {
	l, q, shear := pl.piece, pl.load(pl.node(i), pl.node(i+1), false), pl.ei*pl.compliance
	force := (q[3] - q[2]*l/2 - shear*q[1]) / (l*l*l/12 + shear*l)
	moment := force*l/2 + q[2]/l
	return [4]float64{force, moment, -force - q[0], -moment + force*l + q[1]}
}

// shape returns v and v′ at s along a piece that starts with the given displacement,
// rotation, force and moment, and carries the load integrals q up to there.
func (pl *plane) shape(v, rotation, force, moment, s float64, q [4]float64) (deflection, slope float64) {
	deflection = v + rotation*s + (-moment*s*s/2+force*s*s*s/6+q[3])/pl.ei - pl.compliance*(force*s+q[1])
	slope = rotation + (-moment*s+force*s*s/2+q[2])/pl.ei - pl.compliance*(force+q[0])
	return deflection, slope
}

func (pl *plane) addPiece(i int) {
	k, fixed := pl.elastic, pl.fixedEnds(i)
	for g := 0; g < len(gaussPoints) && pl.action.Pieces > 0; g++ {
		s := gaussPoints[g] * pl.piece
		var slopes, unit [4]float64
		for j := range slopes {
			unit[j] = 1
			_, slopes[j] = pl.shape(unit[0], unit[1], pl.elastic[0][j], pl.elastic[1][j], s, [4]float64{})
			unit[j] = 0
		}
		_, loadSlope := pl.shape(0, 0, fixed[0], fixed[1], s, pl.load(pl.node(i), pl.node(i)+s, true))
		weight := gaussWeights[g] * pl.piece * pl.tension(pl.node(i)+s)
		for r := range k {
			pl.fixed[2*i+r] += weight * slopes[r] * loadSlope
			for c := range k {
				k[r][c] += weight * slopes[r] * slopes[c]
			}
		}
	}
	for r := range k {
		pl.fixed[2*i+r] += fixed[r]
		for c := range k {
			pl.matrix[(2*i+r)*pl.size+2*i+c] += k[r][c]
		}
	}
}

func (pl *plane) inner(unknown int) bool {
	return unknown > 1 && unknown < pl.size-2 || unknown == 1 && pl.hinged[0] || unknown == pl.size-1 && pl.hinged[1]
}

// remains reports whether unknown j is still in the equations when i is eliminated.
func (pl *plane) remains(j, i int) bool { return j > i || !pl.inner(j) }

func (pl *plane) eliminate() (stable bool) {
	n := pl.size
	for i := range n {
		if !pl.inner(i) {
			continue
		}
		row := pl.matrix[i*n : (i+1)*n]
		if row[i] <= 0 {
			return false
		}
		for j := range n {
			if row[j] == 0 || !pl.remains(j, i) {
				continue
			}
			factor := row[j] / row[i]
			pl.fixed[j] -= factor * pl.fixed[i]
			for c := range n {
				pl.matrix[j*n+c] -= factor * row[c]
			}
		}
	}
	return true
}

// outer lists the unknowns of the first and last node.
func (pl *plane) outer() [4]int { return [4]int{0, 1, pl.size - 2, pl.size - 1} }

// armTension returns ∫ N dx over a rigid end.
func (pl *plane) armTension(end int) float64 {
	if pl.action.Pieces == 0 {
		return 0
	}
	return pl.Rigid[end] * pl.tension([2]float64{pl.Rigid[0] / 2, pl.Length - pl.Rigid[1]/2}[end])
}

// stiffness returns the matrix between the joints.
func (pl *plane) stiffness() (k [4][4]float64) {
	if pl.hinged[0] && pl.hinged[1] && pl.action.Pieces == 0 {
		return k // exactly, where elimination would leave round-off that could hide a mechanism
	}
	for r, row := range pl.outer() {
		for c, column := range pl.outer() {
			if !pl.inner(row) && !pl.inner(column) {
				k[r][c] = pl.matrix[row*pl.size+column]
			}
		}
	}
	for r := range k {
		k[r] = pl.toJoints(k[r])
	}
	for c := range k {
		k[1][c] += pl.Rigid[0] * k[0][c]
		k[3][c] -= pl.Rigid[1] * k[2][c]
	}
	k[1][1] += pl.armTension(0)
	k[3][3] += pl.armTension(1)
	return k
}

// toJoints carries forces from the faces of the rigid ends to the joints.
func (pl *plane) toJoints(f [4]float64) [4]float64 {
	return [4]float64{f[0], f[1] + pl.Rigid[0]*f[0], f[2], f[3] - pl.Rigid[1]*f[2]}
}

// move places the joints, and finds the nodes between them.
func (pl *plane) move(ends [4]float64) {
	n := pl.size
	pl.ends = ends
	pl.nodes[0], pl.nodes[1] = ends[0]+pl.Rigid[0]*ends[1], ends[1]
	pl.nodes[n-2], pl.nodes[n-1] = ends[2]-pl.Rigid[1]*ends[3], ends[3]
	for i := n - 1; i > 0; i-- {
		if !pl.inner(i) {
			continue
		}
		sum := pl.fixed[i]
		for j, k := range pl.matrix[i*n : (i+1)*n] {
			if pl.remains(j, i) {
				sum += k * pl.nodes[j]
			}
		}
		pl.nodes[i] = -sum / pl.matrix[i*n+i]
	}
}

// endForces returns what the joints apply, after move.
func (pl *plane) endForces() [4]float64 {
	var fixed [4]float64
	for i, unknown := range pl.outer() {
		if !pl.inner(unknown) {
			fixed[i] = pl.fixed[unknown]
		}
	}
	fixed = pl.toJoints(fixed)
	first, last := pl.load(0, pl.Rigid[0], false), pl.load(pl.node(pl.pieces), pl.Length, true)
	k := pl.stiffness()
	f := times(&k, pl.ends)
	return [4]float64{
		f[0] + fixed[0] - first[0], f[1] + fixed[1] - (first[0]*pl.Rigid[0] - first[1]),
		f[2] + fixed[2] - last[0], f[3] + fixed[3] + last[1],
	}
}

// along returns v and v′ at x, after move.
func (pl *plane) along(x float64) (deflection, slope float64) {
	if x < pl.Rigid[0] {
		return pl.ends[0] + x*pl.ends[1], pl.ends[1]
	} else if x > pl.node(pl.pieces) {
		return pl.ends[2] - (pl.Length-x)*pl.ends[3], pl.ends[3]
	}
	i := min(pl.pieces-1, int((x-pl.Rigid[0])/pl.piece))
	nodes, fixed := [4]float64(pl.nodes[2*i:]), pl.fixedEnds(i)
	f := times(&pl.elastic, nodes)
	return pl.shape(nodes[0], nodes[1], f[0]+fixed[0], f[1]+fixed[1], x-pl.node(i), pl.load(pl.node(i), x, true))
}

func (pl *plane) deflection(x float64) float64 {
	v, _ := pl.along(x)
	return v
}

// secondOrderMoment returns ∫ N·v′ from the start to x.
func (pl *plane) secondOrderMoment(x float64) (moment float64) {
	from := 0.0
	for i := 0; from < x; i++ {
		to := x
		if i <= pl.pieces {
			to = min(x, pl.node(i))
		}
		for g := 0; g < len(gaussPoints) && to > from; g++ {
			s := from + gaussPoints[g]*(to-from)
			_, slope := pl.along(s)
			moment += gaussWeights[g] * (to - from) * pl.tension(s) * slope
		}
		from = to
	}
	return moment
}
