package datafile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/lang/units"
)

// A record is what a file says of a ground motion. What it does not state is zero or nil.
type record struct {
	step     float64
	unit     *units.Unit
	values   []float64 // in unit
	warnings []Warning
}

const (
	peerHeaderLines = 4
	decimalPattern  = `(\d*[.,]?\d+(?:e[-+]?\d+)?)`
)

var (
	statedCount = regexp.MustCompile(`(?i)\bNPTS\s*[=:]\s*(\d+)`)
	statedStep  = regexp.MustCompile(`(?i)\bDT\s*[=:]\s*(-?` + decimalPattern + `)\s*(ms|msec)?\b`)
	statedUnit  = regexp.MustCompile(`(?i)\b(?:units\s+of|unidades\s+de|units?\s*[=:]|unidad(?:es)?\s*[=:])\s*([^\s,;]+)`)
	// The older NGA header puts the numbers before their names.
	numbersFirst = regexp.MustCompile(`(?i)^\s*(\d+)[\s,]+` + decimalPattern + `[\s,]+NPTS\b`)

	otherKind        = regexp.MustCompile(`(?i)\b(velocity|velocidad|vel|displacement|desplazamiento|disp|desp)\b`)
	accelerationKind = regexp.MustCompile(`(?i)\bacc?el`)
	// Fixed-width numbers touch when the second is negative.
	touchingSign = regexp.MustCompile(`(\d)-`)
)

// ReadMotion reads a PEER AT2 record, or one or two columns of text. The step
// (in s) and the unit (in m/s2) are 0 unless the script gives them. They must be
// given when the file lacks them, and agree with it when it has them.
func ReadMotion(text string, step, unit float64) (*Motion, []Warning, error) {
	lines, err := splitLines(text)
	if err != nil {
		return nil, nil, err
	}
	r := &record{}
	count, start, err := r.readHeader(lines)
	if err != nil {
		return nil, nil, err
	}
	if count >= 0 {
		err = r.readCounted(lines, start, count)
	} else {
		err = r.readColumns(lines, step)
	}
	if err != nil {
		return nil, nil, err
	}
	motion, err := r.motion(step, unit)
	return motion, r.warnings, err
}

func (r *record) motion(step, unit float64) (*Motion, error) {
	switch {
	case len(r.values) < 2:
		return nil, errorAt(0, "a ground motion needs at least two accelerations")
	case r.step == 0 && step == 0 && r.unit == nil && unit == 0:
		return nil, errorAt(0, "it states neither its time step nor its unit").withHelp("give them, as in `dt: 0.01 s, unit: 1 g`")
	case r.step == 0 && step == 0:
		return nil, errorAt(0, "it does not state its time step").withHelp("give it, as in `dt: 0.01 s`")
	case r.unit == nil && unit == 0:
		return nil, errorAt(0, "it does not state the unit of its accelerations").withHelp("give it, as in `unit: 1 g` or `unit: 1 cm/s2`")
	case r.step != 0 && step != 0 && !sameStep(r.step, step):
		return nil, errorAt(0, "its time step is %g s, but `dt` is %g s", r.step, step).withHelp("leave `dt` out")
	case r.unit != nil && unit != 0 && !sameUnit(r.unit, &units.Unit{Size: unit, Dimension: units.Acceleration}):
		return nil, errorAt(0, "its accelerations are in %s, which is not what `unit` gives", r.unit.Name).
			withHelp("leave `unit` out; `scale` multiplies a record")
	}
	if step == 0 {
		step = r.step
	}
	if unit == 0 {
		unit = r.unit.Size
	}
	motion := (&Motion{step, r.values}).Scaled(unit)
	if step < MinStep || step > MaxStep {
		return nil, errorAt(0, "its time step, %g s, is not that of a ground motion", step)
	} else if math.IsInf(motion.Peak(), 0) {
		return nil, errorAt(0, "its accelerations are too large to be numbers")
	}
	return motion, nil
}

