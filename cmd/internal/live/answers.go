package live

import (
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/cmd/internal/report"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A question is a request about one run. page/types.js describes the answers.
type question struct {
	*http.Request
	result  *interp.Result
	options report.Options
}

type object = map[string]any

var errNoSuchThing = errors.New("the run has no such thing")

func index(text string, length int) (int, error) {
	i, err := strconv.Atoi(text)
	if err != nil || i < 0 || i >= length {
		return 0, errNoSuchThing
	}
	return i, nil
}

func pick[T any](list []T, text string) (item T, err error) {
	i, err := index(text, len(list))
	if err != nil {
		return item, err
	}
	return list[i], nil
}

// each never gives JSON's null for an empty list.
func each[T, U any](list []T, convert func(T) U) []U {
	converted := make([]U, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// short halves the size of a number in JSON, and is ample for drawing.
func short(v document.Vector) [3]float32 {
	return [3]float32{float32(v[0]), float32(v[1]), float32(v[2])}
}

func (q *question) text(l document.Label) string { return readable.UnitsIn(l.In(q.options.Language)) }

func (q *question) scene() (*document.Scene, error) {
	return pick(q.result.Scenes, q.PathValue("scene"))
}

func (q *question) state() (document.State, error) {
	scene, err := q.scene()
	if err != nil {
		return document.State{}, err
	}
	return pick(scene.States, q.PathValue("state"))
}

func (q *question) results() (any, error) {
	r, names := report.Compose(q.result, q.options), []string{}
	for i := range q.result.Scenes {
		names = append(names, report.SceneName(q.result.Scenes, i))
	}
	verdict, tone := r.Verdict()
	return object{"title": r.Title(), "verdict": verdict, "tone": tone, "html": r.Body(), "scenes": names}, nil
}

// A grade sums up the checks of one member.
type grade struct {
	Ratio     *float64 `json:"ratio"`
	Failed    bool     `json:"failed"`
	Unchecked bool     `json:"unchecked"`
	designed  bool
}

type member struct {
	Name    string     `json:"name"`
	Joints  [2]int     `json:"joints"`
	Up      [3]float32 `json:"up"`
	Profile int        `json:"profile"`
	Post    bool       `json:"post"`
}

// faceName tells a wall from the beam that has its name.
func (q *question) faceName(name string) string {
	return q.text(document.Label{English: "wall ", Spanish: "muro "}) + name
}

// namer returns what gives the page's name for the subject of a check.
func (q *question) namer(scene *document.Scene) func(*document.Check) string {
	walls := map[document.Part]bool{}
	for _, f := range scene.Faces {
		walls[document.Part{Name: f.Name, Span: f.Span}] = f.Pen == document.Wall
	}
	return func(check *document.Check) string {
		if walls[document.Part{Name: check.Member, Span: check.Span}] {
			return q.faceName(check.Member)
		}
		return check.Member
	}
}

func (q *question) gradesOf(scene *document.Scene) [][2]any {
	nameOf := q.namer(scene)
	grades, list := map[string]*grade{}, [][2]any{}
	for _, check := range scene.Checks {
		name := nameOf(check)
		g := grades[name]
		if g == nil {
			g = &grade{}
			grades[name], list = g, append(list, [2]any{name, g})
		}
		if ratio, known := scene.Ratios[document.Part{Name: check.Member, Span: check.Span}]; known {
			g.Ratio, g.designed = &ratio, true
		} else if check.Ratio != nil && !g.designed && (g.Ratio == nil || *check.Ratio > *g.Ratio) {
			g.Ratio = check.Ratio
		}
		g.Failed, g.Unchecked = g.Failed || check.Status == document.Failed, g.Unchecked || check.Status == document.Unchecked
	}
	return list
}

func (q *question) geometry() (any, error) {
	s, err := q.scene()
	if err != nil {
		return nil, err
	}
	return object{
		"joints": each(s.Joints, short),
		"profiles": each(s.Profiles, func(p document.Profile) object {
			return object{"name": p.Name, "outline": each(p.Outline, func(at document.Point) [2]float64 { return [2]float64{at.X, at.Y} })}
		}),
		"members": each(s.Members, func(m document.SceneMember) member {
			return member{m.Name, m.Joints, short(m.Up), m.Profile, m.Pen == document.Post}
		}),
		"faces": each(s.Faces, func(f document.Face) object {
			return object{"name": q.faceName(f.Name), "corners": each(f.Corners, short), "joints": f.Joints, "wall": f.Pen == document.Wall}
		}),
		"supports": each(s.Supports, func(at document.SceneSupport) object { return object{"joint": at.Joint, "fixed": at.Fixed} }),
		"cuts":     each(s.Cuts, func(c document.Cut) object { return object{"name": c.Name, "axis": c.Axis, "at": c.At} }),
		"loads":    each(s.Loads, func(l document.LoadSet) string { return l.Name }),
		"grades":   q.gradesOf(s),
		"states": each(s.States, func(state document.State) object {
			return object{
				"label": q.text(state.Label), "remark": q.text(state.Remark), "oscillates": state.Oscillates,
				"steps": each(state.Steps, q.text), "marks": each(state.Marks, q.text),
				"forces": each(state.Forces, func(f document.Force) object {
					return object{"name": f.Name, "unit": readable.Unit(f.Unit.Name), "toward": [2]float64{f.Toward.X, f.Toward.Y}}
				}),
			}
		}),
	}, nil
}

func (q *question) loads() (any, error) {
	scene, err := q.scene()
	if err != nil {
		return nil, err
	}
	set, err := pick(scene.Loads, q.PathValue("case"))
	if err != nil {
		return nil, err
	}
	return each(set.Arrows(), func(a document.Arrow) object {
		return object{"from": short(a.From), "to": short(a.To), "start": short(a.Start), "end": short(a.End), "unit": readable.Unit(a.Unit.Name), "turns": a.Turns}
	}), nil
}

func (q *question) motion() (any, error) {
	state, err := q.state()
	if err != nil {
		return nil, err
	}
	step, err := index(q.PathValue("step"), max(1, len(state.Steps)))
	if err != nil {
		return nil, err
	}
	m, err := state.Motion(q.Context(), step)
	if err != nil {
		return nil, err
	}
	answer := object{
		"joints":  each(m.Joints, short),
		"members": each(m.Members, func(along []document.Vector) [][3]float32 { return each(along, short) }),
		"marks": each(m.Marks, func(at document.Mark) object {
			return object{"member": at.Member, "fraction": at.Fraction, "level": at.Level}
		}),
	}
	if state.Unit != nil {
		answer["unit"] = object{"name": state.Unit.Name, "size": state.Unit.Size}
	}
	return answer, nil
}

func (q *question) diagram() (any, error) {
	state, err := q.state()
	if err != nil {
		return nil, err
	}
	force, err := index(q.PathValue("force"), len(state.Forces))
	if err != nil {
		return nil, err
	}
	curves, err := state.Diagram(q.Context(), force)
	return each(curves, func(curve []document.Ordinate) [][3]float32 {
		return each(curve, func(o document.Ordinate) [3]float32 { return short(document.Vector{o.Fraction, o.Low, o.High}) })
	}), err
}

const maxSourceLines = 8

func (q *question) details() (any, error) {
	scene, err := q.scene()
	if err != nil {
		return nil, err
	}
	name, answer := q.FormValue("name"), object{"section": "", "forces": "", "checks": "", "source": ""}
	var at lang.Span
	own, isFace, nameOf := name, false, q.namer(scene)
	if i := slices.IndexFunc(scene.Members, func(m document.SceneMember) bool { return m.Name == name }); i >= 0 {
		at, answer["section"] = scene.Members[i].Span, scene.Profiles[scene.Members[i].Profile].Name
	} else if i := slices.IndexFunc(scene.Faces, func(f document.Face) bool { return q.faceName(f.Name) == name }); i >= 0 {
		at, own, isFace = scene.Faces[i].Span, scene.Faces[i].Name, true
	} else {
		return nil, errNoSuchThing
	}
	if answer["place"] = report.Place(q.result.Script, at); at.Source != nil {
		first, _ := at.Source.Position(at.Start)
		last, _ := at.Source.Position(at.End)
		var lines []string
		for line := first; line <= min(last, first+maxSourceLines-1); line++ {
			lines = append(lines, at.Source.Line(line))
		}
		answer["source"] = strings.TrimSpace(strings.Join(lines, "\n"))
	}
	if state, err := pick(scene.States, q.FormValue("state")); err == nil && state.Details != nil {
		if forces := state.Details(own, isFace); forces != nil {
			forces.Title = state.Label
			answer["forces"] = report.TableHTML(forces, q.options.Language)
		}
	}
	if checks := slices.DeleteFunc(slices.Clone(scene.Checks), func(c *document.Check) bool { return c.Member != own || nameOf(c) != name }); len(checks) > 0 {
		answer["checks"] = report.ChecksHTML(checks, q.options.Language)
	}
	return answer, nil
}
