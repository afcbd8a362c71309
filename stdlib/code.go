package stdlib

import "github.com/portico-lang/portico/interp"

// A provisions reads a record that Portico source made: a code, or what one of its functions
// returned. After the first error every read gives a zero value, so callers check err once.
type provisions struct {
	c       *call
	record  *interp.Record
	subject string
	err     *error
}

// codeOf opens a code, which must be of a kind.
func codeOf(c *call, parameter string, v value, kind string) (provisions, error) {
	record := v.(*interp.Record)
	if record.Get("kind") != interp.String(kind) {
		return provisions{}, c.Errorf(parameter, "this must be a %s code, but %s is of kind %s", kind, c.Format(v), c.Format(record.Get("kind")))
	}
	return provisions{c, record, "the code", new(error)}, nil
}

func (p provisions) fail(err error) {
	if *p.err == nil {
		*p.err = err
	}
}

func (p provisions) has(name string) bool {
	return p.record != nil && p.record.Get(name) != nil && p.record.Get(name) != interp.None{}
}

func (p provisions) expect(subject, annotation string, v value) value {
	fit, err := p.c.Expect("", subject, annotation, v)
	p.fail(err)
	return fit
}

// expectOf words its subject only for an error, since a design reads many thousands of fields.
func (p provisions) expectOf(before, name, after, annotation string, v value) value {
	if fit, err := p.c.Expect("", "", annotation, v); err == nil {
		return fit
	}
	return p.expect(before+name+"` of "+p.subject+after, annotation, v)
}

// get returns a field of a type, or nil after an error.
func (p provisions) get(name, annotation string) value {
	if *p.err != nil {
		return nil
	} else if !p.has(name) {
		p.fail(p.c.Errorf("", "%s has no `%s`", p.subject, name).WithHelp("SPEC.md lists the fields of a code"))
		return nil
	}
	return p.expectOf("`", name, "", annotation, p.record.Get(name))
}

func (p provisions) float(name, annotation string) float64 { return floatIn(p.get(name, annotation)) }

func floatIn(v value) float64 {
	q, _ := v.(interp.Quantity)
	return q.SI
}

func itemsIn(v value) []value {
	if list, ok := v.(*interp.List); ok {
		return list.Items
	}
	return nil
}

func floatsIn(items []value) []float64 {
	numbers := make([]float64, len(items))
	for i, item := range items {
		numbers[i] = floatIn(item)
	}
	return numbers
}

func (p provisions) text(name string) string {
	s, _ := p.get(name, "String").(interp.String)
	return string(s)
}

// perStory returns n values of a type from a list of n, or from one that stands for all.
func (p provisions) perStory(subject, annotation string, v value, n int) []value {
	items := make([]value, n)
	if v != nil {
		v = p.expect(subject, annotation+" | ["+annotation+"]", v)
	}
	list, isList := v.(*interp.List)
	if isList && len(list.Items) != n {
		p.fail(p.c.Errorf("", "%s must have a value for each of the %d stories, but it has %d", subject, n, len(list.Items)))
	}
	for i := range items {
		switch {
		case *p.err != nil:
			items[i] = interp.Zero
		case isList:
			items[i] = p.c.Item(list, i)
		default:
			items[i] = v
		}
	}
	return items
}

func (p provisions) stories(name, annotation string, n int) []value {
	return p.perStory("`"+name+"` of "+p.subject, annotation, p.get(name, "Any"), n)
}

// invoke calls a function of the code, which must give a value of a type.
func (p provisions) invoke(name, annotation string, arguments ...value) value {
	function := p.get(name, "Function")
	if function == nil {
		return nil
	}
	v, err := p.c.Invoke(function, arguments...)
	if p.fail(err); err != nil {
		return nil
	}
	return p.expectOf("what `", name, " gives", annotation, v)
}

// open calls a function of the code that gives a record.
func (p provisions) open(name string, arguments ...value) provisions {
	return p.inner("what `"+name+"` of "+p.subject+" gives", p.invoke(name, "Record", arguments...))
}

func (p provisions) inner(subject string, v value) provisions {
	p.record, _ = v.(*interp.Record)
	p.subject = subject
	return p
}

// facts is a record under construction, for a code's functions to read.
type facts struct {
	keys   []string
	values []value
}

func (f *facts) set(key string, v value) {
	for i := range f.keys {
		if f.keys[i] == key {
			f.values[i] = v
			return
		}
	}
	f.keys, f.values = append(f.keys, key), append(f.values, v)
}

func (f *facts) record() *interp.Record {
	return interp.NewRecord(append([]string(nil), f.keys...), append([]value(nil), f.values...)...)
}
