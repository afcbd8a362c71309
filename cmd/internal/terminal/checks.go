package terminal

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
)

// A list longer than maxWholeChecks keeps this many of each status, those of the highest ratio.
const maxWholeChecks = 100

var keptChecks = [...]int{document.Failed: 200, document.Unchecked: 100, document.Passed: 5}

var operators = strings.NewReplacer("<=", "≤", ">=", "≥", "==", "=", "!=", "≠")

func (p *Printer) checks(list []*document.Check) {
	var leftOut [len(keptChecks)]int
	if len(list) > maxWholeChecks {
		list, leftOut = governing(list)
	}
	rows := make([][]piece, len(list))
	for i, c := range list {
		left, right, ratio := "", "", ratioText(c)
		if c.Operator != "" {
			left, right = apart(c.Left, c.Right)
		}
		if ratio != "" {
			ratio = p.say("ratio %s", "razón %s", ratio)
		}
		rows[i] = []piece{
			{p.datum(c.Status), statusStyles[c.Status]}, {text: c.Label.In(p.language)},
			{text: left}, {text: strings.TrimSpace(operators.Replace(c.Operator) + "  " + right)}, {text: ratio}, {c.Clause, faint},
		}
	}
	g := newGrid([]bool{false, false, true, false, false, false}, rows)
	for i, c := range list {
		p.line(g.lay(rows[i])...)
		// Advice that a run of checks shares follows the last of them.
		if i+1 == len(list) || list[i+1].Advice != c.Advice {
			p.paragraph(piece{text: spaces(g.widths[0] + 6)}, c.Advice.In(p.language), faint)
		}
	}
	for _, status := range statusOrder {
		if n := leftOut[status]; n > 0 {
			p.line(piece{text: p.say("  … and ", "  … y ")}, piece{p.moreWith(status, n), statusStyles[status]})
		}
	}
}

func (p *Printer) moreWith(status document.Status, n int) string {
	switch status {
	case document.Failed:
		return p.count(n, "more that fails|more that fail", "más que no cumple|más que no cumplen")
	case document.Passed:
		return p.count(n, "more that passes, with no higher ratio|more that pass, with no higher ratio",
			"más que cumple, sin mayor razón|más que cumplen, sin mayor razón")
	}
	return p.count(n, "more not checked", "más sin verificar")
}

var statusOrder = []document.Status{document.Failed, document.Unchecked, document.Passed}

// governing picks from a long list what an engineer must see, and counts the rest by status.
func governing(list []*document.Check) (kept []*document.Check, leftOut [len(keptChecks)]int) {
	ratio := func(c *document.Check) float64 {
		switch {
		case c.Ratio != nil:
			return *c.Ratio
		case c.Status == document.Failed:
			return math.Inf(1) // it may have no capacity at all
		}
		return math.Inf(-1)
	}
	for _, status := range statusOrder {
		same := slices.DeleteFunc(slices.Clone(list), func(c *document.Check) bool { return c.Status != status })
		if limit := keptChecks[status]; len(same) > limit {
			slices.SortStableFunc(same, func(a, b *document.Check) int { return cmp.Compare(ratio(b), ratio(a)) })
			same, leftOut[status] = same[:limit], len(same)-limit
		}
		kept = append(kept, same...)
	}
	return kept, leftOut
}

// A checkIdentity is what a shown check has in common with itself in a `check` statement.
type checkIdentity struct {
	label, clause, operator string
	status                  document.Status
	left, right             float64
}

func identityOf(c *document.Check, label string) checkIdentity {
	return checkIdentity{label, c.Clause, c.Operator, c.Status, c.Left.SI, c.Right.SI}
}

// withoutRepeats drops each `check` statement whose checks have all been shown before
// it, and joins the lists that are then neighbors. It also returns the shown checks that no statement counts.
func withoutRepeats(blocks []document.Block) (kept []document.Block, uncounted map[*document.Check]bool) {
	uncounted = map[*document.Check]bool{}
	shown, counted := map[checkIdentity]bool{}, map[checkIdentity]bool{}
	var onlyShown []*document.Check
	var last *document.Checks
	for _, block := range blocks {
		checks, ok := block.(*document.Checks)
		if !ok {
			kept, last = append(kept, block), nil
			continue
		}
		repeats := !checks.Shown
		for _, c := range checks.List {
			identity := identityOf(c, c.Label.English)
			if checks.Shown {
				shown[identity], onlyShown = true, append(onlyShown, c)
				continue
			}
			_, uncaptioned, _ := strings.Cut(c.Label.English, ": ")
			counted[identity], counted[identityOf(c, uncaptioned)] = true, true
			repeats = repeats && (shown[identity] || shown[identityOf(c, uncaptioned)])
		}
		switch {
		case repeats:
		case last != nil && last.Shown == checks.Shown:
			last.List = append(last.List, checks.List...)
		default:
			last = &document.Checks{List: slices.Clone(checks.List), Shown: checks.Shown}
			kept = append(kept, last)
		}
	}
	for _, c := range onlyShown {
		uncounted[c] = !counted[identityOf(c, c.Label.English)]
	}
	return kept, uncounted
}

func (p *Printer) noteUncounted(list []*document.Check, uncounted map[*document.Check]bool) {
	n := 0
	for _, c := range list {
		if uncounted[c] {
			n++
		}
	}
	if n == len(list) {
		p.line(piece{p.say("  (only shown: not counted in the verdict)", "  (solo se muestra: no cuenta en el veredicto)"), faint})
	} else if n > 0 {
		p.line(piece{p.say("  (%d of these only shown: not counted in the verdict)", "  (solo se muestran, sin contar en el veredicto: %d)", n), faint})
	}
}
