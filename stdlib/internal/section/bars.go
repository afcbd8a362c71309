package section

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	inch = 0.0254
	// maxBarsInRow is far above any real row, and keeps a slip of the keyboard from filling memory.
	maxBarsInRow = 200
)

// A BarSize is a bar as drawings name it: "#6", "ø16", "ø5/8" or "ø1in".
type BarSize struct {
	Name     string
	Diameter float64
}

// Area returns the area of the nominal diameter.
func (s BarSize) Area() float64 { return math.Pi * s.Diameter * s.Diameter / 4 }

// Catalogs lists the sizes that are usually sold, by the name of their series.
var Catalogs = map[string][]string{
	"us":     {"#3", "#4", "#5", "#6", "#7", "#8", "#9", "#10", "#11"},
	"metric": {"ø8", "ø10", "ø12", "ø14", "ø16", "ø18", "ø20", "ø22", "ø25", "ø28", "ø32", "ø36"},
	"peru":   {"ø8", "ø3/8", "ø12", "ø1/2", "ø5/8", "ø3/4", "ø1in", "ø1-3/8"},
}

// largeUSBars holds the ASTM A615 diameters, in inches, that are not eighths.
var largeUSBars = map[int]float64{9: 1.128, 10: 1.270, 11: 1.410, 14: 1.693, 18: 2.257}

var (
	barSigns     = strings.NewReplacer("Ø", "ø", "φ", "ø", "ϕ", "ø", "Φ", "ø", "⌀", "ø", "∅", "ø", "″", "in", `"`, "in")
	numberedBar  = regexp.MustCompile(`^#\s*(\d{1,2})$`)
	fractionBar  = regexp.MustCompile(`^[ødD]\s*(?:(\d)[ -])?(\d{1,2})/(\d{1,2})\s*(?:in)?$`)
	measuredBar  = regexp.MustCompile(`^[ødD]\s*(\d{1,3}(?:\.\d{1,3})?)\s*(mm|in)?$`)
	countedBars  = regexp.MustCompile(`^(\d{1,6})\s*([#ødD].*)$`)
	spacingValue = regexp.MustCompile(`^(\d{1,4}(?:\.\d{1,4})?)\s*(mm|cm|m|in)$`)
	spacingUnits = map[string]float64{"mm": 1e-3, "cm": 1e-2, "m": 1, "in": inch}
)

// numberIn reads digits that a pattern has matched; none are zero.
func numberIn(digits string) float64 {
	x, _ := strconv.ParseFloat(digits, 64)
	return x
}

// ParseBarSize reads one size, such as "#6", "d16" or "ø5/8".
func ParseBarSize(written string) (BarSize, error) {
	size, err := parseBarSize(strings.TrimSpace(barSigns.Replace(written)))
	if err == nil && !(size.Diameter >= 0.004 && size.Diameter <= 0.06) {
		err = fmt.Errorf("%.40q is no bar: diameters run from 4 mm to 60 mm", written)
	}
	return size, err
}

func parseBarSize(s string) (BarSize, error) {
	if m := numberedBar.FindStringSubmatch(s); m != nil {
		n := int(numberIn(m[1]))
		inches, ok := largeUSBars[n]
		if !ok && (n < 2 || n > 8) {
			return BarSize{}, fmt.Errorf("there is no bar #%d: the numbers are 2 to 11, 14 and 18, and %d mm is \"ø%d\"", n, n, n)
		}
		if !ok {
			inches = float64(n) / 8
		}
		return BarSize{"#" + strconv.Itoa(n), inches * inch}, nil
	}
	if m := fractionBar.FindStringSubmatch(s); m != nil && numberIn(m[2]) < numberIn(m[3]) {
		name := strings.TrimPrefix(m[1]+"-", "-") + m[2] + "/" + m[3]
		return BarSize{"ø" + name, (numberIn(m[1]) + numberIn(m[2])/numberIn(m[3])) * inch}, nil
	}
	m := measuredBar.FindStringSubmatch(s)
	switch {
	case m == nil:
		return BarSize{}, fmt.Errorf(`%.40q is not a bar size: write it like "#6", "ø16", "d16", "ø5/8" or "ø1in"`, s)
	case m[2] == "in":
		return BarSize{"ø" + m[1] + "in", numberIn(m[1]) * inch}, nil
	case m[2] == "" && numberIn(m[1]) < 4:
		return BarSize{}, fmt.Errorf(`%q is ambiguous, since a plain number is in millimeters: for inches write "ø%sin"`, s, m[1])
	}
	return BarSize{"ø" + m[1], numberIn(m[1]) / 1000}, nil
}

