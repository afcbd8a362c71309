package compare

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/interp/document"
)

func checks(before, after []*document.Check) []Change {
	changes := pairs(Check, labeled(before), labeled(after), func(c Change, was, now *document.Check) []Change {
		c.Was, c.Now = was, now
		if c.Effect == Changed && was.Status == now.Status && was.Operator == now.Operator &&
			(now.Operator == "" || !Moved(was.Left, now.Left) && !Moved(was.Right, now.Right)) {
			return nil
		}
		return []Change{c}
	})
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.urgency(), b.urgency()), cmp.Compare(b.swing(), a.swing()))
	})
	return changes
}

func labeled(list []*document.Check) []item[*document.Check] {
	items := make([]item[*document.Check], len(list))
	for i, c := range list {
		items[i] = item[*document.Check]{c.Label, c}
	}
	return items
}

// Flips reports whether a check has another status than it had. One that is not
// there is no objection, so a failure that comes or goes is a flip too.
func (c Change) Flips() bool { return statusOf(c.Was) != statusOf(c.Now) }

func statusOf(c *document.Check) document.Status {
	if c == nil {
		return document.Passed
	}
	return c.Status
}

func (c Change) urgency() int {
	switch {
	case c.Flips():
		return slices.Index([]document.Status{document.Failed, document.Unchecked, document.Passed}, statusOf(c.Now))
	case c.Effect == Changed:
		return 3
	}
	return 4
}

// swing is how far a check's ratio moved.
func (c Change) swing() float64 {
	if c.Effect != Changed || c.Was.Ratio == nil || c.Now.Ratio == nil {
		return 0
	}
	return math.Abs(*c.Now.Ratio - *c.Was.Ratio)
}
