package stdlib

import (
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// checkSteps is what a check costs against the run's limit: it is as large as several numbers.
const checkSteps = 8

// plotStyles is in the order of the document's styles.
var plotStyles = []string{"line", "points", "limit"}

func init() {
	clause := parameter{Name: "clause", Type: "String", Doc: "Where the requirement is written, such as \"ACI 318-19 9.5.1\"."}
	define("Checks, tables and plots",
		&interp.Builtin{
			Name: "verify", Result: "Check | [Check]", Run: verifyCondition,
			Doc: "A check as a value, which counts once a `check` statement records it. A list of conditions gives a list of checks.",
			Parameters: parameters{
				{Name: "condition", Type: "Bool | Check | List", Comparison: true, Doc: "A comparison written here keeps both its sides and their ratio."},
				{Name: "label", Type: "Label | [Label]", Doc: "What is checked. For a list it is numbered, unless there is one for each item."},
				clause,
				{Name: "advice", Type: "Label", Default: "none", Doc: "What to do if it fails."},
			},
		},
		&interp.Builtin{
			Name: "unchecked", Doc: "A requirement that was not checked. The output lists it, and it never counts as a pass.", Result: "Check",
			Parameters: parameters{
				{Name: "label", Type: "Label", Doc: "What was not checked."}, clause, {Name: "reason", Type: "Label", Doc: "Why not."},
			},
			Run: func(c *call) (value, error) {
				return &interp.Check{Label: c.Label("label"), Clause: c.String("clause"), Status: document.Unchecked, Advice: c.Label("reason")}, nil
			},
		},
		&interp.Builtin{
			Name: "table", Doc: "A table with a title and headings. Scripts use it as they do a list of records.", Result: "Table", Run: userTable,
			Parameters: parameters{
				{Name: "rows", Type: "[Record] | Record", Doc: "A list of records, or a record of equally long lists."},
				{Name: "title", Type: "Label", Default: "none", Doc: "Its title."},
				{Name: "headings", Type: "Record", Default: "none", Doc: "A label for any of the columns, by key."},
			},
		},
		&interp.Builtin{
			Name: "plot", Doc: "A plot of one curve or several.", Result: "Plot", Run: userPlot,
			Parameters: parameters{
				{Name: "x", Type: "[Quantity] | [[Quantity]]", Doc: "The horizontal values: one list for all the curves, or a list for each."},
				{Name: "y", Type: "[Quantity] | [[Quantity]]", Doc: "The vertical values, likewise."},
				{Name: "title", Type: "Label", Default: "none", Doc: "Its title."},
				{Name: "x_label", Type: "Label", Default: "none", Doc: "The name of the horizontal axis; its unit is added."},
				{Name: "y_label", Type: "Label", Default: "none", Doc: "The name of the vertical axis; its unit is added."},
				{Name: "labels", Type: "Label | [Label]", Default: "none", Doc: "The name of each curve."},
				{Name: "style", Type: "String | [String]", Default: `"line"`, Choices: plotStyles, Doc: "How to draw all the curves, or each of them."},
				{Name: "along", Type: "String", Default: `"x"`, Choices: []string{"x", "y"}, Doc: "The axis that the curves run along: \"y\" for a profile over the height."},
			},
		},
	)
}

func verifyCondition(c *call) (value, error) {
	condition, labels, count := c.Value("condition"), c.Items("label"), 0
	_, several := condition.(*interp.List)
	_, eachLabeled := c.Value("label").(*interp.List)
	checks, err := c.Each(condition, func(item value) (value, error) {
		check := interp.Check{Status: document.Failed}
		if made, ok := item.(*interp.Check); ok {
			check = *made
		} else if holds, ok := item.(interp.Bool); !ok {
			return nil, c.Errorf("condition", "there is nothing to verify in %s", c.Describe(item))
		} else if holds {
			check.Status = document.Passed
		}
		check.Label, check.Clause = c.Label("label"), c.String("clause")
		if c.Has("advice") && check.Status != document.Unchecked {
			check.Advice = c.Label("advice")
		}
		if count++; eachLabeled && count <= len(labels) {
			check.Label, _ = interp.LabelOf(labels[count-1])
		} else if several {
			check.Label = check.Label.Join(" ", label("["+strconv.Itoa(count)+"]", ""))
		}
		return &check, c.Spend(checkSteps + len(check.Label.English)/bytesPerStep)
	})
	if err == nil && eachLabeled && count != len(labels) {
		return nil, c.Errorf("label", "there are %d labels for %d conditions", len(labels), count)
	}
	return checks, err
}

func userTable(c *call) (value, error) {
	table, err := tableOfRows(c)
	if err != nil {
		return nil, err
	}
	table.Title = c.Label("title")
	headings, ok := c.Value("headings").(*interp.Record)
	if !ok {
		return table, nil
	}
	var keys []string
	for _, column := range table.Columns {
		keys = append(keys, column.Key)
	}
	for _, key := range headings.Keys() {
		if _, err := c.Expect("headings", "the heading of `"+key+"`", "Label", headings.Get(key)); err != nil {
			return nil, err
		}
		if len(table.Rows) == 0 && !slices.Contains(keys, key) {
			keys, table.Columns = append(keys, key), append(table.Columns, interp.Column{Key: key})
		}
		i, err := c.Choose("headings", "the key of a heading", key, keys)
		if err != nil {
			return nil, err
		}
		table.Columns[i].Heading, _ = interp.LabelOf(headings.Get(key))
	}
	return table, nil
}

func tableOfRows(c *call) (*interp.Table, error) {
	if rows, ok := c.Value("rows").(*interp.List); ok {
		if len(rows.Items) == 0 {
			return &interp.Table{}, nil
		} else if table := interp.TableOf(rows); table != nil {
			return table, c.Spend(len(table.Rows) * len(table.Columns))
		}
		return nil, c.Errorf("rows", "these records have no fields to make columns of")
	}
	columns, table := c.Value("rows").(*interp.Record), &interp.Table{}
	for i, key := range columns.Keys() {
		cells, err := c.Expect("rows", "the column `"+key+"`", "List", columns.Get(key))
		if err != nil {
			return nil, err
		}
		items := cells.(*interp.List).Items
		if i == 0 {
			table.Rows = make([][]value, len(items))
		} else if len(items) != len(table.Rows) {
			return nil, c.Errorf("rows", "the column `%s` has %d items, and `%s` has %d", key, len(items), table.Columns[0].Key, len(table.Rows))
		}
		if err := c.Spend(len(items)); err != nil {
			return nil, err
		}
		table.Columns = append(table.Columns, interp.Column{Key: key})
		for row, item := range items {
			table.Rows[row] = append(table.Rows[row], item)
		}
	}
	return table, nil
}

// curvesOf returns the lists of one axis of a plot, which have one dimension.
func curvesOf(c *call, axis string) (curves [][]value, err error) {
	items := c.Items(axis)
	if len(items) == 0 {
		return nil, c.Errorf(axis, "there is nothing to plot in an empty list")
	} else if _, several := items[0].(*interp.List); !several {
		items = []value{c.Value(axis)}
	}
	model := interp.Zero
	for _, item := range items {
		curve := item.(*interp.List).Items
		own, err := allAlike(c, axis, curve)
		if err == nil {
			model, err = alike(c, axis, model, own)
		}
		if err != nil {
			return nil, err
		}
		curves = append(curves, curve)
	}
	return curves, nil
}

func userPlot(c *call) (value, error) {
	xs, err := curvesOf(c, "x")
	if err != nil {
		return nil, err
	}
	ys, err := curvesOf(c, "y")
	if err != nil {
		return nil, err
	}
	count, labels, styles := max(len(xs), len(ys)), c.Items("labels"), c.Items("style")
	switch {
	case len(xs) != len(ys) && min(len(xs), len(ys)) > 1:
		return nil, c.Errorf("", "`x` has %d curves and `y` has %d", len(xs), len(ys))
	case c.Has("labels") && len(labels) != count:
		return nil, c.Errorf("labels", "there are %d labels for %d curves", len(labels), count)
	case len(styles) != 1 && len(styles) != count:
		return nil, c.Errorf("style", "there are %d styles for %d curves", len(styles), count)
	}
	plot := &interp.Plot{Title: c.Label("title"), X: c.Label("x_label"), Y: c.Label("y_label"), AlongY: c.String("along") == "y"}
	for i := range count {
		style := string(styles[i%len(styles)].(interp.String))
		series := interp.Series{X: xs[i%len(xs)], Y: ys[i%len(ys)], Style: document.Style(slices.Index(plotStyles, style))}
		if len(series.X) != len(series.Y) || len(series.X) == 0 {
			return nil, c.Errorf("", "curve %d has %d values of `x` and %d of `y`", i+1, len(series.X), len(series.Y))
		}
		if labels != nil {
			series.Label, _ = interp.LabelOf(labels[i])
		}
		plot.Series = append(plot.Series, series)
	}
	return plot, nil
}
