package stdlib

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
)

// A direction is the seismic action along one axis, and what the code makes of it.
type direction struct {
	quake *quake
	along model.Axis
	code  *interp.Record // as revised
	facts facts

	period, baseShear, scale value
	static                   staticAction
	forces                   []value
	shears                   []float64
	// The first-order action for which members are designed, and the one whose drifts are limited.
	forStrength, forDrift seismic.Action

	verdict
}

func (q *quake) analyzeDirection(code provisions, along model.Axis) *direction {
	c, d := code.c, &direction{quake: q, along: along, code: code.record, scale: number(1)}
	d.facts.set("axis", text(along.String()))
	d.facts.set("method", text(map[bool]string{false: "static", true: "modal"}[q.request.modal]))
	d.facts.set("building", q.facts)
	d.facts.set("code", code.record)
	d.facts.set("modal_period", c.Found(seconds(q.Fundamental(along).Period()),
		label("The period of the mode that moves most mass this way.", "El período del modo que mueve más masa en esta dirección.")))
	pushed := d.findPeriod(code)
	if *code.err != nil {
		return d
	}
	d.setShape(pushed)
	d.baseShear, d.forces = d.static.shear, d.static.forces
	strength, drift := lateral{pushed, floatsIn(d.forces)}, lateral{pushed, floatsIn(d.forces)}
	if q.request.modal {
		strength, drift = d.modalActions(code)
	} else if code.has("static_for_drift") {
		forces := floatsIn(readStatic(code.open("static_for_drift", d.facts.record()), len(q.Floors)).forces)
		drift = lateral{d.push(code, forces), forces}
	}
	if *code.err == nil {
		d.addTorsion(code, strength, drift)
	}
	return d
}

// A lateral is a response, and story forces with the same shears.
type lateral struct {
	response response.Response
	forces   []float64
}

func (d *direction) push(code provisions, forces []float64) (pushed response.Static) {
	if *code.err == nil {
		var err error
		pushed, err = d.quake.Push(code.c.Context(), d.along, forces)
		code.fail(err)
	}
	return pushed
}

// A code's distribution of forces depends on the period, and Rayleigh's period on the
// distribution. Where a step in the code keeps that from settling, the shorter period stands.
const maxPeriodRounds = 12

func (d *direction) findPeriod(code provisions) (pushed response.Static) {
	q, c := d.quake, code.c
	try := func(period value) {
		d.period = period
		d.static = readStatic(code.open("static", q.facts.Get("weights"), q.facts.Get("heights"), period), len(q.Floors))
		if pushed = d.push(code, floatsIn(d.static.forces)); *code.err != nil {
			return
		}
		rayleigh := d.rayleigh(code, pushed)
		if !(rayleigh > 0) {
			code.fail(c.Errorf("", "the floors do not move along %s, so the model has no period that way", d.along))
		}
		d.facts.set("rayleigh_period", c.Found(seconds(rayleigh),
			label("Rayleigh's period, from the displacements under the static forces.", "Período de Rayleigh, de los desplazamientos bajo las fuerzas estáticas.")))
	}
	switch q.request.period {
	case interp.String("model"):
		try(seconds(q.Fundamental(d.along).Period()))
		for round := 0; *code.err == nil; round++ {
			last, next := floatIn(d.period), code.invoke("period", "Time", d.facts.record())
			if next == nil || round >= maxPeriodRounds && last < floatIn(next) {
				break
			} else if try(next); math.Abs(floatIn(next)-last) <= 1e-7*last || round > 2*maxPeriodRounds {
				break
			}
		}
	case interp.String("approximate"):
		if !code.has("approximate_period") {
			code.fail(c.Errorf("", "this code has no formula for the period").WithHelp("leave `period` out, to take the model's"))
		}
		try(code.invoke("approximate_period", "Time", d.facts.record()))
	default:
		if try(q.request.period); *code.err == nil {
			c.Override("period "+d.along.String(), d.period, code.invoke("period", "Time", d.facts.record()))
		}
	}
	d.facts.set("period", d.period)
	d.facts.set("period_from_model", interp.Bool(q.request.period == interp.String("model")))
	d.facts.set("static_shear", d.static.shear)
	return pushed
}

func (d *direction) rayleigh(code provisions, pushed response.Static) float64 {
	forces := floatsIn(d.static.forces)
	if !code.has("pure_translation") || code.get("pure_translation", "Bool") != interp.Bool(true) {
		return d.quake.Rayleigh(pushed, d.along, forces)
	}
	period, err := d.quake.RayleighInTranslation(code.c.Context(), pushed, d.along, forces)
	code.fail(err)
	return period
}

// cqcDamping is the damping of every code's design spectrum.
const cqcDamping = 0.05

// designSpectrum returns the acceleration of a mode of that period.
func (d *direction) designSpectrum(code provisions, period float64, known *interp.Record) float64 {
	if code.has("modal_spectrum") {
		return floatIn(code.invoke("modal_spectrum", "Acceleration", seconds(period), known))
	}
	return floatIn(code.invoke("spectrum", "Acceleration", seconds(period)))
}

