package server

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

// A subject is all that is known of a name or a field. Any part may be missing.
type subject struct {
	view     *view      // that holds declared
	declared *lang.Name // in a declaration
	builtin  *interp.Builtin
	doc      string        // of a field
	class    *interp.Class // of the value
	probe    *interp.Probe
	current  bool // the probe is of the present text
}

func (s subject) declaration() *lang.Declaration {
	if s.declared == nil {
		return nil
	}
	d, _ := s.view.declarers[s.declared].(*lang.Declaration)
	return d
}

func (s subject) module() *lang.File {
	if s.declared == nil {
		return nil
	}
	return s.view.Modules[s.declared]
}

// normalized spells a word as the language does, where φ and ϕ are one letter.
func normalized(word string) string {
	if e, faults := lang.ParseExpr(lang.NewSource("", word)); faults == nil {
		if name, ok := e.(*lang.Name); ok {
			return name.Text
		}
	}
	return word
}

func (r *request) subjectOf(v *view, declared *lang.Name) subject {
	s := subject{view: v, declared: declared}
	d := s.declaration()
	if d == nil {
		return s
	}
	if value, ok := v.valueOf(d.Value).(*lang.Call); ok {
		if name, ok := value.Function.(*lang.Name); ok && v.Declarations[name] == nil {
			s.class = r.resultOf(r.standard.builtins()[name.Text])
		}
	}
	topLevel := slices.ContainsFunc(v.Files, func(f *lang.File) bool { return slices.Contains(f.Statements, lang.Statement(d)) })
	r.locked(func() {
		if a := r.analyses[r.file.Source.Name]; a != nil && topLevel {
			if probe, ok := a.probes[global{declared.Source.Name, declared.Text}]; ok {
				s.current = a.current && a.texts.open[r.file.Source.Name] == r.texts.open[r.file.Source.Name]
				s.hold(probe)
			}
		}
	})
	return s
}

func (s *subject) hold(probe interp.Probe) {
	if object, ok := probe.Value.(*interp.Object); ok {
		s.class = object.Class
	}
	s.probe = &probe
}

func (r *request) resultOf(b *interp.Builtin) *interp.Class {
	classes := r.standard.library.Classes
	if i := slices.IndexFunc(classes, func(c *interp.Class) bool { return b != nil && c.Name == strings.Trim(b.Result, "[]") }); i >= 0 {
		return classes[i]
	}
	return nil
}

// named finds a name that is written at the cursor.
func (r *request) named(word string) subject {
	word = normalized(word)
	for _, name := range r.visible(r.offset) {
		if name.Text == word {
			return r.subjectOf(r.view, name)
		}
	}
	s := subject{builtin: r.standard.builtins()[word]}
	if s.builtin != nil && s.builtin.Module != "" {
		s.view = r.standard.view()
		each(s.view.file, func(name *lang.Name) {
			if name.Text == word && s.declared == nil {
				s.declared = s.view.Declarations[name]
			}
		})
	}
	return s
}

// follow finds what a chain such as quake.x.period stands for.
func (r *request) follow(chain []string) (s subject) {
	for i, step := range chain {
		switch {
		case i == 0:
			s = r.named(step)
		case step[0] == '(':
			s = subject{class: r.resultOf(s.builtin)}
		case step[0] == '[':
			s = s.item(step)
		default:
			s = r.field(s, normalized(step))
		}
	}
	return s
}

// item keeps the whole list, for the sake of its fields, when it cannot tell which item is meant.
func (s subject) item(index string) subject {
	item := subject{class: s.class, probe: s.probe}
	if s.probe == nil {
		return item
	}
	list, ok := s.probe.Value.(*interp.List)
	if i, err := strconv.Atoi(strings.Trim(index, "[]")); ok && err == nil && i >= 1 && i <= len(list.Items) {
		probe := *s.probe
		probe.Value, item.current = list.Items[i-1], s.current
		item.hold(probe)
	}
	return item
}

// A field that takes longer than this to work out goes without its value.
const fieldPatience = 2 * time.Second

