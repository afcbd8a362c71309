package document

// A Drawing is flat shapes to scale, such as a plan or a cross-section. Coordinates
// are in meters, with Y up. Later shapes cover earlier ones. A renderer picks the
// scale and the size of the lettering, and sets small drawings side by side.
type Drawing struct {
	Title   Label
	Caption Label // a few words under the drawing, such as its bars and hoops
	Shapes  []Shape
}

// A Point is a place in a drawing.
type Point struct{ X, Y float64 }

// A Shape is one thing in a drawing. Its Form says which fields count.
type Shape struct {
	Form   Form
	Pen    Pen
	Points []Point
	Radius float64 // of a Circle
	Width  float64 // of a line, to scale, as of a bar seen from the side; 0 leaves it to the pen. Lettering along a line stays clear of it
	Text   Label
	// Side is where a Lettering, Bubble or Dimension stands from its points, and Tier
	// how many lines of text farther out, since only the renderer knows their size.
	Side Side
	Tier int
}

// Form is the geometry of a shape.
type Form int

// The forms.
const (
	Polyline Form = iota
	Polygon
	Circle    // about one point
	Lettering // Text at one point; or along the line between two, and left out if it is longer
	Dimension // between two points; when Text is empty, the run writes their distance there
	Bubble    // Text in a ring at one point, as at the end of a grid line
)

// Side is a direction on the page. Along a line that runs up the page, Above is its left.
type Side int

// The sides.
const (
	Centered Side = iota
	Above
	Below
	Left
	Right
	Corner // below and to the right; lettering there is left out where it would cover other lettering
)

// Pen is what a shape stands for. A renderer picks its colors and weights.
type Pen int

// The pens.
const (
	Outline  Pen = iota // a plain line, never filled
	Concrete            // cut or seen
	Steel               // a cut steel shape
	Bar
	Hoop
	GridLine
	Member // a beam or brace, as a line
	Post   // a column: cut in a plan, or as a line
	Wall
	Floor
	Support
	Void // covers what is under it, as the inside of a tube
)