func (d *direction) modalActions(code provisions) (strength, drift lateral) {
	q, c, known := d.quake, code.c, d.facts.record()
	peak, err := q.Spectrum(unitAlong(d.along), cqcDamping, func(mode *dynamics.Mode) (float64, error) {
		return d.designSpectrum(code, mode.Period(), known), *code.err
	})
	if err != nil {
		return strength, drift
	}
	measures := q.Measure(seismic.Action{Along: d.along, Direct: peak})
	if measures[0].Shear <= 0 {
		code.fail(c.Errorf("", "the modes give no base shear along %s", d.along).WithHelp("ask for more `modes`"))
	}
	shear := c.Found(force(measures[0].Shear), label("The modes' base shears under the design spectrum, combined by CQC.",
		"Los cortantes basales de los modos bajo el espectro de diseño, combinados por CQC."))
	d.facts.set("modal_shear", shear)
	forDrift := 1.0
	if code.has("scaling") {
		scaling := code.open("scaling", d.facts.record())
		d.scale, forDrift = scaling.get("forces", "Number"), scaling.float("displacements", "Number")
		if *code.err == nil && min(floatIn(d.scale), forDrift) <= 0 {
			code.fail(c.Errorf("", "the code's scale factors must be more than zero"))
		}
	}
	scaled := func(factor float64) lateral {
		forces := seismic.ForcesOf(measures)
		for i := range forces {
			forces[i] *= factor
		}
		return lateral{response.Sum(response.Term{Factor: factor, Of: peak}), forces}
	}
	strength, drift = scaled(floatIn(d.scale)), scaled(forDrift)
	d.baseShear = c.Found(force(floatIn(d.scale)*measures[0].Shear), label("The modal base shear times the scale factor.", "El cortante basal modal por el factor de escala."), shear, d.scale)
	d.forces = listOf(strength.forces, force).Items
	return strength, drift
}

// eccentricities returns the share of each floor's width by which its force is moved.
func (d *direction) eccentricities(code provisions) []float64 {
	n := len(d.quake.Floors)
	usual := number(0)
	if code.has("eccentricity") {
		usual = code.invoke("eccentricity", "Any", d.facts.record())
	}
	shares := floatsIn(code.perStory("the code's eccentricity", "Number", usual, n))
	if given := d.quake.request.eccentricity; given != (interp.None{}) && *code.err == nil {
		if overridden := slices.Repeat([]float64{floatIn(given)}, n); !slices.Equal(shares, overridden) {
			code.c.Override("eccentricity", percent(floatIn(given)), percent(slices.Max(shares)))
			return overridden
		}
	}
	return shares
}

func (d *direction) action(code provisions, of lateral, shares []float64) seismic.Action {
	action := seismic.Action{Along: d.along, Direct: of.response}
	if slices.Max(shares) > 0 {
		twisted, err := d.quake.Twist(code.c.Context(), d.along, of.forces, shares)
		if code.fail(err); err == nil {
			action.Torsion = twisted
		}
	}
	return action
}

func (d *direction) addTorsion(code provisions, strength, drift lateral) {
	q, c := d.quake, code.c
	shares := d.eccentricities(code)
	d.forDrift = d.action(code, drift, shares)
	measures := q.Measure(d.forDrift)
	if q.request.modal {
		// Peaks have no sign, so a floor that only twists would look as if it only swayed.
		// The same story forces, applied statically, show it.
		if pushed := d.push(code, drift.forces); *code.err == nil {
			for i, m := range q.Measure(seismic.Action{Along: d.along, Direct: pushed, Torsion: d.forDrift.Torsion}) {
				measures[i].DriftRatio, measures[i].DisplacementRatio = max(measures[i].DriftRatio, m.DriftRatio), max(measures[i].DisplacementRatio, m.DisplacementRatio)
			}
		}
	}
	d.setTorsion(c, measures)
	d.setDrifts(c, measures)
	if code.has("torsion_amplification") {
		factors := floatsIn(code.perStory("the code's torsion amplification", "Number", code.invoke("torsion_amplification", "Any", d.facts.record()), len(shares)))
		for i := range shares {
			shares[i] *= factors[i]
		}
		if slices.Max(factors) > 1 && *code.err == nil {
			d.forDrift = d.action(code, drift, shares)
			d.setDrifts(c, q.Measure(d.forDrift))
		}
	}
	d.forStrength, d.eccentricity = d.action(code, strength, shares), shares
	d.facts.set("accidental_eccentricity", listOf(shares, percent))
	overturning := 0.0
	for i, story := range response.Stories(strength.response)[q.Ground:] {
		d.shears = append(d.shears, story.Shear[d.along].High)
		overturning += d.shears[i] * q.Floors[i].Height
	}
	d.facts.set("base_shear", d.baseShear)
	d.facts.set("shear", c.Found(listOf(d.shears, force), fromAnalysis, d.baseShear))
	d.facts.set("overturning_moment", c.Found(moment(overturning), label("The sum of each story's shear times its height.", "La suma del cortante de cada piso por su altura."), d.baseShear))
}
