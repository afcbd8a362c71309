package stdlib

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/datafile"
)

func init() {
	define("Data files", &interp.Builtin{
		Name: "read_table", Result: "Table", Run: readTable,
		Doc: "A table from CSV, columns of text or an .xlsx workbook, with units in its headers, as in `T [s]` or `Sa (g)`.",
		Parameters: parameters{
			{Name: "file", Type: "String", Doc: "The file's name, relative to the script."},
			{Name: "sheet", Type: "String", Default: "none", Doc: "The sheet, in a workbook that has several."},
			{Name: "units", Type: "Record", Default: "none", Doc: "The columns' names and units, as in `{T: 1 s, Sa: 1 g}`, with `none` for text. Without a header they go in order."},
			{Name: "decimal", Type: "String", Default: "none", Choices: []string{".", ","}, Doc: "The decimal mark, where the file leaves it open."},
		},
	}, &interp.Builtin{
		Name: "spectrum_table", Result: "Function", Run: spectrumTable,
		Doc: "A spectrum, as a function from period to acceleration that is linear between the rows of a table. Below the first period it holds the first value.",
		Parameters: parameters{
			{Name: "periods", Type: "[Time]", Range: interp.NonNegative, Doc: "Strictly increasing."},
			{Name: "accelerations", Type: "[Acceleration]", Range: interp.NonNegative, Doc: "One for each period."},
			{Name: "outside", Type: "String", Default: `"error"`, Choices: []string{"error", "hold"}, Doc: "Whether a period above the last is an error, or takes the last value."},
		},
	})
}

// A dataFile is the file that a parameter of a call names.
type dataFile struct {
	call      *call
	parameter string
}

func (f dataFile) name() string { return f.call.String(f.parameter) }

// read counts the file against the run's steps, so that reading in a loop ends.
func (f dataFile) read() ([]byte, error) {
	data, err := f.call.ReadFile(f.parameter)
	if err != nil {
		return nil, err
	}
	return data, f.call.Spend(1000 + len(data)/4)
}

func (f dataFile) refusal(err error) error {
	fault, ok := errors.AsType[*datafile.Error](err)
	if !ok {
		return err
	}
	d := f.call.Errorf(f.parameter, "%s, %v", f.name(), fault)
	if fault.Line == 0 {
		d = f.call.Errorf(f.parameter, "%s: %v", f.name(), fault)
	}
	d.Help = fault.Help
	return d
}

func (f dataFile) warn(warnings []datafile.Warning) {
	for _, w := range warnings {
		f.call.Warn(f.call.Place(f.parameter), label(
			fmt.Sprintf("%s, line %d: %s was not taken as data", f.name(), w.Line, w.Text),
			fmt.Sprintf("%s, línea %d: %s no se tomó como dato", f.name(), w.Line, w.Text)))
	}
}

func readTable(c *call) (value, error) {
	declared, err := declaredColumns(c)
	if err != nil {
		return nil, err
	}
	file, options := dataFile{c, "file"}, datafile.Options{Decimal: c.String("decimal"), Columns: declared}
	data, err := file.read()
	if err != nil {
		return nil, err
	}
	var table *datafile.Table
	switch {
	case datafile.IsWorkbook(data):
		table, err = datafile.ReadWorkbook(data, c.String("sheet"), options)
	case c.Has("sheet"):
		return nil, c.Errorf("sheet", "%s is not a workbook, so it has no sheets", file.name())
	default:
		table, err = datafile.ReadText(interp.DecodeText(data), options)
	}
	if err != nil {
		return nil, file.refusal(err)
	}
	file.warn(table.Warnings)
	if err := c.Spend(table.Rows * len(table.Columns)); err != nil {
		return nil, err
	}
	return tableFromFile(table), nil
}

func declaredColumns(c *call) ([]datafile.Declared, error) {
	record, ok := c.Value("units").(*interp.Record)
	if !ok {
		return nil, nil
	}
	var columns []datafile.Declared
	for _, key := range record.Keys() {
		column := datafile.Declared{Key: key}
		if q, isQuantity := record.Get(key).(interp.Quantity); isQuantity && q.SI > 0 {
			column.Unit = &units.Unit{Name: c.Format(q), Size: q.SI, Dimension: q.Dimension}
		} else if record.Get(key) != (interp.None{}) {
			return nil, c.Errorf("units", "the unit of `%s` must be a quantity above zero, but this is %s", key, c.Describe(record.Get(key))).
				WithHelp("write what 1 stands for in the file, as in `1 g`; `1` for pure numbers; or `none` for text")
		}
		columns = append(columns, column)
	}
	return columns, nil
}

func tableFromFile(from *datafile.Table) *interp.Table {
	table := &interp.Table{Rows: make([][]value, from.Rows)}
	for _, column := range from.Columns {
		table.Columns = append(table.Columns, interp.Column{Key: column.Key})
		cell := cellsOf(column)
		for i := range table.Rows {
			table.Rows[i] = append(table.Rows[i], cell(i))
		}
	}
	return table
}

func cellsOf(column datafile.Column) func(row int) value {
	if column.Unit == nil {
		return func(row int) value {
			if column.Texts[row] == "" {
				return interp.None{}
			}
			return text(column.Texts[row])
		}
	}
	quantity := measured(column.Unit.Dimension)
	if unit, err := units.Parse(column.Unit.Name); err == nil { // the header's own
		quantity = shownIn(unit)
	} else if column.Unit.Dimension.Is(units.Acceleration) {
		quantity = acceleration
	}
	return func(row int) value {
		if math.IsNaN(column.Numbers[row]) {
			return interp.None{}
		}
		return quantity(column.Numbers[row])
	}
}

func spectrumTable(c *call) (value, error) {
	periods, accelerations := c.Floats("periods"), c.Floats("accelerations")
	if len(periods) < 2 {
		return nil, c.Errorf("periods", "a spectrum needs at least two periods")
	} else if len(periods) != len(accelerations) {
		return nil, c.Errorf("accelerations", "each of the %d periods needs an acceleration, but there are %d", len(periods), len(accelerations))
	}
	for i := 1; i < len(periods); i++ {
		if periods[i] <= periods[i-1] {
			return nil, c.Errorf("periods", "the periods must increase, but item %d is %s, after %s", i+1, c.Format(seconds(periods[i])), c.Format(seconds(periods[i-1])))
		}
	}
	last, hold, table := len(periods)-1, c.String("outside") == "hold", c.Place("")
	return &interp.Builtin{
		Name: "spectrum", Result: "Acceleration", Doc: "The acceleration at a period, from a table.",
		Parameters: parameters{{Name: "T", Type: "Time", Range: interp.NonNegative, Doc: "The period."}},
		Run: func(c *call) (value, error) {
			period := c.Float("T")
			switch i, _ := slices.BinarySearch(periods, period); {
			case i == 0:
				return acceleration(accelerations[0]), nil
			case i <= last:
				share := (period - periods[i-1]) / (periods[i] - periods[i-1])
				return acceleration((1-share)*accelerations[i-1] + share*accelerations[i]), nil
			case hold || interp.Equal(period, periods[last]):
				return acceleration(accelerations[last]), nil
			}
			return nil, c.Errorf("T", "the spectrum's table ends at %s, and has no value for %s", c.Format(seconds(periods[last])), c.Format(seconds(period))).
				WithHelp("extend the table, or keep its last value with `outside: \"hold\"`").WithNote(table, "the spectrum is made here")
		},
	}, c.Spend(len(periods))
}
