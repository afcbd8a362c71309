package document

import (
	"context"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// A Vector is a place or a direction in a scene, in meters, with Z up.
type Vector = [3]float64

// A Scene is one model in three dimensions, with what was found of it. Its
// functions work out results when a viewer asks, and may be called after the run.
type Scene struct {
	Name   string
	Of     string  // the first result that led to it, as the script calls that
	Blocks []Block // the headings, tables, notes and drawings that describe it
	Checks []*Check
	// Ratios has the ratio that a design gives each member. It leaves out rules of detailing that pass.
	Ratios map[Part]float64

	Joints   []Vector
	Profiles []Profile
	Members  []SceneMember
	Faces    []Face
	Supports []SceneSupport
	Cuts     []Cut
	Loads    []LoadSet
	States   []State

	// Facts list what the model is and what was found of it, for comparing it with another.
	Facts []func() []Fact
}

// A Part is a member or a face. A beam and the wall under it may have one name, but not one statement.
type Part struct {
	Name string
	Span lang.Span
}

// A Profile is the outline of a cross-section about the member's axis: X along axis 3, and Y along axis 2.
type Profile struct {
	Name    string
	Outline []Point // empty when the section has no shape
}

// A SceneMember is a profile drawn out between two joints.
type SceneMember struct {
	Name    string
	Joints  [2]int
	Up      Vector // its axis 2
	Profile int
	Pen     Pen
	Span    lang.Span // the statement that made it
}

// A Face is a flat piece of a wall or a floor. Each corner moves with a joint.
type Face struct {
	Name    string
	Corners []Vector
	Joints  []int
	Pen     Pen
	Span    lang.Span
}

// A SceneSupport ties a joint to the ground.
type SceneSupport struct {
	Joint int
	Fixed bool // against turning too
}

// A Cut is a plane worth looking at: a level, or a grid line.
type Cut struct {
	Name string
	Axis int // the one that it is square to
	At   float64
}

// A LoadSet is the loads of one case.
type LoadSet struct {
	Name   string
	Arrows func() []Arrow
}

// An Arrow is a load at a point, or along the line between two.
type Arrow struct {
	From, To   Vector
	Start, End Vector // the load at each, in Unit
	Unit       *units.Unit
	Turns      bool // it is a moment about its direction
}

// A State is one result of a model: a response, a mode, or a sequence of steps.
type State struct {
	Label      Label
	Remark     Label   // what a viewer must know to read it rightly
	Oscillates bool    // it is a shape without a size, which swings to and fro
	Steps      []Label // empty when it has just one
	// Motion gives the shape at a step, counted from 0. Unit is that in which to display it.
	Motion func(ctx context.Context, step int) (*Motion, error)
	Unit   *units.Unit
	Marks  []Label // the names of the levels of its marks, mildest first

	// Diagram gives one of the Forces along every member, and Details the results of one
	// member or face, by name. Both are nil in a state that has no forces.
	Forces  []Force
	Diagram func(ctx context.Context, force int) ([][]Ordinate, error)
	Details func(name string, isFace bool) *Table
}

// A Motion is how far the scene has moved.
type Motion struct {
	Joints  []Vector
	Members [][]Vector // at even stations from start to end; nil keeps members straight
	Marks   []Mark
}

// A Mark is an event at a place in a member, such as a hinge.
type Mark struct {
	Member   int
	Fraction float64
	Level    int
}

// A Force is something that can be drawn along members.
type Force struct {
	Name string
	Unit *units.Unit
	// Toward is where a positive value is drawn, with X along axis 3 and Y along axis 2.
	Toward Point
}

// An Ordinate is the least and the greatest value of a force at a fraction of a member's length, in its Unit.
type Ordinate struct{ Fraction, Low, High float64 }

// A Given is a value that a script states at its top level, rather than works out.
type Given struct {
	Keyword, Name string
	Doc           Label
	Datum         Datum
	Span          lang.Span // of its expression
	Set           bool      // from outside the script
}

// A Fact is one property of one thing, such as the section of the column B2/3.
type Fact struct {
	Thing    Label // its kind: "column"
	Name     string
	Property Label
	Value    Datum
	Found    bool // it is a result, and no part of the model
}
