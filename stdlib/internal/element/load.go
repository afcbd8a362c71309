package element

// The components of a load, and of the forces that resist it.
const (
	axial   = 0
	across2 = 1
	twist   = 3
)

// A Load acts on a stretch of a member, along its axes 1, 2 and 3 and about axis 1.
// It varies linearly from Start to End, per length. When From equals To it is
// the concentrated force Start.
type Load struct {
	From, To   float64
	Start, End [4]float64
}

// Concentrated reports whether the load acts at a point.
func (l *Load) Concentrated() bool { return l.From == l.To }

func (l *Load) at(x float64, component int) float64 {
	return l.Start[component] + (l.End[component]-l.Start[component])*(x-l.From)/(l.To-l.From)
}

// Clip appends to dst the parts of the loads between from and to, measured from
// from and multiplied by factor. A force at to is taken only when closed is set.
func Clip(dst, loads []Load, from, to float64, closed bool, factor float64) []Load {
	for i := range loads {
		l := &loads[i]
		start, end := max(l.From, from), min(l.To, to)
		part := Load{From: start - from, To: end - from}
		switch {
		case l.Concentrated() && start == end && (l.From < to || closed):
			for k := range part.Start {
				part.Start[k] = factor * l.Start[k]
			}
		case part.From < part.To:
			for k := range part.Start {
				part.Start[k], part.End[k] = factor*l.at(start, k), factor*l.at(end, k)
			}
		default:
			continue
		}
		dst = append(dst, part)
	}
	return dst
}

// Three Gauss points on [0, 1], exact up to the fifth degree.
var (
	gaussPoints  = [3]float64{0.1127016653792583, 0.5, 0.8872983346207417}
	gaussWeights = [3]float64{5.0 / 18, 8.0 / 18, 5.0 / 18}
)

// Samples calls visit with concentrated forces that stand in exactly for one component of
// the load between from and to, in any integral against a polynomial up to the fourth degree.
func (l *Load) Samples(component int, from, to float64, visit func(x, force float64)) {
	start, end := max(l.From, from), min(l.To, to)
	if l.Concentrated() && start == end {
		visit(start, l.Start[component])
	}
	for g := 0; g < len(gaussPoints) && start < end; g++ {
		x := start + gaussPoints[g]*(end-start)
		visit(x, gaussWeights[g]*(end-start)*l.at(x, component))
	}
}

// integrals returns ∫ q(s)·(x − s)^k / k! ds from from to x, for k = 0 to 3: the load's
// resultant, its moment about x, and the next two integrals, which give slope and
// deflection. A force at x counts only when closed is set.
func integrals(loads []Load, component int, from, x float64, closed bool) (sums [4]float64) {
	for i := range loads {
		l := &loads[i]
		if l.Start[component] == 0 && l.End[component] == 0 || l.From == x && !closed {
			continue
		}
		l.Samples(component, from, x, func(s, force float64) {
			arm := x - s
			sums[0] += force
			sums[1] += force * arm
			sums[2] += force * arm * arm / 2
			sums[3] += force * arm * arm * arm / 6
		})
	}
	return sums
}

func hasComponent(loads []Load, component int) bool {
	for i := range loads {
		if loads[i].Start[component] != 0 || loads[i].End[component] != 0 {
			return true
		}
	}
	return false
}