func (r *request) field(of subject, name string) (s subject) {
	if module := of.module(); module != nil {
		for _, declared := range membersOf(module) {
			if declared.Text == name {
				return r.subjectOf(of.view, declared)
			}
		}
	}
	if of.class != nil {
		if i := slices.IndexFunc(of.class.Fields, func(f interp.Field) bool { return f.Name == name }); i >= 0 {
			s.doc = of.class.Fields[i].Doc
		} else if i := slices.IndexFunc(of.class.Methods, func(m *interp.Builtin) bool { return m.Name == name }); i >= 0 {
			return subject{builtin: of.class.Methods[i]}
		}
	}
	if of.probe != nil {
		r.probing.Lock()
		defer r.probing.Unlock()
		ctx, cancel := context.WithTimeout(r.ctx, fieldPatience)
		defer cancel()
		if probe, err := of.probe.Field(ctx, name); err == nil {
			s.current = of.current
			s.hold(probe)
		}
	}
	return s
}

func membersOf(module *lang.File) (names []*lang.Name) {
	for _, s := range module.Statements {
		if d, ok := s.(*lang.Declaration); ok && !strings.HasPrefix(d.Name.Text, "_") {
			names = append(names, d.Name)
		}
	}
	return names
}

func oneLine(n lang.Node) string { return strings.Join(strings.Fields(n.Place().Excerpt()), " ") }

// function describes the subject as a built-in is described, or returns nil if it is no function.
func (s subject) function() *interp.Builtin {
	d := s.declaration()
	if d == nil {
		if s.builtin == nil || s.builtin.Constant != nil {
			return nil
		}
		return s.builtin
	}
	f, ok := s.view.valueOf(d.Value).(*lang.Function)
	if !ok {
		return nil
	}
	described := &interp.Builtin{Name: d.Name.Text, Result: "Any", Doc: docOf(d)}
	if f.Result != nil {
		described.Result = oneLine(f.Result)
	}
	for i, p := range f.Parameters {
		own := interp.Parameter{Name: p.Name.Text, Type: "Any", Choices: s.view.choicesOf(f, p.Name)}
		if p.Type != nil {
			own.Type = oneLine(p.Type)
		}
		if p.Default != nil {
			own.Default = oneLine(p.Default)
		}
		if s.builtin != nil {
			own.Doc = s.builtin.Parameters[i].Doc
		}
		described.Parameters = append(described.Parameters, own)
	}
	return described
}

func docOf(d *lang.Declaration) string {
	if d == nil || d.Doc == nil {
		return ""
	}
	text := d.Doc.English
	if d.Doc.Clause != "" {
		text += " [" + d.Doc.Clause + "]"
	}
	return strings.TrimSpace(text + "\n\n" + d.Doc.Spanish)
}

// choicesOf finds a parameter's choices where the function checks them: in `choice(p, …)` or `lookup(…, p)`.
func (v *view) choicesOf(f *lang.Function, parameter *lang.Name) (choices []string) {
	lang.Walk(f.Body, func(n lang.Node) bool {
		call, ok := n.(*lang.Call)
		if !ok || len(call.Arguments) != 2 || choices != nil {
			return choices == nil
		}
		first, second := call.Arguments[0].Value, call.Arguments[1].Value
		switch call.Function.Place().Excerpt() {
		case "lookup":
			first, second = second, first
		case "choice":
		default:
			return true
		}
		if name, ok := first.(*lang.Name); ok && v.Declarations[name] == parameter {
			choices = v.textsOf(second, new(int))
		}
		return true
	})
	return choices
}

// textsOf returns the strings of a list, or the keys of a record, as far as they are written out.
func (v *view) textsOf(e lang.Expr, steps *int) (texts []string) {
	if *steps++; *steps > 1000 {
		return nil
	}
	var items []lang.Item
	switch e := v.valueOf(e).(type) {
	case *lang.String:
		return e.Texts[:1]
	case *lang.List:
		items = e.Items
	case *lang.Record:
		items = e.Items
	case *lang.Call:
		if e.Function.Place().Excerpt() == "keys" {
			items = e.Arguments
		}
	}
	for _, item := range items {
		if item.Name != nil {
			texts = append(texts, item.Name.Text)
		} else {
			texts = append(texts, v.textsOf(item.Value, steps)...)
		}
	}
	return texts
}
