package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

var (
	markColumn        = column("mark", "mark", "marca")
	concreteSection   = column("section", "section", "sección")
	topBarsColumn     = column("top", "top", "superior")
	bottomBarsColumn  = column("bottom", "bottom", "inferior")
	hoopsColumn       = column("hoops", "hoops", "estribos")
	thicknessOfMember = column("thickness", "thickness", "espesor")
)

// A scheduleLayout is the columns that one kind of member adds to its schedule.
type scheduleLayout struct {
	title   document.Label
	columns []interp.Column
	cells   func(t *rc.Type) []value
}

var scheduleLayouts = map[rc.Kind]scheduleLayout{
	rc.BeamKind: {label("Beams", "Vigas"), []interp.Column{concreteSection, topBarsColumn, bottomBarsColumn, column("side", "side", "lateral"), hoopsColumn}, func(t *rc.Type) []value {
		return []value{
			outlineName(t.Section), alongMember(t.Section, func(r *section.Reinforcement) string { return rc.RowsText(r.Top) }),
			alongMember(t.Section, func(r *section.Reinforcement) string { return rc.RowsText(r.Bottom) }),
			alongMember(t.Section, func(r *section.Reinforcement) string { return r.Side.String() }), alongMember(t.Section, beamHoops),
		}
	}},
	rc.ColumnKind: {label("Columns", "Columnas"), []interp.Column{
		concreteSection, column("bars", "bars", "barras"), column("steel_ratio", "ρ", "ρ"), hoopsColumn, column("legs", "legs", "ramas"), column("end_length", "lo", "lo"),
	}, func(t *rc.Type) []value {
		s := t.Section
		return []value{
			outlineName(s), alongMember(s, rc.BarsText), percent(s.Reinforcement.Area() / s.A), alongMember(s, func(r *section.Reinforcement) string { return hoopsText(r.Hoops) }),
			alongMember(s, func(r *section.Reinforcement) string { return legsText(r.Hoops) }), orNone(smallLength, t.EndLength),
		}
	}},
	rc.JointKind: {label("Joints", "Nudos"), []interp.Column{column("strong_column", "strong column", "columna fuerte"), column("shear", "shear", "cortante")}, func(t *rc.Type) []value {
		return []value{largestRatio(t.Findings, "strong_column"), largestRatio(t.Findings, "joint_shear")}
	}},
	rc.WallKind: {label("Walls", "Muros"), []interp.Column{
		concreteSection, column("ends", "each end", "cada borde"), column("vertical", "vertical, each face", "vertical, por cara"),
		column("horizontal", "horizontal, each face", "horizontal, por cara"), column("ties", "ties", "estribos de borde"),
	}, wallCells},
	rc.SlabKind: {label("Slabs", "Losas"), []interp.Column{thicknessOfMember, topBarsColumn, bottomBarsColumn, column("shrinkage", "shrinkage", "retracción")}, func(t *rc.Type) []value {
		return []value{smallLength(t.Slab.Slab.Thickness), text(t.Slab.Top.String()), text(t.Slab.Bottom.String()), text(t.Slab.Shrinkage.String())}
	}},
	rc.FootingKind: {label("Footings", "Zapatas"), []interp.Column{
		column("size_x", "along X", "en X"), column("size_y", "along Y", "en Y"), thicknessOfMember, column("bars_x", "bars along X", "barras en X"), column("bars_y", "bars along Y", "barras en Y"),
	}, func(t *rc.Type) []value {
		f := t.Footing
		return []value{length(f.Size[0]), length(f.Size[1]), smallLength(f.Thickness), text(fmt.Sprint(f.Counts[0], f.Bar.Name)), text(fmt.Sprint(f.Counts[1], f.Bar.Name))}
	}},
}

