package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// Objects of responseClass hold a *view.
var responseClass = declare(&interp.Class{
	Name: "Response",
	Doc: "Displacements and forces. Responses of one model can be multiplied by a number, added and enveloped. A peak enters with both signs, " +
		"so a combination has two bounds: a result is the one of larger size, and `max` and `min` give each.",
})

// A view is a response and the bound that a script reads of it.
type view struct {
	response.Response
	*model.Model
	side string // "max", "min", or "" for the bound of larger size
}

func responseValue(r response.Response) value {
	return responseClass.New(&view{Response: r, Model: response.ModelOf(r)})
}

func (v *view) pick(b response.Bounds) float64 {
	switch v.side {
	case "max":
		return b.High
	case "min":
		return b.Low
	}
	return b.Largest()
}

// roundOff, of the largest of six components, is reported as zero.
const roundOff = 1e-11

// six converts three bounds of one kind and three of another.
func (v *view) six(bounds [6]response.Bounds, first, second func(float64) value) []value {
	return v.appendSix(make([]value, 0, 6), bounds, first, second)
}

func (v *view) appendSix(values []value, bounds [6]response.Bounds, first, second func(float64) value) []value {
	largest, convert := 0.0, first
	for _, b := range bounds {
		largest = max(largest, b.Size())
	}
	for k, b := range bounds {
		x := v.pick(b)
		if k == 3 {
			convert = second
		}
		if max(x, -x) < roundOff*largest {
			x = 0
		}
		values = append(values, convert(x))
	}
	return values
}

func init() {
	sideOf := func(side string) func(*view) value {
		return func(v *view) value { return responseClass.New(&view{v.Response, v.Model, side}) }
	}
	responseClass.Fields = []interp.Field{
		field("base", "The sum of the reactions: `fx`, `fy`, `fz`, and `mx`, `my`, `mz` about the origin.", func(v *view) value {
			return interp.NewRecord(forceNames, v.six(response.Base(v.Response), force, moment)...)
		}),
		{Name: "stories", Get: storyTable, Doc: "A row for each story: `shear_x` and `shear_y`, the lateral load that it carries; `drift_x` and `drift_y`, the largest ratio on any " +
			"vertical line, never negative; and the shear's parts in walls and in frames, `wall_shear_x`, `frame_shear_x`, `wall_shear_y` and `frame_shear_y`."},
		{Name: "members", Bulky: true, Get: memberForceTable, Doc: "A row for each member: its `name`, and for each of `P`, `V2`, `V3`, `T`, `M2` and `M3` the value of largest size along it."},
		bulky(field("reactions", "A row for each supported joint: its `name` and `fx` to `mz`.", reactionTable)),
		bulky(field("piers", "A row for each pier and each group of walls: its `name`, `story`, and the forces at its bottom.", pierTable)),
		bulky(field("max", "The same response, read at its upper bounds.", sideOf("max"))),
		bulky(field("min", "The same response, read at its lower bounds.", sideOf("min"))),
	}
	atJoint := parameters{{Name: "at", Type: jointType, Doc: `"B2/3" or [x, y, z].`}}
	responseClass.Methods = []*interp.Builtin{
		{Name: "joint", Result: "Record", Parameters: atJoint, Run: jointMotion, Doc: "A joint's displacements `ux`, `uy`, `uz` and rotations `rx`, `ry`, `rz`."},
		{Name: "reaction", Result: "Record", Parameters: atJoint, Run: jointReaction, Doc: "What the support applies to a joint: `fx`, `fy`, `fz`, `mx`, `my`, `mz`."},
		{Name: "member", Result: "MemberResponse", Run: memberResponse, Doc: "One member's forces and deflections.",
			Parameters: parameters{{Name: "name", Type: "String", Doc: `Its name, such as "B2/3" or "A1-B1/3".`}}},
		{Name: "pier", Result: "Record", Run: pierResponse,
			Doc:        "The forces `P` to `M3` at the `bottom` and `top` of one story of a wall, about its middle. Axis 2 runs from `from` to `to`; in a group it is X.",
			Parameters: parameters{{Name: "name", Type: "String", Doc: `A wall or a group and its story, such as "A1-A2/3".`}}},
	}
	responseClass.Operate, responseClass.Show = operateOnResponses, showResponse
	several := parameters{{Name: "responses", Type: "[Response | [Response]]", Variadic: true, Doc: "Responses of one model, or a list of them."}}
	define(analysisTopic, &interp.Builtin{
		Name: "envelope", Result: "Response", Parameters: several, Run: combineResponses(response.Envelope),
		Doc: "The greatest and the least that any of the responses gives, as its `max` and `min`.",
	}, &interp.Builtin{
		Name: "srss", Result: "Response", Parameters: several, Run: combineResponses(response.RootSumSquare),
		Doc: "The peak that is the root of the sum of the squares of the responses, as when directions are combined.",
	})
}

