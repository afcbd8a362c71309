package stdlib

import (
	"errors"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

const maxRowsOnFace = 30

func init() {
	const rows = "String | [String]"
	define("Materials and sections", &interp.Builtin{
		Name: "reinforce", Result: "Section", Run: reinforce,
		Doc: "A concrete rectangle, tee or circle with its bars, written as on drawings: `\"4#6+2#5\"`, `\"3ø16\"`, `\"3d16\"`, `\"2ø5/8\"`, `\"2ø1in\"`.",
		Parameters: parameters{
			{Name: "section", Type: "Section", Doc: "The outline and its concrete."},
			{Name: "rebar", Type: "Material", Doc: "The steel of the bars and hoops."},
			{Name: "cover", Type: "Length", Range: &interp.Range{Min: 0.005, Max: 0.3, Words: "from 5 mm to 30 cm"}, Doc: "The clear cover to the hoops."},
			{Name: "top", Type: rows, Default: "none", Doc: "The row on the +2 face, from corner to corner of the hoops; or several rows from the face inward, 25 mm apart."},
			{Name: "bottom", Type: rows, Default: "none", Doc: "The same on the −2 face."},
			{Name: "side", Type: "String", Default: "none", Doc: "The bars on each side face, evenly spaced between those rows. In a circle, the whole ring."},
			{Name: "row_spacing", Type: "Length", Default: "none", Range: sectionSize, Doc: "Between the centers of a face's rows, as at the end of a wall."},
			{Name: "hoops", Type: "String", Default: "none", Doc: "Their size and spacing, as in `\"#3@10cm\"`. Required."},
			{
				Name: "legs", Type: "Number | [Number]", Default: "2", Range: &interp.Range{Min: 2, Max: 50, Words: "from 2 to 50"},
				Doc: "The legs of a set of hoops and crossties: one number for both ways, or those that run along axis 2 and along axis 3.",
			},
			{Name: "spiral", Type: "Bool", Default: "false", Doc: "Whether a circle's hoops are one spiral."},
			{
				Name: "confinement", Type: "Number", Default: "none", Range: &interp.Range{Min: 1, Max: 3, Words: "from 1 to 3"},
				Doc: "The strength of the core over fc, in nonlinear analysis; left out, it comes from the hoops.",
			},
			{Name: "ends", Type: "Section | [Section]", Default: "none", Doc: "The same outline with the bars and hoops at a member's ends: one section for both, or the start's and the end's."},
		},
	})
}

func reinforce(c *call) (value, error) {
	outline, rebar := sectionOf(c.Value("section")), materialOf(c.Value("rebar"))
	switch {
	case outline.Material.Kind != section.Concrete:
		return nil, c.Errorf("section", "only a concrete section takes bars, and this one is of %s", outline.Material.Kind)
	case outline.Shape != section.RectShape && outline.Shape != section.TeeShape && outline.Shape != section.CircleShape:
		return nil, c.Errorf("section", "bars can be placed in a `rect`, a `tee` or a `circle`, but not in a `%s`", outline.Shape)
	case rebar.Kind != section.Rebar:
		return nil, c.Errorf("rebar", "`rebar` must be made by `rebar(…)`, but this is %s", rebar.Kind)
	}
	r := section.Reinforcement{Rebar: rebar, Cover: c.Float("cover"), Confinement: c.Float("confinement"), RowPitch: c.Float("row_spacing")}
	round := outline.Shape == section.CircleShape
	if err := errors.Join(readBars(c, &r, round), readHoops(c, &r.Hoops, round)); err != nil {
		return nil, err
	}
	reinforced, err := section.Reinforce(outline, r)
	if err != nil {
		return nil, c.Errorf("", "%s", err).WithHelp("enlarge the section, or give a list of strings for several rows")
	}
	if err := readEnds(c, reinforced); err != nil {
		return nil, err
	}
	return sectionClass.New(reinforced), nil
}

func readRows(c *call, face string) (rows []section.Row, err error) {
	if len(c.Items(face)) > maxRowsOnFace {
		return nil, c.Errorf(face, "a face takes at most %d rows", maxRowsOnFace)
	}
	for _, written := range c.Items(face) {
		row, err := section.ParseRow(string(written.(interp.String)))
		if err != nil {
			return nil, c.Errorf(face, "%s", err)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func readBars(c *call, r *section.Reinforcement, round bool) error {
	var side []section.Row
	var faults [3]error
	r.Top, faults[0] = readRows(c, "top")
	r.Bottom, faults[1] = readRows(c, "bottom")
	side, faults[2] = readRows(c, "side")
	if err := errors.Join(faults[:]...); err != nil {
		return err
	}
	if side != nil {
		r.Side = side[0]
	}
	switch {
	case round && (r.Top != nil || r.Bottom != nil || len(r.Side) < 3):
		return c.Errorf("", "a circle has no top or bottom row, but a ring of three bars or more").WithHelp(`give the whole ring, as in side: "8#6"`)
	case !round && (r.Top == nil || r.Bottom == nil):
		return c.Errorf("", "the hoops need bars at `top` and at `bottom`").WithHelp(`as in top: "3#6", bottom: "3#6"`)
	}
	return nil
}

func readHoops(c *call, h *section.Hoops, round bool) (err error) {
	if !c.Has("hoops") {
		return c.Errorf("", "`hoops` is missing, and the bars lie inside them").WithHelp(`as in hoops: "#3@10cm"`)
	}
	if h.BarSize, h.Spacing, err = section.ParseSpaced(c.String("hoops")); err != nil {
		return c.Errorf("hoops", "%s", err)
	}
	legs := c.Floats("legs")
	if len(legs) != 1 && len(legs) != 2 {
		return c.Errorf("legs", "`legs` is one number, or two: along axis 2 and along axis 3")
	}
	h.Legs2, h.Legs3, h.Spiral = int(legs[0]), int(legs[len(legs)-1]), c.Bool("spiral")
	switch {
	case float64(h.Legs2) != legs[0] || float64(h.Legs3) != legs[len(legs)-1]:
		return c.Errorf("legs", "`legs` must be whole")
	case round && h.Legs2+h.Legs3 != 4:
		return c.Errorf("legs", "a circular hoop has two legs")
	case !round && h.Spiral:
		return c.Errorf("spiral", "only a circle takes a spiral")
	}
	return nil
}

func readEnds(c *call, span *section.Section) error {
	ends := c.Items("ends")
	if !c.Has("ends") {
		return nil
	} else if len(ends) != 1 && len(ends) != 2 {
		return c.Errorf("ends", "`ends` is one section, or two: the start's and the end's")
	}
	for i := range span.Ends {
		end := sectionOf(ends[i%len(ends)]).AtEnd(i)
		if end.Reinforcement == nil {
			return c.Errorf("ends", "this section has no bars").WithHelp("make it with `reinforce`")
		}
		if end.Shape != span.Shape || !interp.Equal(end.Depth, span.Depth) || !interp.Equal(end.WebWidth(), span.WebWidth()) ||
			!interp.Equal(end.A, span.A) || !interp.Equal(end.Material.Fc, span.Material.Fc) || !interp.Equal(end.Reinforcement.Rebar.Fy, span.Reinforcement.Rebar.Fy) {
			return c.Errorf("ends", "the ends must have the outline, concrete and rebar of the span")
		}
		span.Ends[i] = end
	}
	return nil
}
