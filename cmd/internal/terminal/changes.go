package terminal

import (
	"strings"
	"time"

	"github.com/portico-lang/portico/cmd/internal/compare"
	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

// Each kind has its own bound, so that a thousand checks cannot crowd out the exports.
const (
	maxFlips       = 20
	maxChanges     = 8
	maxChangeWidth = 60 // of one side
)

// Banner parts one run of a watch from the one before it.
func (p *Printer) Banner(script string, at time.Time, took time.Duration) {
	p.line()
	p.line(piece{p.say("━━ %s, %s, in %d ms ━━", "━━ %s, %s, en %d ms ━━", script, at.Format(time.TimeOnly), took.Milliseconds()), blue})
}

// SinceLastRun prints what moved since the last good run of a watch.
func (p *Printer) SinceLastRun(changes []compare.Change) {
	p.gap()
	p.line(piece{p.say("Since the last good run", "Desde la última ejecución sin errores"), bold})
	p.Changes(changes)
}

// Changes prints the first few changes of each kind, and counts the others.
func (p *Printer) Changes(changes []compare.Change) {
	if len(changes) == 0 {
		p.line(piece{p.say("  no check, export, shown value or table moved", "  no cambió ninguna verificación, valor ni tabla"), faint})
	}
	for len(changes) > 0 {
		first, n, limit := changes[0], 0, maxChanges
		for n < len(changes) && changes[n].Kind == first.Kind && changes[n].Flips() == first.Flips() {
			n++
		}
		if first.Flips() {
			limit = maxFlips
		}
		for _, c := range changes[:min(n, limit)] {
			p.change(c)
		}
		if n > limit {
			p.line(piece{p.say("  … and %d more %s", "  … y %d más %s", n-limit, p.among(first)), faint})
		}
		changes = changes[n:]
	}
}

func (p *Printer) among(c compare.Change) string {
	switch {
	case c.Flips():
		return p.say("with a new status", "con otro estado")
	case c.Kind == compare.Check:
		return p.say("in the checks", "en las verificaciones")
	case c.Kind == compare.Table:
		return p.say("in the tables", "en las tablas")
	}
	return p.say("in the values", "en los valores")
}

func (p *Printer) change(c compare.Change) {
	name, movement, outcome := c.Name.In(p.language), p.movement(c), p.outcome(c)
	if c.Kind == compare.Override {
		name = p.say("override of %s", "sustitución de %s", name)
	}
	if movement != "" && outcome.text != "" {
		movement += ", "
	}
	p.line(piece{text: "  " + name + ": " + movement}, outcome)
}

func (p *Printer) movement(c compare.Change) string {
	switch {
	case c.Effect == compare.Added && c.Now != nil:
		return p.sides(c.Now)
	case c.Effect == compare.Added && c.After != nil:
		return clipped(p.datum(c.After))
	case c.Effect != compare.Changed:
		return ""
	case c.Kind != compare.Check:
		return p.move(c.Before, c.After)
	case c.Was.Operator == "" || c.Now.Operator == "":
		return p.sides(c.Now)
	case c.Was.Operator != c.Now.Operator || compare.Moved(c.Was.Right, c.Now.Right):
		return p.sides(c.Was) + " → " + p.sides(c.Now)
	}
	return p.move(c.Was.Left, c.Now.Left)
}

func (p *Printer) sides(c *document.Check) string {
	if c.Operator == "" {
		return ""
	}
	left, right := readable.Apart(c.Left, c.Right)
	return left + " " + readable.Operators.Replace(c.Operator) + " " + right
}

func (p *Printer) move(before, after document.Datum) string {
	was, wasNumber := before.(document.Number)
	now, isNumber := after.(document.Number)
	from, to := p.datum(before), p.datum(after)
	if wasNumber && isNumber && was.Unit.Dimension.Is(now.Unit.Dimension) {
		was.Unit = now.Unit
		from, to = readable.Alike(was, now)
	} else if from == to {
		return p.say("changed", "cambió")
	} else if max(width(from), width(to)) > maxChangeWidth {
		from, to = fromFirstDifference(from, to)
	}
	return clipped(from) + " → " + clipped(to)
}

// fromFirstDifference drops the items with which two long lists or records both start.
func fromFirstDifference(a, b string) (string, string) {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	if cut := strings.LastIndex(a[:same], ", "); cut > 0 {
		return "…" + a[cut+1:], "…" + b[cut+1:]
	}
	return a, b
}

func clipped(text string) string { return widths.Truncate(text, maxChangeWidth, "…") }

func (p *Printer) outcome(c compare.Change) piece {
	added, removed := p.say("added", "se agregó"), p.say("removed", "se quitó")
	switch {
	case c.Effect == compare.Removed && c.Flips():
		return piece{removed + p.say(" without having passed", " sin haber cumplido"), yellow}
	case c.Effect == compare.Removed:
		return piece{text: removed}
	case c.Now == nil && c.Effect == compare.Added:
		return piece{text: added}
	case c.Now == nil:
		return piece{}
	}
	status := [...]string{
		document.Unchecked: p.say("not checked", "sin verificar"),
		document.Passed:    p.say("passes", "cumple"),
		document.Failed:    p.say("fails", "no cumple"),
	}[c.Now.Status]
	switch {
	case c.Effect == compare.Added:
		status = added + ", " + status
	case c.Flips():
		status = p.say("now %s", "ahora %s", status)
	case c.Now.Status == document.Passed:
		status = ""
	default:
		status = p.say("still %s", "aún %s", status)
	}
	return piece{status, statusStyles[c.Now.Status]}
}