// combinable returns the responses of some values, which must be whole and of one model.
func combinable(c *call, values ...value) ([]response.Response, error) {
	if len(values) == 0 {
		return nil, c.Errorf("", "there are no responses to combine")
	}
	responses := make([]response.Response, len(values))
	for i, each := range values {
		v := dataOf[*view](each)
		if v.side != "" {
			return nil, c.Errorf("", "`.%s` reads one bound of a response, and cannot be combined further", v.side).WithHelp("combine first, and take `.%s` last", v.side)
		} else if v.GeometryKey() != dataOf[*view](values[0]).GeometryKey() {
			return nil, c.Errorf("", "these responses are of different models, and cannot be combined")
		}
		responses[i] = v.Response
	}
	if response.Size(responses...) > maxCombined {
		return nil, c.Errorf("", "this combination has more than %d terms", maxCombined)
	}
	return responses, nil
}

const maxCombined = 10_000

func combineResponses(combine func(...response.Response) response.Response) func(*call) (value, error) {
	return func(c *call) (value, error) {
		var values []value
		for _, item := range c.Items("responses") {
			if list, ok := item.(*interp.List); ok {
				values = append(values, list.Items...)
			} else {
				values = append(values, item)
			}
		}
		responses, err := combinable(c, values...)
		if err != nil {
			return nil, err
		}
		return responseValue(combine(responses...)), nil
	}
}

func isResponse(v value) bool {
	o, ok := v.(*interp.Object)
	return ok && o.Class == responseClass
}

func operateOnResponses(c *call, operator string, left, right value) (value, error) {
	if operator == "*" && isResponse(right) || operator == "+" && !isResponse(left) {
		left, right = right, left
	}
	operands, factors := []value{left}, []float64{1}
	switch q, isNumber := right.(interp.Quantity); {
	case !isResponse(left):
		return nil, nil
	case isResponse(right) && (operator == "+" || operator == "-"):
		operands, factors = append(operands, right), append(factors, map[string]float64{"+": 1, "-": -1}[operator])
	case !isNumber || q.Kind() != interp.Number(0).Kind():
		return nil, nil
	case operator == "*":
		factors[0] = q.SI
	case operator == "/" && q.SI == 0:
		return nil, c.Errorf("", "division by zero")
	case operator == "/":
		factors[0] = 1 / q.SI
	case operator != "+" || q.SI != 0: // a sum starts from 0
		return nil, nil
	}
	responses, err := combinable(c, operands...)
	if err != nil {
		return nil, err
	} else if !anyFactor.Holds(factors[0]) {
		return nil, c.Errorf("", "%g is too large a factor for a response", factors[0])
	}
	terms := make([]response.Term, len(responses))
	for i, each := range responses {
		terms[i] = response.Term{Factor: factors[i], Of: each}
	}
	if slices.ContainsFunc(responses, response.SecondOrder) && (len(terms) > 1 || factors[0] != 1) {
		warnf(c, "P-Delta responses do not superpose, nor do those of a pushover, so this is approximate: give `static` the combined loads instead",
			"las respuestas con P-Delta no se superponen, ni las de un pushover, así que esto es aproximado: dé a `static` las cargas combinadas")
	}
	return responseValue(response.Sum(terms...)), c.Spend(len(dataOf[*view](left).Joints))
}

func jointArgument(c *call) (*view, int, error) {
	v := dataOf[*view](c.Receiver())
	ref, err := pointOf(c, "at", c.Value("at"), 3)
	if err != nil {
		return nil, 0, err
	}
	joint, err := v.Joint(ref)
	return v, joint, explained(c, "at", err)
}

