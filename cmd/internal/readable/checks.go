package readable

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
)

// MaxWholeChecks is the longest list that is printed whole.
const MaxWholeChecks = 100

// A longer list keeps this many of each status, those of the highest ratio.
var keptChecks = [...]int{document.Failed: 200, document.Unchecked: 100, document.Passed: 5}

// Operators writes comparisons with their signs.
var Operators = strings.NewReplacer("<=", "≤", ">=", "≥", "==", "=", "!=", "≠")

// StatusOrder puts the worst first.
var StatusOrder = []document.Status{document.Failed, document.Unchecked, document.Passed}

// Governing picks from a long list what an engineer must see, and counts the rest by status.
func Governing(list []*document.Check) (kept []*document.Check, leftOut [len(keptChecks)]int) {
	for _, status := range StatusOrder {
		same := slices.DeleteFunc(slices.Clone(list), func(c *document.Check) bool { return c.Status != status })
		if limit := keptChecks[status]; len(same) > limit {
			slices.SortStableFunc(same, func(a, b *document.Check) int { return cmp.Compare(interest(b), interest(a)) })
			same, leftOut[status] = same[:limit], len(same)-limit
		}
		kept = append(kept, same...)
	}
	return kept, leftOut
}

func interest(c *document.Check) float64 {
	if IsJustMet(c) {
		return math.Inf(-1)
	}
	return Severity(c)
}

// IsJustMet reports whether a member has exactly what a rule of detailing asks, as a designed one often does.
func IsJustMet(c *document.Check) bool {
	return c.Status == document.Passed && c.Member != "" && c.Ratio != nil && math.Abs(*c.Ratio-1) < 1e-9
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

// WithoutRepeats drops each `check` statement whose checks have all been shown before
// it, and joins the lists that are then neighbors. It also returns the shown checks that no statement counts.
func WithoutRepeats(blocks []document.Block) (kept []document.Block, uncounted map[*document.Check]bool) {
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
			last.List, last.Label = append(last.List, checks.List...), document.Label{}
		default:
			last = &document.Checks{Label: checks.Label, List: slices.Clone(checks.List), Shown: checks.Shown}
			kept = append(kept, last)
		}
	}
	for _, c := range onlyShown {
		uncounted[c] = !counted[identityOf(c, c.Label.English)]
	}
	return kept, uncounted
}

// Severity orders checks of one status: it is the ratio, where there is one.
func Severity(c *document.Check) float64 {
	switch {
	case c.Ratio != nil:
		return *c.Ratio
	case c.Status == document.Failed:
		return math.Inf(1) // it may have no capacity at all
	}
	return math.Inf(-1)
}

// CompareChecks puts the worse status first, and then the higher ratio.
func CompareChecks(a, b *document.Check) int {
	return cmp.Or(slices.Index(StatusOrder, a.Status)-slices.Index(StatusOrder, b.Status), cmp.Compare(rounded(b), rounded(a)))
}

// rounded keeps round-off from ordering checks that are the same by symmetry.
func rounded(c *document.Check) float64 { return math.Round(Severity(c) * 1e9) }
