package terminal

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

const (
	thinnedRows = 25
	// A curve a little longer than thinnedRows is not worth thinning.
	maxWholeRows = 30
)

// curves are the series of a plot that share the values of the independent axis.
type curves struct {
	along  []float64
	labels []document.Label
	values [][]float64
}

func (p *Printer) plot(plot *document.Plot) {
	if plot.Supplement {
		return
	}
	independent, dependent := plot.X, plot.Y
	if plot.AlongY {
		independent, dependent = dependent, independent
	}
	number := &units.Unit{Size: 1}
	independent.Unit, dependent.Unit = cmp.Or(independent.Unit, number), cmp.Or(dependent.Unit, number)
	if title := plot.Title.In(p.language); title != "" {
		p.line(piece{title, bold})
	}
	for i, group := range curvesOf(plot) {
		if i > 0 {
			p.gap()
		}
		table := &document.Table{Columns: []document.Column{independent}}
		for _, label := range group.labels {
			table.Columns = append(table.Columns, document.Column{Label: seriesLabel(dependent.Label, label), Unit: dependent.Unit})
		}
		kept := group.thinned()
		for _, at := range kept {
			row := []document.Datum{document.Number{SI: group.along[at] * independent.Unit.Size, Unit: independent.Unit}}
			for _, values := range group.values {
				row = append(row, document.Number{SI: values[at] * dependent.Unit.Size, Unit: dependent.Unit})
			}
			table.Rows = append(table.Rows, row)
		}
		p.table(table)
		if len(kept) < len(group.along) {
			p.line(piece{p.say("  (%d of %d points, with the extremes)", "  (%d de %d puntos, con los extremos)", len(kept), len(group.along)), faint})
		}
	}
}

func seriesLabel(axis, series document.Label) document.Label {
	if axis.English == "" || series.English == "" || axis.English == series.English {
		return cmp.Or(series, axis)
	}
	return axis.Join(": ", series)
}

func curvesOf(plot *document.Plot) (groups []*curves) {
	for _, s := range plot.Series {
		along, values := s.X, s.Y
		if plot.AlongY {
			along, values = values, along
		}
		i := slices.IndexFunc(groups, func(g *curves) bool { return slices.Equal(g.along, along) })
		if i < 0 {
			i, groups = len(groups), append(groups, &curves{along: along})
		}
		groups[i].labels, groups[i].values = append(groups[i].labels, s.Label), append(groups[i].values, values)
	}
	return groups
}

// thinned returns the points to print. The peaks are among them, since a reader takes the largest row for the peak.
func (c *curves) thinned() (kept []int) {
	n := len(c.along)
	if n <= maxWholeRows {
		for i := range n {
			kept = append(kept, i)
		}
		return kept
	}
	stride := (n - 2 + thinnedRows) / thinnedRows
	for i := 0; i < n; i += stride {
		kept = append(kept, i)
	}
	kept = append(kept, n-1)
	for _, values := range c.values {
		kept = append(kept, slices.Index(values, slices.Min(values)), slices.Index(values, slices.Max(values)))
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}
