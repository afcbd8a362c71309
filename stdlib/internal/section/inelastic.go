package section

// A Curve is a material's law of stress and strain in nonlinear analysis, as scripts name it.
type Curve string

// The curves.
const (
	Mander         Curve = "mander"
	ChangMander    Curve = "chang_mander"
	KentPark       Curve = "kent_park"
	MenegottoPinto Curve = "menegotto_pinto"
	Park           Curve = "park"
)

// Inelastic is what a material does past its elastic range. A zero strain stands for the usual one.
type Inelastic struct {
	Curve                      Curve
	PeakStrain, UltimateStrain float64
	Hardening, R0              float64
}

// A Backbone is a hinge's path past yield, and its limits, in plastic rotations. What never comes is +Inf.
type Backbone struct {
	A, B, C float64    // strength drops at A to the share C of that at yield, and is lost at B
	Limits  [3]float64 // immediate occupancy, life safety and collapse prevention
	// Hardening is the member's slope after yield over its elastic one, and Gain the
	// share by which the moment has grown at A. Both add.
	Hardening, Gain float64
}

// A Hinge is given by the user, for both ends and both axes.
type Hinge struct {
	Backbone
	Moment float64
}