func sameStep(a, b float64) bool { return math.Abs(a/b-1) < 1e-3 }

// readHeader reads the lines above the numbers. It returns NPTS, or -1, and the index of the first line of numbers.
func (r *record) readHeader(lines []string) (count, start int, err error) {
	count = -1
	// In a PEER header, the line that names the earthquake may be only a date or a code.
	isPEER := slices.ContainsFunc(lines[:min(len(lines), peerHeaderLines)], func(line string) bool { return strings.Contains(strings.ToUpper(line), "NPTS") })
	for ; start < min(len(lines), maxTitleRows); start++ {
		line := lines[start]
		if startsData(line) && (count >= 0 || start >= peerHeaderLines || !isPEER) {
			break
		}
		countText, stepText, size := "", "", 1.0
		if m := numbersFirst.FindStringSubmatch(line); m != nil {
			countText, stepText = m[1], m[2]
		}
		if m := statedCount.FindStringSubmatch(line); m != nil {
			countText = m[1]
		}
		if m := statedStep.FindStringSubmatch(line); m != nil {
			if stepText = m[1]; m[3] != "" {
				size = 1e-3
			}
		}
		if countText != "" {
			count, _ = strconv.Atoi(countText) // one too large becomes the largest, and will not match
		}
		if stepText != "" {
			n, ok := parseNumeral(stepText)
			if r.step = n.value * size; !ok || r.step <= 0 {
				return 0, 0, errorAt(start+1, "the time step must be more than zero, but it is %s", quote(stepText))
			}
		}
		if m := statedUnit.FindStringSubmatch(line); m != nil {
			if unit, err := parseUnit(bareUnit(strings.TrimRight(m[1], "."))); err == nil && !unit.Dimension.Is(units.Time) {
				if err := r.setUnit(unit, start+1); err != nil {
					return 0, 0, err
				}
			}
		}
	}
	header := lines[:start]
	if i := slices.IndexFunc(header, otherKind.MatchString); i >= 0 && r.unit == nil && !slices.ContainsFunc(header, accelerationKind.MatchString) {
		return 0, 0, notAcceleration(i+1, "a record of "+strings.ToLower(otherKind.FindString(header[i])))
	}
	return count, start, nil
}

func notAcceleration(line int, what string) *Error {
	return errorAt(line, "this is %s, and a ground motion needs accelerations", what).withHelp("of PEER's files, use the one that ends in .AT2")
}

func (r *record) setUnit(unit *units.Unit, line int) error {
	switch {
	case unit == nil || unit == pureNumber:
		return nil
	case unit.Dimension.Is(units.Length):
		return notAcceleration(line, "a displacement, in "+unit.Name)
	case !unit.Dimension.Is(units.Acceleration):
		return notAcceleration(line, unit.Dimension.String()+", in "+unit.Name)
	case r.unit != nil && !sameUnit(r.unit, unit):
		return errorAt(line, "the unit here is %s, but an earlier line says %s", unit.Name, r.unit.Name)
	}
	r.unit = unit
	return nil
}

// readCounted reads any number of values to a line.
func (r *record) readCounted(lines []string, start, count int) error {
	last, previous := "", ""
	for i := start; i < len(lines); i++ {
		if isComment(lines[i]) || strings.HasPrefix(strings.ToUpper(strings.Trim(lines[i], "* \t")), "END") {
			continue
		}
		for field := range strings.FieldsSeq(touchingSign.ReplaceAllStringFunc(lines[i], func(s string) string { return s[:1] + " -" })) {
			n, ok := parseNumeral(field)
			if !ok || n.grouped || n.percent {
				return errorAt(i+1, "%s is not a number", quote(field))
			}
			if r.values, last, previous = append(r.values, n.value), field, last; len(r.values) > maxCells {
				return tooManyCells()
			}
		}
	}
	if len(r.values) != count {
		return errorAt(0, "its header says NPTS = %d, but it has %s", count, counted(len(r.values), "value")).
			withHelp("the file may be cut short or edited: get it again, or correct NPTS")
	}
	// A number that lost its exponent is wrong by powers of ten.
	exponent := func(text string) int { return len(strings.TrimLeft(text, "+-−.,0123456789")) }
	if strings.HasSuffix(lines[len(lines)-1], last) && exponent(last) < exponent(previous) && r.values[count-1] != 0 {
		return errorAt(len(lines), "the file ends in the middle of the number %s", quote(last))
	}
	return nil
}

