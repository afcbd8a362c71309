package interp

import (
	"errors"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
)

// An action is a compiled statement.
type action func(*activation) error

func (c *compiler) statement(s lang.Statement, inFrame bool) action {
	c = c.in(mode{})
	switch s := s.(type) {
	case *lang.Declaration:
		return c.declaration(s)
	case *lang.For:
		loop, body := c.loop(s.Name, s.List), c.statements(s.Body.Statements, inFrame)
		return func(a *activation) error { return loop(a, func() error { return body(a) }) }
	case *lang.Output:
		return c.outputStatement(s)
	case *lang.Bare:
		return c.effect(s.Value, inFrame)
	}
	return func(*activation) error { return nil } // imports and units take effect before the run
}

// statements compiles a block. In a frame, a part that fails does not hide the errors of those after it.
func (c *compiler) statements(list []lang.Statement, inFrame bool) action {
	actions := make([]action, len(list))
	for i, s := range list {
		actions[i] = c.statement(s, inFrame)
	}
	return func(a *activation) error {
		var failures []error
		for i, act := range actions {
			err := act(a)
			if err == nil {
				continue
			}
			if _, declares := list[i].(*lang.Declaration); !inFrame || declares || endsRun(err) || a.calls > 1 {
				if failures == nil {
					return err
				}
				return errors.Join(append(failures, err)...)
			}
			failures = append(failures, err)
		}
		return errors.Join(failures...)
	}
}

func endsRun(err error) bool {
	var f *fatal
	return errors.As(err, &f) || isCancellation(err)
}

func (c *compiler) valueBlock(e *lang.Block) code {
	last := len(e.Statements) - 1
	value := c.expression(e.Statements[last].(*lang.Bare).Value)
	if last == 0 {
		return value
	}
	before := c.statements(e.Statements[:last], false)
	return func(a *activation) (Value, error) {
		outer := a.step
		a.step = nil // only the block's value is part of the formula around it
		err := before(a)
		if a.step = outer; err != nil {
			return nil, err
		}
		return value(a)
	}
}

// effect compiles an expression that stands as a statement.
func (c *compiler) effect(e lang.Expr, inFrame bool) action {
	switch e := e.(type) {
	case nil:
		return func(*activation) error { return nil }
	case *lang.Block:
		return c.statements(e.Statements, inFrame)
	case *lang.If:
		test, yes, no := c.test(e.Condition), c.effect(e.Then, inFrame), c.effect(e.Else, inFrame)
		return func(a *activation) error {
			holds, err := test(a)
			switch {
			case err != nil:
				return err
			case holds:
				return yes(a)
			}
			return no(a)
		}
	}
	value := c.operand(e)
	return func(a *activation) error {
		v, err := value(a)
		switch {
		case err != nil:
			return err
		case inFrame:
			return a.addParts(v, e.Place())
		case v != None{}:
			return resolve.Unused(e)
		}
		return nil
	}
}

func (a *activation) addParts(v Value, at lang.Span) error {
	_, err := a.eachLeaf(v, at, 0, func(v Value) (Value, error) {
		if part, ok := v.(*Object); ok && part.Class.Part {
			*a.parts = append(*a.parts, part)
			return v, tooLong(len(*a.parts), at)
		} else if v != (None{}) {
			return nil, lang.Errorf(at, "a frame is made of parts, but this is %s", a.describe(v)).
				WithHelp("name a value with `let`; parts come from `columns`, `beams`, `member` and the like")
		}
		return v, nil
	})
	return err
}

func (c *compiler) frame(e *lang.Frame, name string) code {
	body := c.statements(e.Body.Statements, true)
	head := e.Span
	head.End = head.Start + len(strings.TrimSpace(head.Source.Text[head.Start:e.Body.Start]))
	return func(a *activation) (Value, error) {
		var parts []*Object
		outer, step := a.parts, a.step
		a.parts, a.step = &parts, nil
		err := body(a)
		a.parts, a.step = outer, step
		if err != nil {
			return nil, err
		}
		if a.library.Frame == nil {
			return nil, lang.Errorf(head, "this library has no frames")
		}
		model, err := a.library.Frame(&Call{thread: a.thread, at: head, receiver: &Object{Name: name}}, parts)
		if err != nil {
			return nil, located(err, head)
		}
		model.Name = name
		return model, nil
	}
}

