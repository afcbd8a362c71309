package stdlib

import (
	"math"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/datafile"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Objects of modesClass hold a *dynamics.Modes.
var modesClass = declare(&interp.Class{Name: "Modes", Words: "a modal analysis", Doc: "The modes of a model with its mass."})

var (
	massInertia = measured(units.MassInertia)
	massShare   = &interp.Range{Min: 0, Max: 10, Words: "from 0 to 10"}
	withDamping = parameter{Name: "damping", Type: "Number", Default: "5 %", Doc: "The share of critical damping in every mode.",
		Range: &interp.Range{Min: 0, Max: 0.5, Words: "from 0 to 50 %"}}
	modeCount = &interp.Range{Min: 1, Max: dynamics.MaxModes, Words: "from 1 to 1500"}
)

// enoughMass is the share of the mass below which a modal result is flagged.
const enoughMass = 0.9

func init() {
	type modes = *dynamics.Modes
	modesClass.Fields = []interp.Field{
		field("weight", "The weight of all the mass that can move.", func(m modes) value { return force(m.Weight.Total) }),
		field("periods", "The periods, longest first.", func(m modes) value {
			return listOf(m.List, func(mode dynamics.Mode) value { return seconds(mode.Period()) })
		}),
		field("modes", "A row for each mode: `period`, the mass ratios `ux`, `uy` and `rz`, and their running sums `sum_ux`, `sum_uy` and `sum_rz`.",
			func(m modes) value { return modeTable(m) }),
		field("stories", "A row for each story: `weight`, its center `cx`, `cy`, the polar `inertia` of its mass about that, and the center of rigidity "+
			"`rigidity_x`, `rigidity_y`, which is none unless the story has just one diaphragm.", func(m modes) value { return massTable(m) }),
	}
	modesClass.Methods = []*interp.Builtin{{
		Name: "shape", Result: "Response", Doc: "A mode's shape, scaled so that its largest translation is 1 m.", Run: modeShape,
		Parameters: parameters{{Name: "mode", Type: "Integer", Range: interp.Positive, Doc: "Its number."}},
	}}
	modesClass.Show = func(c *call) ([]value, error) {
		m := dataOf[modes](c.Receiver())
		if m.Stories() == 0 {
			return []value{summary("Mass", "Masa", row("weight", "peso", force(m.Weight.Total))), modeTable(m)}, nil
		}
		return []value{massTable(m), modeTable(m)}, nil
	}
	ofModes := parameter{Name: "modes", Type: "Modes", Doc: "A modal analysis."}
	define(analysisTopic, &interp.Builtin{
		Name: "modal", Result: "Modes", Run: modal, Doc: "The modes of vibration. Mass is horizontal only, and comes from downward loads.",
		Parameters: parameters{
			ofModel, {Name: "mass", Type: "Record", Doc: "The share of each case that is mass, as in {dead: 1, live: 0.25}."},
			{Name: "modes", Type: "Integer", Default: "none", Range: modeCount, Doc: "How many; left out, three for each diaphragm, or at least twelve without any."}, withCracked,
		},
	}, &interp.Builtin{
		Name: "response_spectrum", Result: "Response", Run: responseSpectrum,
		Doc: "The peaks under a spectrum. Every quantity, drift too, is found mode by mode and then combined. It warns below 90 % of the mass.",
		Parameters: parameters{
			ofModes, {Name: "spectrum", Type: "Function", Doc: "Gives the acceleration at a period."},
			{Name: "direction", Type: "String | Angle", Choices: []string{"x", "y"}, Doc: "An axis, or an angle from X toward Y."}, withDamping,
			{Name: "combine", Type: "String", Default: `"cqc"`, Choices: []string{"cqc", "srss"}, Doc: "How modes are combined."},
		},
	}, &interp.Builtin{
		Name: "time_history", Result: "Response", Run: timeHistory, Doc: "The absolute peaks while a ground motion lasts, by modal superposition.",
		Parameters: parameters{
			ofModes, {Name: "x", Type: "GroundMotion", Default: "none", Doc: "The motion along X."},
			{Name: "y", Type: "GroundMotion", Default: "none", Doc: "The motion along Y, at the same time."}, withDamping,
		},
	})
}

// lumpsOf returns the weights for a record of shares by case.
func lumpsOf(c *call, parameter string, v value, m *model.Model) ([]model.Lump, error) {
	shares, err := factorsOf(c, parameter, v, m, massShare)
	if err != nil {
		return nil, err
	}
	for i, each := range m.Cases {
		if each.Lifts && shares[i] > 0 {
			warnf(c, "case `%s` has upward loads, which are left out of the mass", "el caso `%s` tiene cargas hacia arriba, que no cuentan como masa", each.Name)
		}
	}
	return m.Lumps(shares), nil
}

func modal(c *call) (value, error) {
	f := dataOf[*frame](c.Value("model"))
	lumps, err := lumpsOf(c, "mass", c.Value("mass"), f.Model)
	if err != nil {
		return nil, err
	}
	s, err := crackedStructure(c, f)
	if err != nil {
		return nil, err
	}
	count := c.Int("modes")
	if count == 0 {
		count = dynamics.UsualCount(f.Model, lumps)
	}
	modes, err := dynamics.Find(c.Context(), c.Cached, s, lumps, count)
	if err != nil {
		return nil, explained(c, "", err)
	}
	if c.Int("modes") > modes.Available {
		warnf(c, "the model's masses have only %d modes", "las masas del modelo solo tienen %d modos", modes.Available)
	}
	return modesClass.New(modes), nil
}

func modeTable(m *dynamics.Modes) *interp.Table {
	table := &interp.Table{Title: label("Modes and their share of the mass", "Modos y su participación de masa"), Columns: []interp.Column{
		column("mode", "mode", "modo"), column("period", "period", "período"), {Key: "ux"}, {Key: "uy"}, {Key: "rz"},
		column("sum_ux", "Σ ux", ""), column("sum_uy", "Σ uy", ""), column("sum_rz", "Σ rz", ""),
	}}
	var sum space.Vector
	for i := range m.List {
		ratio := m.List[i].MassRatio
		sum = sum.Plus(ratio)
		table.Rows = append(table.Rows, []value{
			whole(i + 1), seconds(m.List[i].Period()), percent(ratio[0]), percent(ratio[1]), percent(ratio[2]), percent(sum[0]), percent(sum[1]), percent(sum[2]),
		})
	}
	return table
}

func massTable(m *dynamics.Modes) *interp.Table {
	table := &interp.Table{Title: label("Weights and centers", "Pesos y centros"), Columns: []interp.Column{
		storyColumn, column("elevation", "elevation", "cota"), column("weight", "weight", "peso"),
		column("cx", "mass x", "masa x"), column("cy", "mass y", "masa y"),
		column("rigidity_x", "rigidity x", "rigidez x"), column("rigidity_y", "rigidity y", "rigidez y"), column("inertia", "polar inertia", "inercia polar"),
	}}
	for i, w := range m.StoryWeights(m.Lumps) {
		rigidity := [2]value{interp.None{}, interp.None{}}
		if bodies := m.DiaphragmsOf(i + 1); len(bodies) == 1 {
			if r, ok := seismic.RigidityOf(m.Structure, bodies[0]); ok {
				rigidity = [2]value{length(r.Center[0]), length(r.Center[1])}
			}
		}
		table.Rows = append(table.Rows, []value{
			whole(i + 1), length(m.Levels[i+1]), force(w.Total), length(w.Center()[0]), length(w.Center()[1]), rigidity[0], rigidity[1], massInertia(w.Polar() / units.Gravity),
		})
	}
	return table
}

func modeShape(c *call) (value, error) {
	m := dataOf[*dynamics.Modes](c.Receiver())
	if c.Int("mode") > len(m.List) {
		return nil, c.Errorf("mode", "there is no mode %d: the analysis has %d", c.Int("mode"), len(m.List))
	}
	shape, largest := m.List[c.Int("mode")-1].Shape, 0.0
	for _, moved := range shape.Moved {
		for _, u := range moved[:3] {
			if math.Abs(u) > math.Abs(largest)*(1+1e-9) {
				largest = u
			}
		}
	}
	if largest == 0 {
		largest = 1
	}
	return responseValue(response.Sum(response.Term{Factor: 1 / largest, Of: response.Static{State: shape}})), nil
}

func warnOfLittleMass(c *call, m *dynamics.Modes, direction space.Vector, name string) {
	if ratio := m.MassRatio(direction); ratio < enoughMass-1e-9 {
		warnf(c, "these modes move only %.1f %% of the mass along %s, less than 90 %%: ask `modal` for more `modes`",
			"estos modos mueven solo el %.1f %% de la masa en %s, menos del 90 %%: pida más `modes` en `modal`", 100*ratio, name)
	}
}

// accelerationFrom calls a spectrum.
func accelerationFrom(c *call, parameter string, spectrum value, arguments ...value) (float64, error) {
	sa, err := floatFrom(c, parameter, "the spectrum's value", "Acceleration", spectrum, arguments...)
	if err == nil && sa < 0 {
		return 0, c.Errorf(parameter, "the spectrum is negative at %s", c.Format(arguments[0]))
	}
	return sa, err
}

func responseSpectrum(c *call) (value, error) {
	m := dataOf[*dynamics.Modes](c.Value("modes"))
	direction, name := space.X, "X"
	if angle, ok := c.Value("direction").(interp.Quantity); ok {
		direction, name = space.Vector{math.Cos(angle.SI), math.Sin(angle.SI)}, c.Format(angle)
	} else if c.String("direction") == "y" {
		direction, name = space.Y, "Y"
	}
	warnOfLittleMass(c, m, direction, name)
	damping := c.Float("damping")
	if c.String("combine") == "srss" {
		damping = 0
		if first, second := m.CloseModes(direction); first > 0 {
			warnf(c, "modes %d and %d are within 10 %% in period, where SRSS is unsound: use CQC",
				"los modos %d y %d difieren menos del 10 %% en período, donde SRSS no es confiable: use CQC", first, second)
		}
	}
	peak, err := m.Spectrum(direction, damping, func(mode *dynamics.Mode) (float64, error) {
		return accelerationFrom(c, "spectrum", c.Value("spectrum"), seconds(mode.Period()))
	})
	if err != nil {
		return nil, err
	}
	return responseValue(peak), nil
}

func timeHistory(c *call) (value, error) {
	m := dataOf[*dynamics.Modes](c.Value("modes"))
	var motions [2]*datafile.Motion
	for k, name := range []string{"x", "y"} {
		if c.Has(name) {
			motions[k] = dataOf[*datafile.Motion](c.Value(name))
			warnOfLittleMass(c, m, model.Toward{Axis: model.Axis(k)}.Vector(1), model.Axis(k).String())
		}
	}
	if motions[0] == nil && motions[1] == nil {
		return nil, c.Errorf("", "`time_history` needs a ground motion as `x`, as `y`, or as both")
	}
	history, err := m.History(c.Context(), motions, c.Float("damping"))
	if err != nil {
		return nil, explained(c, "", err)
	}
	if history.CutShort {
		warnf(c, "the building would swing further after the record ends, and these peaks stop there: add zeros to the record",
			"el edificio oscilaría más al terminar el registro, y estos máximos llegan solo hasta allí: agregue ceros al registro")
	}
	return responseValue(history.Peak), nil
}
