package section

import (
	"cmp"
	"math"
)

// A Shape is the outline of a section, as scripts name it.
type Shape string

// The shapes.
const (
	RectShape    Shape = "rect"
	CircleShape  Shape = "circle"
	TeeShape     Shape = "tee"
	IShape       Shape = "i_shape"
	BoxShape     Shape = "box"
	PipeShape    Shape = "pipe"
	GeneralShape Shape = "general"
)

// A Section is a member's cross-section. Its depth lies along axis 2 and its
// width along axis 3, and the member's axis passes through its centroid.
type Section struct {
	Name     string
	Shape    Shape
	Material *Material
	// Width and Depth are overall, and zero in a general section. Flange and Web are thicknesses.
	Width, Depth, Flange, Web float64
	Mill                      Mill

	A, I33, I22, J float64
	As2, As3       float64 // shear areas; zero for no shear deformation

	Reinforcement *Reinforcement // nil when the bars are not given
	// Ends, where not nil, are the same outline with the bars at a member's start and end.
	Ends [2]*Section
	// Hinge, when not nil, replaces the hinges that the bars or the shape would give.
	Hinge *Hinge
}

// Extent returns the section's size along the direction with these components on axes 2 and 3.
func (s *Section) Extent(along2, along3 float64) float64 {
	if s.Shape == CircleShape || s.Shape == PipeShape {
		return s.Depth * math.Hypot(along2, along3)
	}
	return s.Depth*math.Abs(along2) + s.Width*math.Abs(along3)
}

// Weight returns the weight per length.
func (s *Section) Weight() float64 { return cmp.Or(s.Mill.SoldArea, s.A) * s.Material.Weight }

// rectTorsion is Roark's torsion constant of a solid rectangle.
func rectTorsion(b, h float64) float64 {
	long, short := max(b, h), min(b, h)
	ratio := short / long
	return long * short * short * short * (1.0/3 - 0.21*ratio*(1-math.Pow(ratio, 4)/12))
}

func rectInertia(b, h float64) float64 { return b * h * h * h / 12 }

// Rect returns a solid rectangle.
func Rect(b, h float64, m *Material) *Section {
	return &Section{
		Shape: RectShape, Material: m, Width: b, Depth: h,
		A: b * h, I33: rectInertia(b, h), I22: rectInertia(h, b), J: rectTorsion(b, h), As2: b * h / 1.2, As3: b * h / 1.2,
	}
}

// Circle returns a solid circle.
func Circle(d float64, m *Material) *Section {
	a, i := math.Pi*d*d/4, math.Pi*math.Pow(d, 4)/64
	return &Section{Shape: CircleShape, Material: m, Width: d, Depth: d, A: a, I33: i, I22: i, J: 2 * i, As2: 0.9 * a, As3: 0.9 * a}
}

// Pipe returns a round tube of outer diameter d. Its shear area comes from the energy of the
// elementary shear stress, which gives 0.9·A when solid and A/2 when thin.
func Pipe(d, t float64, m *Material) *Section {
	outer, inner := Circle(d, m), Circle(d-2*t, m)
	a, i, hollow := outer.A-inner.A, outer.I33-inner.I33, math.Pow((d-2*t)/d, 2)
	shear := a * 0.9 / (1 + 3.2*hollow/((1+hollow)*(1+hollow)))
	return &Section{Shape: PipeShape, Material: m, Width: d, Depth: d, Flange: t, Web: t, A: a, I33: i, I22: i, J: 2 * i, As2: shear, As3: shear}
}

// Tee returns a T whose flange is on the +2 face.
func Tee(b, h, flange, web float64, m *Material) *Section {
	stem := h - flange
	flangeArea, stemArea := b*flange, web*stem
	a := flangeArea + stemArea
	return &Section{
		Shape: TeeShape, Material: m, Width: b, Depth: h, Flange: flange, Web: web, A: a,
		I33: rectInertia(b, flange) + rectInertia(web, stem) + flangeArea*stemArea/a*h*h/4,
		I22: rectInertia(flange, b) + rectInertia(stem, web),
		// Either split into rectangles gives a lower bound.
		J:   max(rectTorsion(b, flange)+rectTorsion(web, stem), rectTorsion(web, h)+2*rectTorsion((b-web)/2, flange)),
		As2: web * h, As3: flangeArea / 1.2,
	}
}

// I returns a doubly symmetric I of plates, without fillets.
func I(b, h, flange, web float64, m *Material) *Section {
	clear := h - 2*flange
	return &Section{
		Shape: IShape, Material: m, Width: b, Depth: h, Flange: flange, Web: web, A: 2*b*flange + web*clear,
		I33: rectInertia(b, h) - rectInertia(b-web, clear),
		I22: 2*rectInertia(flange, b) + rectInertia(clear, web),
		J:   2*rectTorsion(b, flange) + rectTorsion(web, clear),
		As2: web * h, As3: 2 * b * flange / 1.2,
	}
}

// Box returns a rectangular tube with square corners. Its torsion constant is Bredt's.
func Box(b, h, flange, web float64, m *Material) *Section {
	innerB, innerH, midB, midH := b-2*web, h-2*flange, b-web, h-flange
	return &Section{
		Shape: BoxShape, Material: m, Width: b, Depth: h, Flange: flange, Web: web, A: b*h - innerB*innerH,
		I33: rectInertia(b, h) - rectInertia(innerB, innerH),
		I22: rectInertia(h, b) - rectInertia(innerH, innerB),
		J:   2 * midB * midB * midH * midH / (midB/flange + midH/web),
		As2: 2 * web * h, As3: 2 * flange * b,
	}
}