func (d *concreteDesign) schedule(kind rc.Kind) *interp.Table {
	layout := scheduleLayouts[kind]
	table := &interp.Table{Title: layout.title, Columns: slices.Concat(
		[]interp.Column{markColumn, column("count", "count", "cantidad"), column("stories", "stories", "pisos")}, layout.columns,
		[]interp.Column{ratioColumn, checkColumn, statusColumn, column("members", "members", "elementos")})}
	for _, t := range d.Types {
		if t.Kind != kind || len(t.Findings) == 0 {
			continue
		}
		worst, stories := governingFinding(t.Findings), nothing
		if t.Stories[0] > 0 {
			stories = text(numberRanges(t.Stories))
		}
		table.Rows = append(table.Rows, slices.Concat([]value{text(t.Mark), whole(len(t.Names)), stories}, layout.cells(t),
			[]value{findingRatio(worst), interp.Text(worst.Check.(*interp.Check).Label), findingsStatus(t.Findings), listOf(t.Names, text)}))
	}
	return table
}

// shownSchedule leaves out the columns that are empty, and names only the first of a type's members.
func shownSchedule(table *interp.Table) *interp.Table {
	table = withColumns(table, func(place int, key string) bool {
		repeats := table.Title == scheduleLayouts[rc.JointKind].title && (key == "ratio" || key == "check")
		return !repeats && slices.ContainsFunc(table.Rows, func(row []value) bool { return row[place] != nothing })
	})
	last := len(table.Columns) - 1
	table.Columns[last].Heading = label("such as", "ejemplo")
	for _, row := range table.Rows {
		row[last] = itemsIn(row[last])[0]
	}
	return table
}

// outlineName is a section's name in the script, or else its size in centimeters.
func outlineName(s *section.Section) value {
	switch {
	case s.Name != "":
		return text(s.Name)
	case s.Shape == section.CircleShape:
		return text(fmt.Sprintf("ø%.4g cm", 100*s.Depth))
	}
	return text(fmt.Sprintf("%.4g×%.4g cm", 100*s.WebWidth(), 100*s.Depth))
}

// alongMember writes what a member has at its ends and in its middle: once if they agree, and at each end if those differ.
func alongMember(s *section.Section, write func(*section.Reinforcement) string) value {
	start, middle, end := write(s.AtEnd(0).Reinforcement), write(s.Reinforcement), write(s.AtEnd(1).Reinforcement)
	switch {
	case start != end:
		return text(start + ", " + middle + ", " + end)
	case start != middle:
		return text(start + ", " + middle)
	case middle == "":
		return nothing
	}
	return text(middle)
}

func hoopsText(h section.Hoops) string { return section.Spaced(h.BarSize, h.Spacing) }

func legsText(h section.Hoops) string { return fmt.Sprintf("%d×%d", h.Legs2, h.Legs3) }

func beamHoops(r *section.Reinforcement) string {
	if r.Hoops.Legs2 == 2 {
		return hoopsText(r.Hoops)
	}
	return fmt.Sprintf("%s ×%d", hoopsText(r.Hoops), r.Hoops.Legs2)
}

func largestRatio(findings rc.Findings, prefix string) value {
	same := slices.DeleteFunc(slices.Clone(findings), func(f rc.Finding) bool { return !strings.HasPrefix(f.Key, prefix) })
	if len(same) == 0 {
		return nothing
	}
	return findingRatio(governingFinding(same))
}

func wallCells(t *rc.Type) []value {
	s, r, ties := t.Section, t.Section.Reinforcement, nothing
	if t.Ties != nil {
		ties = text(fmt.Sprintf("%s, %s, %.4g cm", hoopsText(t.Ties.Hoops), legsText(t.Ties.Hoops), 100*t.Ties.Length))
	}
	ends := section.NewRow(slices.Concat(r.Top...)...).String()
	if other := section.NewRow(slices.Concat(r.Bottom...)...).String(); other != ends {
		ends = other + ", " + ends
	}
	return []value{outlineName(s), text(ends), text(r.Side.String()), text(hoopsText(r.Hoops)), ties}
}
