package interp

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A mention is a result that the script shows or checks, and the place in the output where more about it belongs.
type mention struct {
	object *Object
	label  document.Label
	at     lang.Span
	place  int
	shown  bool
}

// mention notes a result that has just been shown, or is about to be checked.
func (t *thread) mention(v Value, label document.Label, at lang.Span, shown bool) {
	if t.stage == nil {
		return
	}
	if list, ok := v.(*List); ok && len(list.Items) <= maxScenes {
		for _, item := range list.Items {
			if o, ok := item.(*Object); ok {
				t.mention(o, label, at, shown)
			}
		}
	}
	o, ok := v.(*Object)
	if !ok || o.Class.Show == nil || len(t.stage.mentions) == maxSightings {
		return
	}
	if o.Class.Depict != nil && t.stage.byData[o.Data] != nil && t.stage.byData[o.Data].declared {
		label = document.Label{English: t.stage.byData[o.Data].name}
	}
	m := &mention{o, label, at, len(t.output.blocks), shown}
	if i := slices.IndexFunc(t.stage.mentions, func(known *mention) bool { return known.object == o }); i < 0 {
		t.stage.mentions = append(t.stage.mentions, m)
	} else if shown && !t.stage.mentions[i].shown {
		t.stage.mentions[i] = m
	}
}

// detail returns the script's blocks, with what it checks without showing, and the supplements of both.
func (p *program) detail(t *thread) (detailed []document.Block) {
	own, from := t.output.blocks, 0
	mentions := slices.SortedStableFunc(slices.Values(t.stage.mentions), func(a, b *mention) int { return cmp.Compare(a.place, b.place) })
	for _, m := range mentions {
		t.output.blocks = nil
		p.attempt(&activation{thread: t}, p.main, m.at, func() error { return t.detail(m, own) })
		detailed, from = slices.Concat(detailed, own[from:m.place], t.output.blocks), m.place
	}
	t.output.blocks = own
	return append(detailed, own[from:]...)
}

func (t *thread) detail(m *mention, own []document.Block) error {
	c, class := &Call{thread: t, at: m.at, receiver: m.object}, m.object.Class
	section := func(kind document.Label, hook func(*Call) ([]Value, error)) error {
		pieces, err := hook(c)
		if len(pieces) > 0 && err == nil {
			err = t.emit(&document.Heading{Text: m.label, Kind: kind, Blocks: len(pieces)}, m.at)
		}
		for i := 0; err == nil && i < len(pieces); i++ {
			err = t.showPiece(c, pieces[i], m.label)
		}
		return err
	}
	if !m.shown {
		if err := section(class.Title, class.Show); err != nil {
			return err
		}
	}
	for _, s := range class.Supplements {
		if !slices.ContainsFunc(own, func(b document.Block) bool { h, ok := b.(*document.Heading); return ok && h.Kind == s.Title }) {
			if err := section(s.Title, s.Show); err != nil {
				return err
			}
		}
	}
	return nil
}
