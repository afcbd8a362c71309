package terminal

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

func (p *Printer) checks(list []*document.Check) {
	var leftOut [3]int
	justMet := slices.ContainsFunc(list, readable.IsJustMet)
	if len(list) > readable.MaxWholeChecks {
		list, leftOut = readable.Governing(list)
	}
	rows := make([][]piece, len(list))
	for i, c := range list {
		left, right, ratio := "", "", readable.Ratio(c)
		if c.Operator != "" {
			left, right = readable.Apart(c.Left, c.Right)
		}
		if ratio != "" {
			ratio = p.say("ratio %s", "razón %s", ratio)
		}
		rows[i] = []piece{
			{p.datum(c.Status), statusStyles[c.Status]}, {text: c.Label.In(p.language)},
			{text: left}, {text: strings.TrimSpace(readable.Operators.Replace(c.Operator) + "  " + right)}, {text: ratio}, {readable.Clause(c.Clause, p.language), faint},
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
	for _, status := range readable.StatusOrder {
		if n := leftOut[status]; n > 0 {
			p.line(piece{text: p.say("  … and ", "  … y ")}, piece{p.moreWith(status, n, justMet), statusStyles[status]})
		}
	}
}

func (p *Printer) moreWith(status document.Status, n int, justMet bool) string {
	switch status {
	case document.Failed:
		return p.count(n, "more that fails|more that fail", "más que no cumple|más que no cumplen")
	case document.Passed:
		if justMet {
			return p.count(n, "more that passes|more that pass", "más que cumple|más que cumplen") + p.say(", with no higher ratio or exactly at a limit", ", sin mayor razón o justo en el límite")
		}
		return p.count(n, "more that passes, with no higher ratio|more that pass, with no higher ratio",
			"más que cumple, sin mayor razón|más que cumplen, sin mayor razón")
	}
	return p.count(n, "more not checked", "más sin verificar")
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