// A Row is bars side by side, in the order in which they lie.
type Row []BarSize

// ParseRow reads bars such as "4#6+2#5".
func ParseRow(written string) (Row, error) {
	var bars []BarSize
	for group := range strings.SplitSeq(barSigns.Replace(written), "+") {
		m := countedBars.FindStringSubmatch(strings.TrimSpace(group))
		if m == nil {
			return nil, fmt.Errorf(`%.40q is not a count and a size: write bars like "4#6+2#5", "3ø16", "3d16" or "2ø5/8"`, written)
		}
		size, err := ParseBarSize(m[2])
		if err != nil {
			return nil, err
		}
		count := int(numberIn(m[1]))
		if count < 1 || len(bars)+count > maxBarsInRow {
			return nil, fmt.Errorf("%.40q must have from 1 to %d bars of each size, and in all", written, maxBarsInRow)
		}
		bars = append(bars, slices.Repeat([]BarSize{size}, count)...)
	}
	return NewRow(bars...), nil
}

// NewRow lays bars out from the corners inward, the thickest first, and as symmetrically as their counts allow.
func NewRow(bars ...BarSize) Row {
	sorted := slices.Clone(bars)
	slices.SortStableFunc(sorted, func(a, b BarSize) int { return cmp.Compare(b.Diameter, a.Diameter) })
	var half, odd Row
	for i := 0; i < len(sorted); i++ {
		if i+1 < len(sorted) && sorted[i] == sorted[i+1] {
			half = append(half, sorted[i])
			i++
		} else {
			odd = append(odd, sorted[i])
		}
	}
	row := slices.Concat(half, odd)
	slices.Reverse(half)
	return append(row, half...)
}

// Area returns the area of all the bars.
func (r Row) Area() (area float64) {
	for _, size := range r {
		area += size.Area()
	}
	return area
}

// Thickest returns the largest diameter, or zero.
func (r Row) Thickest() (diameter float64) {
	for _, size := range r {
		diameter = max(diameter, size.Diameter)
	}
	return diameter
}

// String writes the row as ParseRow reads it.
func (r Row) String() string {
	var groups []string
	for i, size := range r {
		if slices.Index(r, size) < i {
			continue
		}
		count := 0
		for _, other := range r {
			if other == size {
				count++
			}
		}
		groups = append(groups, strconv.Itoa(count)+size.Name)
	}
	return strings.Join(groups, "+")
}

// ParseSpaced reads bars at a spacing, such as "#3@10cm".
func ParseSpaced(written string) (size BarSize, spacing float64, err error) {
	bar, distance, _ := strings.Cut(barSigns.Replace(written), "@")
	m := spacingValue.FindStringSubmatch(strings.TrimSpace(distance))
	if m == nil {
		return size, 0, fmt.Errorf(`%.40q is not a size and a spacing with its unit: write it like "#3@10cm" or "ø10@100mm"`, written)
	}
	if size, err = ParseBarSize(bar); err != nil {
		return size, 0, err
	}
	if spacing = numberIn(m[1]) * spacingUnits[m[2]]; spacing <= size.Diameter || spacing > 2 {
		err = fmt.Errorf("the spacing of %.40q must be more than the bar's diameter and at most 2 m", written)
	}
	return size, spacing, err
}

// Spaced writes bars at a spacing as ParseSpaced reads them: in centimeters, or in inches where only those are round.
func Spaced(size BarSize, spacing float64) string {
	isWhole := func(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-6 }
	if !isWhole(spacing/0.005) && isWhole(4*spacing/inch) {
		return fmt.Sprintf("%s@%.4gin", size.Name, spacing/inch)
	}
	return fmt.Sprintf("%s@%.4gcm", size.Name, spacing*100)
}