// readColumns reads accelerations alone, or times and accelerations.
func (r *record) readColumns(lines []string, givenStep float64) error {
	g, err := textGrid(lines, func(bool) bool { return true })
	if err != nil {
		return err
	}
	l, err := g.layout()
	if err != nil {
		return err
	}
	if l.width > 2 {
		return errorAt(l.data[0].line, "it has %d columns and no NPTS in a header, so it is not known which holds the accelerations", l.width).
			withHelp("read it with `read_table`, and pass one column to `ground_motion` with `dt`")
	}
	l.ignoreHeader()
	columns := []Column{{Key: "time", Unit: pureNumber}, {Key: "acceleration", Unit: pureNumber}}[2-l.width:]
	if err := l.readNumbers(columns, newNotation("", ".,")); err != nil {
		return err
	}
	for j, row := range l.data {
		if row.filled() < l.width || strings.HasSuffix(row.cell(l.width-1), "%") {
			return errorAt(row.line, "this row lacks a plain number in each of the %d columns", l.width)
		}
		r.values = append(r.values, columns[l.width-1].Numbers[j])
	}
	r.warnings = l.warnings
	if err := r.setUnit(l.headings[l.width-1].unit, l.header.line); err != nil || l.width == 1 || len(l.data) < 2 {
		return err
	}
	return r.readTimes(l, columns[0].Numbers, givenStep)
}

// Times are printed to few digits, so each may be off by this part of a step.
const timeSlack = 0.05

func (r *record) readTimes(l *layout, times []float64, givenStep float64) error {
	last := len(times) - 1
	step := (times[last] - times[0]) / float64(last)
	// A gap shifts the mean step, so it is looked for first, to be named at its own line.
	first := times[1] - times[0]
	for _, off := range []func(i int) float64{
		func(i int) float64 { return (times[i] - times[i-1] - first) / first / 4 },
		func(i int) float64 { return (times[i] - times[0] - float64(i)*step) / step },
	} {
		for i := 1; i <= last; i++ {
			if !(math.Abs(off(i)) <= timeSlack) || first <= 0 {
				return errorAt(l.data[i].line, "the times must rise in even steps, but %s follows %s", quote(l.data[i].cell(0)), quote(l.data[i-1].cell(0))).
					withHelp("the first column is the time; resample a record whose steps are uneven")
			}
		}
	}
	switch unit := l.headings[0].unit; {
	case unit != nil && unit.Dimension.Is(units.Time):
		step *= unit.Size
	case step == 1 && (givenStep != 0 || r.step != 0):
		return nil // the column counts the samples
	case l.headings[0].fault != nil || unit != nil && unit != pureNumber:
		return errorAt(l.header.line, "the first column, %s, is not a time in s or ms", quote(l.headings[0].text))
	case step >= 1:
		return errorAt(l.data[1].line, "the first column rises by %g, which is too much for seconds", step).
			withHelp("give `dt` if it counts the samples, or put its unit in a header, as in `t [ms]`")
	}
	step, _ = strconv.ParseFloat(strconv.FormatFloat(step, 'g', 12, 64), 64) // drops the round-off of the division
	if r.step != 0 && !sameStep(r.step, step) {
		return errorAt(0, "its header gives a step of %g s, but its times rise by %g s", r.step, step)
	}
	r.step = step
	return nil
}
