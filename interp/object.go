package interp

import (
	"strings"
	"sync"

	"github.com/portico-lang/portico/interp/document"
)

// A Class describes a kind of value that a library makes, such as a section.
type Class struct {
	Name    string         // the type, in annotations: "Section"
	Words   string         // in messages: "a section"
	Title   document.Label // heads it in a report
	Doc     string
	Part    bool // it may stand as a statement in a frame
	Fields  []Field
	Methods []*Builtin
	// Show returns the tables, plots, checks and labels (as notes) that `show`
	// prints. When it is nil, `show` prints the fields.
	Show func(c *Call) ([]Value, error)
	// Depict, when not nil, adds the object to its model's scene, which it gets from Call.Scene and
	// returns. It runs under Options.Describe alone, with what the script calls the object. Data must be a pointer.
	Depict func(c *Call, name string) (*document.Scene, error)
	// Supplements follow the object in Result.Detailed, unless the script shows a result with the same title.
	Supplements []Supplement
	// ShownByCheck makes `check` show an object that the script has not shown, since its checks mean little alone.
	ShownByCheck bool
	// Operate, when not nil, gives the arithmetic of objects of this class. It
	// returns nil for operands that it does not take. A negation is -1 * value.
	Operate func(c *Call, operator string, left, right Value) (Value, error)
}

// A Supplement is what a report says of an object and a terminal does not, such as its drawings.
type Supplement struct {
	Title document.Label
	Show  func(c *Call) ([]Value, error)
}

// A Field is a value of an object, found when a script first asks for it. The
// field named "checks" is what `check` takes from the object.
type Field struct {
	Name string
	Doc  string
	Get  func(c *Call) (Value, error)
	// Bulky fields are left out when the object is shown or exported as a whole.
	Bulky bool
}

// An Object is a value of a library's class.
type Object struct {
	Class *Class
	Name  string // given by a `material`, `section` or `frame` statement
	Data  any

	mutex  sync.Mutex
	fields []Value
}

// New returns an object of the class.
func (c *Class) New(data any) *Object { return &Object{Class: c, Data: data} }

// Kind implements Value.
func (o *Object) Kind() string {
	if o.Class.Words == "" {
		return "a " + strings.ToLower(o.Class.Name)
	}
	return o.Class.Words
}

// field returns nil when the class has no such field or method.
func (o *Object) field(c *Call, name string) (Value, error) {
	for i := range o.Class.Fields {
		if o.Class.Fields[i].Name == name {
			return o.get(c, i)
		}
	}
	for _, m := range o.Class.Methods {
		if m.Name == name {
			return &method{m, o}, nil
		}
	}
	return nil, nil
}

func (o *Object) get(c *Call, i int) (Value, error) {
	o.mutex.Lock()
	if o.fields == nil {
		o.fields = make([]Value, len(o.Class.Fields))
	}
	v := o.fields[i]
	o.mutex.Unlock()
	if v != nil {
		return v, nil
	}
	v, err := o.Class.Fields[i].Get(c.on(o))
	if err != nil {
		return nil, err
	}
	o.mutex.Lock()
	o.fields[i] = v
	o.mutex.Unlock()
	return v, nil
}

func (o *Object) fieldNames() []string {
	var names []string
	for _, f := range o.Class.Fields {
		names = append(names, f.Name)
	}
	for _, m := range o.Class.Methods {
		names = append(names, m.Name)
	}
	return names
}

// record returns the fields that are not bulky.
func (o *Object) record(c *Call) (*Record, error) {
	r := &Record{}
	for i, f := range o.Class.Fields {
		if f.Bulky {
			continue
		}
		v, err := o.get(c, i)
		if err != nil {
			return nil, err
		}
		r.keys, r.values = append(r.keys, f.Name), append(r.values, v)
	}
	return r, nil
}

type method struct {
	builtin  *Builtin
	receiver *Object
}

func (*method) Kind() string { return "a function" }
