package stdlib

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
)

var plotNames = []string{"spectrum", "forces", "shears", "displacements", "drifts"}

func (q *quake) plots(c *call) ([]value, error) {
	spectrum, err := q.spectrumPlot(c)
	shown := func(values []value, convert func(float64) value) []value {
		return listOf(floatsIn(values), convert).Items
	}
	drifts := q.profile(label("Story drifts", "Derivas de piso"), label("drift", "deriva"), func(d *direction) []value { return shown(d.checked, percent) })
	for k, d := range q.directions {
		limit := interp.Series{Label: label("limit", "límite"), X: shown(d.limits, percent), Y: drifts.Series[0].Y, Style: document.Limit}
		if differ := !slices.Equal(floatsIn(q.directions[0].limits), floatsIn(q.directions[1].limits)); differ {
			limit.Label = limit.Label.Join(" ", label(d.along.String(), ""))
		} else if k == 1 {
			break
		}
		drifts.Series = append(drifts.Series, limit)
	}
	return []value{
		spectrum,
		q.profile(label("Story forces", "Fuerzas de piso"), label("force", "fuerza"), func(d *direction) []value { return d.forces }),
		q.profile(label("Story shears", "Cortantes de piso"), label("shear", "cortante"), func(d *direction) []value { return itemsIn(d.fact("shear")) }),
		q.profile(label("Design displacements", "Desplazamientos de diseño"), label("displacement", "desplazamiento"),
			func(d *direction) []value { return shown(d.displacements, smallLength) }),
		drifts,
	}, err
}

// profile plots a value of each story, for both directions, over the height.
func (q *quake) profile(title, quantity document.Label, of func(*direction) []value) *interp.Plot {
	plot := &interp.Plot{Title: title, X: quantity, Y: label("height", "altura"), AlongY: true}
	heights := byFloor(q.Building, func(f *seismic.Floor) value { return length(f.Elevation) }).Items
	for _, d := range q.directions {
		plot.Series = append(plot.Series, interp.Series{Label: label(d.along.String(), ""), X: of(d), Y: heights})
	}
	return plot
}

const spectrumPoints = 200

func (q *quake) spectrumPlot(c *call) (*interp.Plot, error) {
	plot := &interp.Plot{Title: label("Design spectrum", "Espectro de diseño"), X: label("period", "período"), Y: label("acceleration", "aceleración")}
	longest := max(3, math.Ceil(1.2*q.List[0].Period()))
	for _, d := range q.directions {
		code, known := provisions{c, d.code, "the code", new(error)}, d.facts.record()
		if len(plot.Series) == 1 && d.code == q.directions[0].code && !code.has("modal_spectrum") {
			plot.Series[0].Label = label("X and Y", "X e Y")
			break
		}
		curve := interp.Series{Label: label(d.along.String(), "")}
		for i := 1; i <= spectrumPoints; i++ {
			// A site's own spectrum may end before the plot does.
			period := longest * float64(i) / spectrumPoints
			if sa := d.designSpectrum(code, period, known); *code.err == nil {
				curve.X, curve.Y = append(curve.X, seconds(period)), append(curve.Y, acceleration(sa))
			}
		}
		if err := c.Context().Err(); err != nil {
			return plot, err
		}
		if len(plot.Series) == 1 && slices.Equal(floatsIn(plot.Series[0].Y), floatsIn(curve.Y)) {
			plot.Series[0].Label = label("X and Y", "X e Y")
		} else if curve.X != nil {
			plot.Series = append(plot.Series, curve)
		}
	}
	return plot, nil
}