func jointMotion(c *call) (value, error) {
	v, joint, err := jointArgument(c)
	if err != nil {
		return nil, err
	}
	return interp.NewRecord(model.Directions[:], v.six(response.Joint(v.Response, joint), smallLength, radians)...), nil
}

func jointReaction(c *call) (value, error) {
	v, joint, err := jointArgument(c)
	if err != nil {
		return nil, err
	} else if !v.Joints[joint].Supported() {
		return nil, c.Errorf("at", "joint %s has no support, and so no reaction", v.JointName(joint))
	}
	return interp.NewRecord(forceNames, v.six(response.Reaction(v.Response, joint), force, moment)...), nil
}

func reactionTable(v *view) value {
	table := &interp.Table{Title: label("Reactions", "Reacciones"), Columns: append([]interp.Column{column("name", "joint", "nudo")}, plainColumns(forceNames...)...)}
	for joint := range v.Joints {
		if v.Joints[joint].Supported() {
			table.Rows = append(table.Rows, append([]value{text(v.JointName(joint))}, v.six(response.Reaction(v.Response, joint), force, moment)...))
		}
	}
	return table
}

func storyTable(c *call) (value, error) {
	v := dataOf[*view](c.Receiver())
	table := &interp.Table{Title: label("Story shears and drifts", "Cortantes y derivas de piso"), Columns: []interp.Column{
		storyColumn, column("shear_x", "shear X", "cortante X"), column("shear_y", "shear Y", "cortante Y"),
		column("drift_x", "drift X", "deriva X"), column("drift_y", "drift Y", "deriva Y"),
		column("wall_shear_x", "in walls X", "en muros X"), column("frame_shear_x", "in frames X", "en pórticos X"),
		column("wall_shear_y", "in walls Y", "en muros Y"), column("frame_shear_y", "in frames Y", "en pórticos Y"),
	}}
	for i, s := range response.Stories(v.Response) {
		shear := func(b response.Bounds) value { return force(v.pick(b)) }
		drifts := [2]value{percent(s.Drift[0]), percent(s.Drift[1])}
		if len(v.DriftLines(i+1)) == 0 {
			drifts = [2]value{interp.None{}, interp.None{}}
		}
		table.Rows = append(table.Rows, []value{
			whole(i + 1), shear(s.Shear[0]), shear(s.Shear[1]), drifts[0], drifts[1],
			shear(s.WallShear[0]), shear(s.FrameShear[0]), shear(s.WallShear[1]), shear(s.FrameShear[1]),
		})
	}
	return table, nil
}

// withColumns returns a table with only the columns that pass a test.
func withColumns(table *interp.Table, keep func(place int, key string) bool) *interp.Table {
	cut := &interp.Table{Title: table.Title, Rows: make([][]value, len(table.Rows))}
	for k, column := range table.Columns {
		if !keep(k, column.Key) {
			continue
		}
		cut.Columns = append(cut.Columns, column)
		for i, cells := range table.Rows {
			cut.Rows[i] = append(cut.Rows[i], cells[k])
		}
	}
	return cut
}

func firstColumns(table *interp.Table, n int) *interp.Table {
	return withColumns(table, func(place int, _ string) bool { return place < n })
}

func showResponse(c *call) ([]value, error) {
	v := dataOf[*view](c.Receiver())
	base := &interp.Table{
		Title: label("Sum of the reactions", "Suma de las reacciones"), Columns: plainColumns(forceNames[:3]...),
		Rows: [][]value{v.six(response.Base(v.Response), force, moment)[:3]},
	}
	if v.Stories() == 0 {
		members, err := c.Field(c.Receiver(), "members")
		return []value{base, reactionTable(v), members}, err
	}
	stories, err := c.Field(c.Receiver(), "stories")
	if err == nil && len(v.Piers) == 0 && !v.hasFiberPiers() {
		stories = firstColumns(stories.(*interp.Table), 5)
	}
	if hinges, yielded := historyHinges(v).(*interp.Table); yielded && hinges.Rows != nil {
		return []value{base, stories, hinges}, err
	}
	return []value{base, stories}, err
}
