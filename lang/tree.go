package lang

import "github.com/portico-lang/portico/lang/units"

// A File is the syntax tree of a source.
type File struct {
	Source     *Source
	Statements []Statement
}

// A Node is anything that has a place in a source.
type Node interface{ Place() Span }

// A Statement is one of *Units, *Import, *Declaration, *For, *Output and *Bare.
type Statement interface {
	Node
	statement()
}

// An Expr is a node that has a value.
type Expr interface {
	Node
	expr()
}

// The statements.
type (
	// Units is `units mks`.
	Units struct {
		Span
		System *Name
	}
	// Import is `import nec15`, or `import "path" as name` when Path is set.
	Import struct {
		Span
		Path *String
		Name *Name
	}
	// Declaration gives a name to a value. Keyword is let, param, material,
	// section, code, export, fn or frame.
	Declaration struct {
		Span
		Keyword string
		Name    *Name
		Value   Expr
		Doc     *Doc
	}
	// For is `for name in list { … }`.
	For struct {
		Span
		Name *Name
		List Expr
		Body *Block
	}
	// Output is a statement that adds to the document. Keyword is check, show or note.
	Output struct {
		Span
		Keyword string
		Value   Expr
		Label   Expr // or nil
	}
	// Bare is an expression that stands as a statement.
	Bare struct {
		Span
		Value Expr
	}
)

// The expressions.
type (
	// Invalid stands where an expression could not be read.
	Invalid struct{ Span }
	// Number is a literal number, as written, and its unit or nil.
	Number struct {
		Span
		Value float64
		Unit  *units.Unit
	}
	// Constant is `true`, `false` or `none`.
	Constant struct {
		Span
		Word string
	}
	// String is Texts[0], Values[0], Texts[1] and so on, ending in a text.
	String struct {
		Span
		Texts  []string
		Values []Expr
	}
	// Name is a normalized identifier.
	Name struct {
		Span
		Text string
	}
	// List is `[a, ...b]`.
	List struct {
		Span
		Items []Item
	}
	// Comprehension is `[value for name in list if condition]`.
	Comprehension struct {
		Span
		Value   Expr
		Clauses []Clause
	}
	// Record is `{name: a, ...b}`.
	Record struct {
		Span
		Items []Item
	}
	// Paren is `(value)`.
	Paren struct {
		Span
		Value Expr
	}
	// Unary is `-value` or `not value`.
	Unary struct {
		Span
		Operator string
		Value    Expr
	}
	// Binary is `left operator right`.
	Binary struct {
		Span
		Operator    string
		Left, Right Expr
	}
	// As is `value as unit`.
	As struct {
		Span
		Value Expr
		Unit  *units.Unit
	}
	// Call is `function(a, name: b)`.
	Call struct {
		Span
		Function  Expr
		Arguments []Item
	}
	// Index is `value[index]`.
	Index struct {
		Span
		Value, Index Expr
	}
	// Field is `value.name`.
	Field struct {
		Span
		Value Expr
		Name  *Name
	}
	// If is `if condition { … } else …`. Else is nil, a *Block or an *If.
	If struct {
		Span
		Condition Expr
		Then      *Block
		Else      Expr
	}
	// Block is statements in braces.
	Block struct {
		Span
		Statements []Statement
	}
	// Function is `fn(parameters) -> Result body`. Result may be nil.
	Function struct {
		Span
		Parameters []Parameter
		Result     *Type
		Body       Expr
	}
	// Frame is the body of a `frame` statement.
	Frame struct {
		Span
		Body *Block
	}
)

// An Item is an element of a list, a field of a record or an argument of a call.
type Item struct {
	Name   *Name // or nil
	Spread bool
	Value  Expr
}

// A Clause of a comprehension is `for Name in Value`, or `if Value` when Name is nil.
type Clause struct {
	Name  *Name
	Value Expr
}

// A Parameter is `name: Type = default`. Type and Default may be nil.
type Parameter struct {
	Name    *Name
	Type    *Type
	Default Expr
}

// A Type is an annotation: a Name, a list of Element, or else one of several Choices.
type Type struct {
	Span
	Name    string
	Element *Type
	Choices []*Type
}

// A Doc is the `##` comment above a declaration.
type Doc struct {
	English, Spanish string
	Clause           string // the text in square brackets that ends the English part
}

func (*Units) statement()       {}
func (*Import) statement()      {}
func (*Declaration) statement() {}
func (*For) statement()         {}
func (*Output) statement()      {}
func (*Bare) statement()        {}

func (*Invalid) expr()       {}
func (*Number) expr()        {}
func (*Constant) expr()      {}
func (*String) expr()        {}
func (*Name) expr()          {}
func (*List) expr()          {}
func (*Comprehension) expr() {}
func (*Record) expr()        {}
func (*Paren) expr()         {}
func (*Unary) expr()         {}
func (*Binary) expr()        {}
func (*As) expr()            {}
func (*Call) expr()          {}
func (*Index) expr()         {}
func (*Field) expr()         {}
func (*If) expr()            {}
func (*Block) expr()         {}
func (*Function) expr()      {}
func (*Frame) expr()         {}
