// Package diff tells what changed between two versions of a script, from the facts
// that the library states of their models, and from their results.
package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/compare"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A Change is one difference that some things of one kind have in common.
type Change struct {
	Model         string // "" unless there are several
	Thing         document.Label
	Names         []string
	Property      document.Label // of what is added or removed, the first
	Effect        compare.Effect
	Before, After document.Datum
}

// A Diff is all that differs between two runs.
type Diff struct {
	Old, New       string
	Model, Results []Change
	Output         []compare.Change // checks, exports, overrides and what is shown
	before, after  *interp.Result
}

// Between compares two runs that have no errors and were made with Options.Describe.
func Between(old, current string, before, after *interp.Result) *Diff {
	d := &Diff{Old: old, New: current, Output: compare.Results(before, after), before: before, after: after}
	d.add("", givensOf(before), givensOf(after))
	was, now := modelsOf(before), modelsOf(after)
	if len(was) == 1 && len(now) == 1 { // whatever they are called
		d.add("", was[0].facts, now[0].facts)
		return d
	}
	for _, m := range now {
		if i := slices.IndexFunc(was, func(other model) bool { return other.name == m.name }); i >= 0 {
			d.add(m.name, was[i].facts, m.facts)
			was = slices.Delete(was, i, i+1)
		} else {
			d.Model = append(d.Model, Change{Thing: modelLabel, Names: []string{m.name}, Effect: compare.Added})
		}
	}
	for _, m := range was {
		d.Model = append(d.Model, Change{Thing: modelLabel, Names: []string{m.name}, Effect: compare.Removed})
	}
	return d
}

var modelLabel = document.Label{English: "model", Spanish: "modelo"}

// Worse reports whether a check fails that did not.
func (d *Diff) Worse() bool {
	return slices.ContainsFunc(d.Output, func(c compare.Change) bool { return c.Flips() && c.Now != nil && c.Now.Status == document.Failed })
}

type model struct {
	name  string
	facts []document.Fact
}

func modelsOf(r *interp.Result) (models []model) {
	uses := map[string]int{}
	for _, scene := range r.Scenes {
		uses[scene.Name]++
		m := model{name: numbered(scene.Name, uses[scene.Name])}
		for _, facts := range scene.Facts {
			m.facts = append(m.facts, facts()...)
		}
		models = append(models, m)
	}
	return models
}

func numbered(name string, use int) string {
	if use == 1 {
		return name
	}
	return strings.TrimSpace(name + " (" + strconv.Itoa(use) + ")")
}

// givensOf returns the params' values, and the arguments of each `code` statement as they are written.
func givensOf(r *interp.Result) (facts []document.Fact) {
	for _, g := range r.Givens {
		if g.Keyword == "param" {
			facts = append(facts, document.Fact{Thing: document.Label{English: "param"}, Name: g.Name, Value: g.Datum})
		}
	}
	for _, source := range r.Sources {
		file, _ := lang.Parse(source)
		for _, s := range file.Statements {
			if declared, ok := s.(*lang.Declaration); ok && declared.Keyword == "code" {
				facts = append(facts, choicesOf(declared)...)
			}
		}
	}
	return facts
}

func choicesOf(code *lang.Declaration) (facts []document.Fact) {
	add := func(property string, e lang.Expr) {
		written := e.Place().Excerpt()
		if tidy, faults := lang.Format(lang.NewSource("", written)); faults == nil {
			written = tidy
		}
		facts = append(facts, document.Fact{
			Thing: document.Label{English: "code", Spanish: "código"}, Name: code.Name.Text,
			Property: document.Label{English: property}, Value: document.Label{English: strings.Join(strings.Fields(written), " ")},
		})
	}
	call, ok := code.Value.(*lang.Call)
	if !ok {
		add("", code.Value)
		return facts
	}
	add("", call.Function)
	for i, argument := range call.Arguments {
		if argument.Name != nil {
			add(argument.Name.Text, argument.Value)
		} else {
			add(strconv.Itoa(i+1), argument.Value)
		}
	}
	return facts
}

// A thing is the facts of one kind and name.
type thing struct {
	key   string
	facts []document.Fact
}

// thingsOf starts another thing where a property comes again, as for two materials without names.
func thingsOf(facts []document.Fact) (things []*thing, byKey map[string]*thing) {
	byKey, uses := map[string]*thing{}, map[[2]string]int{}
	for _, f := range facts {
		use := [2]string{fmt.Sprint(f.Found, f.Thing.English, "\n", f.Name), f.Property.English}
		uses[use]++
		f.Name = numbered(f.Name, uses[use])
		key := numbered(use[0], uses[use])
		if byKey[key] == nil {
			byKey[key] = &thing{key: key}
			things = append(things, byKey[key])
		}
		byKey[key].facts = append(byKey[key].facts, f)
	}
	return things, byKey
}

func (t *thing) value(property document.Label) (value document.Datum, known bool) {
	if i := slices.IndexFunc(t.facts, func(f document.Fact) bool { return f.Property.English == property.English }); i >= 0 {
		return t.facts[i].Value, true
	}
	return nil, false
}

func (d *Diff) add(model string, before, after []document.Fact) {
	groups := map[string]int{}
	note := func(f document.Fact, effect compare.Effect, was, now document.Datum) {
		list := &d.Model
		if f.Found {
			list = &d.Results
		}
		key := fmt.Sprintf("%t %q", f.Found, []string{f.Thing.English, f.Property.English, string(effect), exactly(was), exactly(now)})
		if _, ok := groups[key]; !ok {
			groups[key], *list = len(*list), append(*list, Change{model, f.Thing, nil, f.Property, effect, was, now})
		}
		(*list)[groups[key]].Names = append((*list)[groups[key]].Names, f.Name)
	}
	oldThings, old := thingsOf(before)
	newThings, current := thingsOf(after)
	for _, t := range newThings {
		was := old[t.key]
		if was == nil {
			note(t.facts[0], compare.Added, nil, t.facts[0].Value)
			continue
		}
		for _, f := range t.facts {
			if value, _ := was.value(f.Property); compare.Differ(value, f.Value) {
				note(f, compare.Changed, value, f.Value)
			}
		}
		for _, f := range was.facts {
			if _, known := t.value(f.Property); !known && f.Value != nil {
				note(f, compare.Changed, f.Value, nil)
			}
		}
	}
	for _, t := range oldThings {
		if current[t.key] == nil {
			note(t.facts[0], compare.Removed, t.facts[0].Value, nil)
		}
	}
	// Quantities come with the model, and read best after the analysis.
	if i := slices.IndexFunc(after, func(f document.Fact) bool { return f.Found }); i >= 0 {
		late := func(c Change) int { return map[bool]int{true: 1}[c.Thing == after[i].Thing] }
		slices.SortStableFunc(d.Results, func(a, b Change) int { return cmp.Compare(late(a), late(b)) })
	}
}

// exactly writes a datum with all the digits that are more than round-off.
func exactly(d document.Datum) string {
	switch d := d.(type) {
	case document.Number:
		return fmt.Sprintf("%.7g %s", d.Shown(), d.Unit.Name)
	case document.List:
		items := make([]string, len(d))
		for i, item := range d {
			items[i] = exactly(item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return document.Text(d, "en")
}
