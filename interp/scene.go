package interp

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// With Options.Describe, a run notes each object that has a Depict hook as the script
// makes, names or shows it, and calls the hooks when the script has ended.

// A stage is what a run gathers for its scenes and givens.
type stage struct {
	sightings []*sighting
	byData    map[any]*sighting
	scenes    []*document.Scene
	byKey     map[string]*document.Scene
	givens    []document.Given
	mentions  []*mention
	detailed  []document.Block
}

type sighting struct {
	object   *Object
	name     string
	at       lang.Span
	declared bool
}

// A search may try thousands of variants, and each sighting keeps its results in memory.
const (
	maxUnnamedSightings = 60
	maxSightings        = 300
	maxScenes           = 12
)

// sight notes an object. The name that a top-level statement gives it replaces the text of its expression.
func (t *thread) sight(v Value, declared string, at lang.Span) {
	o, ok := v.(*Object)
	if !ok || t.stage == nil || o.Class.Depict == nil || t.files.isStandard(at.Source) {
		return
	}
	s := t.stage.byData[o.Data]
	if s == nil {
		if n := len(t.stage.sightings); n >= maxSightings || declared == "" && t.calls > 0 && n >= maxUnnamedSightings {
			return
		}
		s = &sighting{object: o, name: oneLine(at), at: at}
		t.stage.byData[o.Data], t.stage.sightings = s, append(t.stage.sightings, s)
	}
	if declared != "" && !s.declared {
		s.name, s.declared = declared, true
	}
}

// declared notes a top-level value of the script.
func (t *thread) declared(s *lang.Declaration, v Value, set bool) {
	if t.stage == nil {
		return
	}
	if o, ok := v.(*Object); !ok || !o.Class.Part { // a frame may be only a piece of another
		t.sight(v, s.Name.Text, s.Value.Place())
	}
	if s.Keyword == "fn" || s.Keyword == "frame" || (s.Keyword == "let" || s.Keyword == "export") && !isStated(s.Value) {
		return
	}
	if written, ok := s.Value.(*lang.Number); ok && written.Unit != nil && !set {
		v = v.(Quantity).As(written.Unit)
	}
	given := document.Given{Keyword: s.Keyword, Name: s.Name.Text, Datum: t.briefDatum(v), Span: s.Value.Place(), Set: set}
	if s.Doc != nil {
		given.Doc = document.Label{English: s.Doc.English, Spanish: s.Doc.Spanish}
	}
	t.stage.givens = append(t.stage.givens, given)
}

// isStated reports whether an expression is made of literals alone.
func isStated(e lang.Expr) bool {
	computed := func(item lang.Item) bool { return !isStated(item.Value) }
	switch e := e.(type) {
	case *lang.Number, *lang.Constant:
		return true
	case *lang.String:
		return len(e.Values) == 0
	case *lang.Unary:
		return isStated(e.Value)
	case *lang.As:
		return isStated(e.Value)
	case *lang.List:
		return !slices.ContainsFunc(e.Items, computed)
	case *lang.Record:
		return !slices.ContainsFunc(e.Items, computed)
	}
	return false
}

// depict calls the hooks, those of named objects first, so that a search does not crowd them out.
func (p *program) depict(t *thread) {
	sightings := t.stage.sightings
	t.steps, t.nextPoll = 0, 0 // a script that `run` can afford must not fail here
	for _, declared := range []bool{true, false} {
		for _, s := range sightings {
			if s.declared == declared {
				p.attempt(&activation{thread: t}, p.main, s.at, func() error { return t.depict(s) })
			}
		}
	}
	t.stage.detailed = p.detail(t)
}

func (t *thread) depict(s *sighting) error {
	c := &Call{thread: t, at: s.at, receiver: s.object}
	scene, err := s.object.Class.Depict(c, s.name)
	if scene == nil || err != nil {
		return err
	}
	scene.Of = cmp.Or(scene.Of, s.name)
	own, err := s.object.field(c, "checks")
	if own == nil || err != nil {
		return err
	}
	checks, err := c.gather(nil, own, document.Label{English: s.name}, false, 0)
	c.AddChecks(scene, checks)
	return err
}

// AddChecks gives a scene those of some checks that are about a member, and that it does not have yet.
// A hook needs it only for more checks than the object's field `checks` has.
func (c *Call) AddChecks(scene *document.Scene, checks []*Check) {
	type identity struct {
		member, clause, advice string
		left, right            float64
	}
	known := map[identity]bool{}
	for _, each := range scene.Checks {
		known[identity{each.Member, each.Clause, each.Advice.English, each.Left.SI, each.Right.SI}] = true
	}
	for _, each := range c.thread.checksBlock(checks, c.at).List {
		if each.Member != "" && !known[identity{each.Member, each.Clause, each.Advice.English, each.Left.SI, each.Right.SI}] {
			scene.Checks = append(scene.Checks, each)
		}
	}
}

// Traced reports whether the run keeps the origin of its numbers, which makes work in a script several times slower.
func (c *Call) Traced() bool { return c.thread.tracing }

// Scene returns, to a Depict hook, the scene with a key. The first to ask for it gives
// it its geometry in build, which also returns the tables, drawings and labels (as notes) that
// describe it. When a run has too many scenes, the result is nil and the run says so.
func (c *Call) Scene(key string, build func(*document.Scene) []Value) *document.Scene {
	t := c.thread
	if scene := t.stage.byKey[key]; scene != nil {
		return scene
	} else if len(t.stage.scenes) == maxScenes {
		if last := t.stage.scenes[maxScenes-1]; t.stage.byKey[""] == nil {
			t.stage.byKey[""], last.Blocks = last, append(last.Blocks, &document.Note{Text: document.Label{
				English: "The script has more models, which are not described.", Spanish: "El script tiene más modelos, que no se describen."}})
		}
		return nil
	}
	scene := &document.Scene{Ratios: map[document.Part]float64{}}
	for _, piece := range build(scene) {
		switch piece := piece.(type) {
		case *Table:
			scene.Blocks = append(scene.Blocks, t.tableBlock(piece))
		case *Drawing:
			scene.Blocks = append(scene.Blocks, t.drawingBlock(piece))
		default:
			text, _ := LabelOf(piece)
			scene.Blocks = append(scene.Blocks, &document.Note{Text: text})
		}
	}
	t.stage.byKey[key], t.stage.scenes = scene, append(t.stage.scenes, scene)
	return scene
}

// Unit returns the unit in which the script displays a quantity.
func (c *Call) Unit(q Quantity) *units.Unit { return c.thread.number(q).Unit }

func (p *program) userSources() (sources []*lang.Source) {
	for _, m := range slices.Backward(p.modules) {
		if !m.Standard {
			sources = append(sources, m.File.Source)
		}
	}
	return sources
}
