package section

import (
	"math"
	"strings"
	"testing"
)

func TestBarsAsDrawn(t *testing.T) {
	for written, want := range map[string]struct {
		name string
		mm2  float64
	}{
		"4#6+2#5": {"4#6+2#5", 4*285.02 + 2*197.93}, "3d16": {"3ø16", 603.19}, "3 Ø 16 mm": {"3ø16", 603.19}, "2ø5/8": {"2ø5/8", 395.87},
		`2φ5/8"`: {"2ø5/8", 395.87}, "2ø1in": {"2ø1in", 1013.4}, "1ø1 3/8": {"1ø1-3/8", 958.0}, "1#9": {"1#9", 644.7},
	} {
		row, err := ParseRow(written)
		if err != nil || row.String() != want.name || math.Abs(row.Area()*1e6/want.mm2-1) > 1e-4 {
			t.Errorf("%s is %v with %g m2: %v", written, row, row.Area(), err)
		}
	}
	for written, want := range map[string]string{
		"2ø1": "ambiguous", "3#16": `is "ø16"`, "#6": "count and a size", "0#6": "from 1 to", "999#6": "from 1 to", "2ø5/0": "not a bar", "2d100": "is no bar", "": "count",
	} {
		if _, err := ParseRow(written); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", written, err)
		}
	}
	if row, _ := ParseRow("1#5+2#6+2#7"); row[0].Name != "#7" || row[2].Name != "#5" || row[4].Name != "#7" {
		t.Errorf("the row lies as %v", []BarSize(row))
	}
	for _, written := range []string{"#3@12.5cm", "ø10@10cm", "#3@6in"} {
		if size, spacing, err := ParseSpaced(written); err != nil || Spaced(size, spacing) != written {
			t.Errorf("%s is read as %v at %g: %v", written, size, spacing, err)
		}
	}
}
