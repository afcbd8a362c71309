package stdlib

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/export"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// Export returns a model as the text of a file, and the ways in which that differs from the model.
// The format is "tcl" or "py" for OpenSees, or "dxf".
// A modal analysis brings its mass and cracking; a frame alone is uncracked, and its dead load is its mass.
// A pushover of fibers brings its sections, its loads and its curve.
func Export(ctx context.Context, v interp.Value, format string) (text string, notes []string, err error) {
	var m *model.Model
	job := export.Job{Python: format == "py"}
	if object, ok := v.(*interp.Object); ok && object.Class == modesClass {
		job.Modes = dataOf[*dynamics.Modes](v)
		job.Structure, m = job.Modes.Structure, job.Modes.Model
	} else if ok && object.Class == modelClass {
		m = dataOf[*frame](v).Model
	} else if ok && object.Class == pushoverClass {
		p := dataOf[*pushed](v)
		job.Pushover, job.Modes, job.Structure, m = p.Pushover, p.yielding.modes, p.Structure, p.Model
	}
	switch {
	case !slices.Contains([]string{"tcl", "py", "dxf"}, format):
		return "", nil, fmt.Errorf("a model is exported as tcl, py or dxf, and not as %q", format)
	case m == nil:
		return "", nil, errors.New("only a frame, a modal analysis or a pushover can be exported as a model, as in Office() or modal(Office(), {dead: 1})")
	case format == "dxf":
		return export.DXF(m), nil, nil
	case job.Pushover != nil && (!job.Pushover.Fibers || slices.ContainsFunc(m.Members, func(m model.Member) bool { return m.Section.Hinge != nil })):
		return "", nil, errors.New("plastic hinges cannot be exported: give the pushover `plasticity: \"fiber\"`, and no `hinged` section")
	case job.Modes == nil:
		if job.Structure, err = linear.New(ctx, linear.NoCache, m, linear.Cracking{}); err != nil {
			return "", nil, err
		}
		if lumps := m.Lumps(append([]float64{1}, make([]float64, len(m.Cases))...)); lumps != nil {
			if job.Modes, err = dynamics.Find(ctx, linear.NoCache, job.Structure, lumps, dynamics.UsualCount(m, lumps)); err != nil {
				return "", nil, err
			}
		}
		notes = []string{"The mass is the dead load, and only the parts' own cracking counts; export modal(…) to choose them."}
	}
	text, more, err := export.OpenSees(ctx, job)
	return text, append(notes, more...), err
}
