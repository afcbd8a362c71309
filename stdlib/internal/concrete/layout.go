package concrete

import (
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Face is the bars of a section's top or bottom rows.
type Face struct {
	Area, Depth float64 // the depth of their centroid, from the opposite face
	// These are of the outer row. Pitch is between centers, and Clear between bars.
	Count        int
	Pitch, Clear float64
}

// FaceOf measures the bottom or the top rows. A circle has the half of its ring on that side.
func FaceOf(s *section.Section, top bool) (f Face) {
	r, inRows := s.Reinforcement, func(rows []section.Row) int { return len(slices.Concat(rows...)) }
	bars, rows, sign, opposite := r.Bars[inRows(r.Top):][:inRows(r.Bottom)], r.Bottom, -1.0, s.TopFace()
	if top {
		bars, rows, sign, opposite = r.Bars[:inRows(r.Top)], r.Top, 1, s.Depth-s.TopFace()
	}
	if s.Shape == section.CircleShape {
		bars = slices.DeleteFunc(slices.Clone(r.Bars), func(b section.Bar) bool { return sign*b.At2 < 1e-9 })
		f.Count, f.Pitch = len(bars), math.Hypot(r.Bars[0].At2-r.Bars[1].At2, r.Bars[0].At3-r.Bars[1].At3)
	} else if f.Count, f.Pitch = len(rows[0]), s.WebWidth(); f.Count > 1 {
		f.Pitch = bars[1].At3 - bars[0].At3
	}
	for _, bar := range bars {
		f.Area, f.Depth = f.Area+bar.Area(), f.Depth+bar.Area()*(opposite+sign*bar.At2)
	}
	f.Depth, f.Clear = f.Depth/f.Area, s.WebWidth()
	for _, row := range rows {
		f.Clear, bars = min(f.Clear, section.ClearSpacing(bars[:len(row)])), bars[len(row):]
	}
	return f
}

// SideOf returns how many bars lie along a side face, corners included, and their largest pitch.
func SideOf(s *section.Section) (count int, pitch float64) {
	r := s.Reinforcement
	if s.Shape == section.CircleShape {
		return len(r.Bars), FaceOf(s, true).Pitch
	}
	var heights []float64
	for _, bar := range r.Bars {
		if bar.At3+bar.Diameter/2 > s.WebWidth()/2-r.Cover-r.Hoops.Diameter-1e-9 {
			heights = append(heights, bar.At2)
		}
	}
	if len(heights) < 2 {
		return 2, s.Depth
	}
	slices.Sort(heights)
	for i := range heights[1:] {
		pitch = max(pitch, heights[i+1]-heights[i])
	}
	return len(heights), pitch
}

// Diameters returns those of the thinnest and the thickest longitudinal bar. A beam's side bars,
// which are for skin and torsion, can be left out.
func Diameters(r *section.Reinforcement, withSide bool) (least, most float64) {
	bars := r.Bars
	if !withSide && r.Top != nil {
		bars = bars[:len(bars)-2*len(r.Side)]
	}
	least = math.Inf(1)
	for _, bar := range bars {
		least, most = min(least, bar.Diameter), max(most, bar.Diameter)
	}
	return least, most
}

// SteelWithin returns the area of the bars within a distance of the top face, or of the bottom one if that is less.
func SteelWithin(s *section.Section, distance float64) float64 {
	var top, bottom float64
	for i := 0; s.Reinforcement != nil && i < len(s.Reinforcement.Bars); i++ {
		bar := s.Reinforcement.Bars[i]
		if depth := s.TopFace() - bar.At2; depth <= distance {
			top += bar.Area()
		}
		if height := s.Depth - s.TopFace() + bar.At2; height <= distance {
			bottom += bar.Area()
		}
	}
	return min(top, bottom)
}

// RowsText writes rows from the face inward, as in "4#6 / 2#6".
func RowsText(rows []section.Row) string {
	written := make([]string, len(rows))
	for i, row := range rows {
		written[i] = row.String()
	}
	return strings.Join(written, " / ")
}

// BarsText writes all of a section's longitudinal bars, as in "12#6".
func BarsText(r *section.Reinforcement) string {
	sizes := make([]section.BarSize, len(r.Bars))
	for i, bar := range r.Bars {
		sizes[i] = bar.BarSize
	}
	return section.NewRow(sizes...).String()
}

func rowOf(size section.BarSize, count int) section.Row {
	return slices.Repeat(section.Row{size}, count)
}
