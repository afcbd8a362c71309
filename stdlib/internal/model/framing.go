package model

// Modifiers scale a member's stiffness and weight in analysis. Its section, and so its
// strength, stays as it is.
type Modifiers struct{ A, As2, As3, J, I22, I33, Weight float64 }

// Unmodified changes nothing.
var Unmodified = Modifiers{1, 1, 1, 1, 1, 1, 1}

// Factors returns the modifiers, which are all 1 where the part gave none.
func (f *Framing) Factors() Modifiers {
	if f.Modifiers == nil {
		return Unmodified
	}
	return *f.Modifiers
}

// A Release frees single moments at one end of a member. M2 and M3 together are Pinned instead.
type Release struct{ T, M2, M3 bool }

// RigidEnds are a member's own rigid zones, in place of the frame's.
type RigidEnds struct {
	Share   float64    // of the length inside each joint
	Lengths [2]float64 // added to that
}

// A WeighedLength says how much of a member weighs.
type WeighedLength string

// The lengths. Left unsaid, a grid beam weighs its clear length and any other member its full length.
const (
	ClearLength WeighedLength = "clear"
	FullLength  WeighedLength = "full"
)