func (c *compiler) declaration(s *lang.Declaration) action {
	value := c.declaredValue(s)
	binding := c.module.Bindings[s.Name]
	store := func(a *activation, v Value) { a.slots[binding.Index] = v }
	if binding.Scope == resolve.Global {
		slot := &c.program.globals[c.module][binding.Index]
		store = func(_ *activation, v Value) { *slot = v }
	}
	// A standard module's code outlives the run, so it must not hold on to the program.
	inMain, set := c.module == c.program.main, c.program.settings[s] != nil
	exports, reportsStep := s.Keyword == "export" && inMain, c.tracing && s.Doc != nil && inMain && binding.Scope == resolve.Global
	return func(a *activation) error {
		v, err := value(a)
		if err != nil {
			return err
		}
		store(a, v)
		if inMain && binding.Scope == resolve.Global {
			a.declared(s, v, set)
		}
		if origin := originOf(v); reportsStep && origin != nil {
			a.output.blocks = append(a.output.blocks, origin)
		}
		if exports {
			return a.export(s.Name, v)
		}
		return nil
	}
}

func (c *compiler) declaredValue(s *lang.Declaration) code {
	var value code
	switch e := s.Value.(type) {
	case *lang.Function:
		value = c.function(e, s)
	case *lang.Frame:
		value = c.frame(e, s.Name.Text)
	default:
		value = c.step(s.Name.Text, s.Doc, e)
	}
	if setting := c.program.settings[s]; setting != nil {
		return c.setting(s, value, setting)
	}
	if !slices.Contains([]string{"material", "section", "code"}, s.Keyword) {
		return value
	}
	want := c.program.library.compileType(&lang.Type{Name: strings.ToUpper(s.Keyword[:1]) + s.Keyword[1:]})
	return then(value, func(a *activation, v Value) (Value, error) {
		switch fit := want.fit(v).(type) {
		case *Object:
			return &Object{Class: fit.Class, Name: s.Name.Text, Data: fit.Data}, nil
		case *Record:
			return &Record{keys: fit.keys, values: fit.values, code: true, name: s.Name.Text}, nil
		}
		return nil, a.mismatch(s.Value.Place(), "the value of a `"+s.Keyword+"` statement", want, v)
	})
}

func (c *compiler) outputStatement(s *lang.Output) action {
	value, caption := c.step("", nil, s.Value), constant(None{})
	if s.Keyword == "check" {
		value = c.in(mode{keepSides: true}).expression(s.Value)
	}
	if s.Label != nil {
		caption = c.operand(s.Label)
	}
	inUserFile := !c.module.Standard
	run := both(value, caption, func(a *activation, v, caption Value) (Value, error) {
		label, ok := LabelOf(caption)
		if s.Label != nil && !ok {
			return nil, a.mismatch(s.Label.Place(), "a label", namedTypes["Label"], caption)
		}
		if inUserFile {
			defer func(outer lang.Span) { a.site = outer }(a.site)
			a.site = s.Value.Place()
		}
		if err := a.measure(v, s.Value.Place()); err != nil {
			return nil, err
		}
		switch s.Keyword {
		case "check":
			return nil, a.check(v, label, s.Value.Place())
		case "show":
			return nil, a.show(v, label, s.Value.Place())
		}
		text, ok := LabelOf(v)
		if !ok {
			return nil, a.mismatch(s.Value.Place(), "a note", namedTypes["Label"], v)
		}
		return nil, a.emit(&document.Note{Text: text}, s.Span)
	})
	return func(a *activation) error {
		_, err := run(a)
		return err
	}
}
