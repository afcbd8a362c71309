package export

import (
	"cmp"
	"context"
	"slices"

	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Job is a structure to write for OpenSees.
type Job struct {
	*linear.Structure
	Modes    *dynamics.Modes     // nil for a model with no mass
	Pushover *nonlinear.Pushover // of fibers; nil for a linear model
	Python   bool
}

type writer struct {
	Job
	script
	pieces  []linear.Stretch
	centers []space.Vector // of the node that leads each diaphragm
	notes   []string
}

const (
	// soft is the stiffness of a release, and of what has none, as a share of the member's.
	soft = 1e-8
	// stiff holds a joint of a diaphragm, whose ux, uy and rz OpenSees cannot also fix.
	stiff = 1e16
)

// OpenSees returns the script, and the ways in which its model differs from Portico's.
func OpenSees(ctx context.Context, job Job) (text string, notes []string, err error) {
	w := &writer{Job: job, script: script{python: job.Python, tags: map[string]int{}}, pieces: job.Stretches()}
	w.line(w.either(tclPreamble, pythonPreamble))
	w.do("wipe")
	w.do("model", "basic", "-ndm", 3, "-ndf", 6)
	w.writeJoints()
	w.writeMembers()
	w.writeShells()
	w.writeSupports()
	w.writeMasses()
	if err = w.writeAnalyses(ctx); err != nil {
		return "", nil, err
	}
	text = "# Written by portico export, in N, m, kg and s. It prints OpenSees's results beside Portico's.\n"
	for _, note := range w.notes {
		text += "# " + note + "\n"
	}
	return text + "\n" + w.String(), w.notes, nil
}

func (w *writer) note(text string) {
	if !slices.Contains(w.notes, text) {
		w.notes = append(w.notes, text)
	}
}

func (w *writer) lumps() []model.Lump {
	if w.Modes == nil {
		return nil
	}
	return w.Modes.Lumps
}

func (w *writer) leader(body int) int { return len(w.Joints) + body + 1 }

// at puts a joint of a diaphragm exactly on its level, or OpenSees would leave it out.
func (w *writer) at(joint int) []float64 {
	at := w.Joints[joint].At
	if body := w.Joints[joint].Diaphragm; body >= 0 {
		at[2] = w.Levels[w.Diaphragms[body].Story]
	}
	return at[:]
}

func (w *writer) writeJoints() {
	w.heading("Joints")
	for i := range w.Joints {
		w.line(w.text("node", w.next("node"), w.at(i)) + w.either(" ;# ", "  # ") + plain(w.JointName(i)))
	}
	for _, d := range w.Diaphragms {
		w.centers = append(w.centers, d.Center.AtHeight(w.Levels[d.Story]))
	}
	for _, lump := range w.lumps() {
		if lump.Diaphragm >= 0 {
			w.centers[lump.Diaphragm] = lump.Center().AtHeight(lump.Elevation)
		}
	}
	for body, d := range w.Diaphragms {
		w.heading("A rigid diaphragm, led by its center of mass")
		w.do("node", w.next("node"), w.centers[body][:])
		w.do("fix", w.leader(body), 0, 0, 1, 1, 1, 0)
		var tied []any
		for _, j := range d.Joints {
			tied = append(tied, j+1)
		}
		w.do("rigidDiaphragm", 3, w.leader(body), tied)
	}
}

func (w *writer) writeSupports() {
	w.heading("Supports and springs")
	for i, springs := range w.AllSprings() {
		j := &w.Joints[i]
		var fixed, materials, directions []any
		for k, isFixed := range j.Fixed {
			if fixed = append(fixed, 0); isFixed && j.Diaphragm >= 0 && (k < 2 || k == 5) {
				springs[k] = stiff
			} else if isFixed {
				fixed[k] = 1
			}
			if springs[k] > 0 {
				materials, directions = append(materials, w.elastic(springs[k])), append(directions, k+1)
			}
		}
		if slices.Contains(fixed, 1) {
			w.do("fix", i+1, fixed)
		}
		if materials != nil {
			ground := w.next("node")
			w.do("node", ground, w.at(i))
			w.do("fix", ground, 1, 1, 1, 1, 1, 1)
			w.do("element", "zeroLength", w.next("element"), ground, i+1, "-mat", materials, "-dir", directions)
		}
	}
}

func (w *writer) elastic(stiffness float64) int {
	return w.define("uniaxialMaterial", "Elastic", stiffness)
}

// sectionsOf returns an element's sections, places and weights. Three of Lobatto's points are exact for an elastic one.
func (w *writer) sectionsOf(piece int) (sections []any, points, weights []float64) {
	p := w.pieces[piece]
	cuts, slides := w.cuts(piece)
	if cuts == nil {
		return slices.Repeat([]any{w.elasticSection(p)}, 3), []float64{0, 0.5, 1}, []float64{1.0 / 6, 4.0 / 6, 1.0 / 6}
	}
	span := p.Length * flexible(p)
	for _, cut := range cuts {
		sections, weights = append(sections, w.fiberSection(p, cut.Layout)), append(weights, cut.Weight/span)
		points = append(points, min(max((cut.Fraction*p.Length-p.Rigid[0])/span, 0), 1))
	}
	if slides { // or the diaphragm would put a cracking beam in false compression
		sections, points, weights = append(sections, w.define("section", "Aggregator", w.elastic(soft*p.EA), "P")), append(points, 0), append(weights, 1)
	}
	return sections, points, weights
}

// writeMembers uses the force-based element for all, since it alone takes shear deformation, rigid
// ends and releases together. A release is one more section, at the end, that is all but free.
func (w *writer) writeMembers() {
	w.heading("Members")
	geometry := "Linear"
	if w.Pushover != nil && w.Pushover.ChordEffect {
		geometry = "PDelta"
	}
	for i, p := range w.pieces {
		sections, points, weights := w.sectionsOf(i)
		for end := range 2 {
			if released := w.released(p, end); released != nil {
				sections, points, weights = append(sections, w.define("section", "Aggregator", released)), append(points, float64(end)), append(weights, 1)
			}
		}
		axes, offsets := p.Of.Axes, []any(nil)
		if p.Rigid != [2]float64{} {
			start, end := axes[0].Times(p.Rigid[0]), axes[0].Times(-p.Rigid[1])
			offsets = []any{"-jntOffset", start[:], end[:]}
		}
		transformation := w.define("geomTransf", geometry, axes[2][:], offsets)
		var integration any = []any{"UserDefined", len(points), sections, points, weights}
		if w.python {
			integration = w.define("beamIntegration", "UserDefined", len(points), sections, points, weights)
		}
		w.line(w.text("element", "forceBeamColumn", w.next("element"), p.Of.Joints[p.Index]+1, p.Of.Joints[p.Index+1]+1, transformation, integration, "-iter", 50, 1e-10) +
			w.either(" ;# ", "  # ") + plain(p.Of.Name))
	}
}

// flexible is the share of an element between its rigid ends. In Portico all of it stretches and twists.
func flexible(p linear.Stretch) float64 { return 1 - (p.Rigid[0]+p.Rigid[1])/p.Length }

func torsion(p linear.Stretch) float64 { return cmp.Or(p.GJ, soft*min(p.EI[0], p.EI[1])) * flexible(p) }

func (w *writer) elasticSection(p linear.Stretch) int {
	e, g := p.Of.Section.Material.E, p.Of.Section.Material.G()
	area := cmp.Or(p.EA/e, soft) * flexible(p)
	properties := []float64{e, area, p.EI[0] / e, p.EI[1] / e, g, torsion(p) / g}
	for k := 0; k < 2 && p.GAs != [2]float64{}; k++ {
		properties = append(properties, cmp.Or(p.GAs[k]/g/area, 1/soft))
	}
	return w.define("section", "Elastic", properties)
}

func (w *writer) released(p linear.Stretch, end int) (responses []any) {
	for plane, name := range []string{"Mz", "My"} {
		if p.HingedIn(plane, end) {
			responses = append(responses, w.elastic(soft*p.EI[plane]), name)
		}
	}
	return responses
}

func (w *writer) writeShells() {
	for i, s := range w.Shells {
		if i == 0 {
			w.heading("Walls")
			w.note("Walls are elastic ASDShellQ4 elements, which are not Portico's: expect a difference of a few percent.")
		}
		r, tag := w.ShellRectangle(i), 0
		if g := r.E / (2 * (1 + r.Nu)); r.Cracked == 1 {
			tag = w.define("section", "ElasticMembranePlateSection", r.E, r.Nu, r.Thickness, 0.0)
		} else {
			material := w.define("nDMaterial", "ElasticOrthotropic", r.E, r.E*r.Cracked, r.E, r.Nu, 0.0, 0.0, g, g, g)
			tag = w.define("section", "PlateFiber", material, r.Thickness)
		}
		w.do("element", "ASDShellQ4", w.next("element"), s.Joints[0]+1, s.Joints[1]+1, s.Joints[2]+1, s.Joints[3]+1, tag)
	}
}

func (w *writer) nodeOf(lump *model.Lump) int {
	if lump.Diaphragm >= 0 {
		return w.leader(lump.Diaphragm)
	}
	return lump.Joint + 1
}

func (w *writer) writeMasses() {
	if w.Modes == nil {
		w.note("The model has no mass, so there are no periods.")
		return
	}
	w.heading("Masses. The eigensolver needs more of them than modes, so the other joints get a trace.")
	masses, trace := make([][6]float64, w.leader(len(w.Diaphragms))), 1e-9*w.Modes.Weight.Total/units.Gravity/float64(len(w.Joints))
	for _, lump := range w.lumps() {
		mass := lump.Total / units.Gravity
		masses[w.nodeOf(&lump)] = [6]float64{mass, mass, 5: lump.Polar() / units.Gravity}
	}
	for node := 1; node < len(masses); node++ {
		if masses[node][0] == 0 {
			masses[node] = [6]float64{trace, trace, trace, trace, trace, trace}
		}
		w.do("mass", node, masses[node][:])
	}
}
