package model

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// An Axis is a direction in plan.
type Axis int

// The axes. AnyAxis stands where a part may take both.
const (
	AlongX Axis = iota
	AlongY
	AnyAxis
)

func (a Axis) String() string { return [...]string{"X", "Y", "X or Y"}[a] }

// Across returns the other axis.
func (a Axis) Across() Axis { return 1 - a }

func (a Axis) each() []Axis {
	if a == AnyAxis {
		return []Axis{AlongX, AlongY}
	}
	return []Axis{a}
}

// Grid gives the widths of the bays.
type Grid struct {
	Origin any
	Bays   [2][]float64
}

// Stories gives the heights of the stories, from the bottom.
type Stories struct {
	Origin  any
	Heights []float64
}

// A Place selects intersections and stories. Nil selects all.
type Place struct {
	Origin  any
	At      []string
	Stories []int
}

// A crossing is an intersection of the grid, by the indexes of its lines along X and Y.
type crossing [2]int

func (c crossing) String() string { return string(c.appendTo(nil)) }

func (c crossing) appendTo(name []byte) []byte {
	return strconv.AppendInt(append(name, letters(c[0])...), int64(c[1]+1), 10)
}

func (c crossing) next(along Axis) crossing {
	c[along]++
	return c
}

// letters names the lines as a spreadsheet names columns: A to Z, then AA.
func letters(i int) string {
	if i < 26 {
		return "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[i : i+1]
	}
	return letters(i/26-1) + letters(i%26)
}

// LineName returns "A", "B"… for the lines that step along X, and "1", "2"… along Y.
func LineName(along Axis, i int) string {
	if along == AlongX {
		return letters(i)
	}
	return strconv.Itoa(i + 1)
}

func (m *Model) point(c crossing, level int) space.Vector {
	return space.Vector{m.Lines[0][c[0]], m.Lines[1][c[1]], m.Levels[level]}
}

// A block is a rectangle of intersections.
type block struct{ low, high crossing }

func (b block) holds(c crossing) bool {
	return c[0] >= b.low[0] && c[0] <= b.high[0] && c[1] >= b.low[1] && c[1] <= b.high[1]
}

var gridLabel = regexp.MustCompile(`^([A-Z]{0,3})(\d{0,4})$`)

// block reads "B2", "B", "2", "A1:C3", "A:C" or "1:3".
func (m *Model) block(text string) (block, *Fault) {
	if m.Lines[0] == nil {
		return block{}, Faultf(nil, "", "%q is a place on the grid, but this frame has no grid", text).WithHelp("add `grid(x: …, y: …)`")
	}
	first, last, isRange := strings.Cut(text, ":")
	from, fault := m.label(first)
	if !isRange || fault != nil {
		return from, fault
	}
	to, fault := m.label(last)
	for k := range from.low {
		from.low[k], from.high[k] = min(from.low[k], to.low[k]), max(from.high[k], to.high[k])
	}
	return from, fault
}

func (m *Model) label(text string) (block, *Fault) {
	all := block{high: crossing{len(m.Lines[0]) - 1, len(m.Lines[1]) - 1}}
	parts := gridLabel.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if parts == nil || parts[0] == "" {
		return all, Faultf(nil, "", "%q is not a place on the grid", text).
			WithHelp(`write an intersection "B2", a line "B" or "2", or a rectangle "A1:C3"; several go in a list`)
	}
	b := all
	if parts[1] != "" {
		i := 0
		for _, letter := range parts[1] {
			i = 26*i + int(letter-'A') + 1
		}
		b.low[0], b.high[0] = i-1, i-1
	}
	if j, err := strconv.Atoi(parts[2]); err == nil {
		b.low[1], b.high[1] = j-1, j-1
	}
	if !all.holds(b.low) {
		return all, Faultf(nil, "", "%q is not on the grid, which runs from A1 to %s", text, all.high)
	}
	return b, nil
}

func (m *Model) crossing(text string) (crossing, *Fault) {
	b, fault := m.block(text)
	if fault == nil && b.low != b.high {
		fault = Faultf(nil, "", `%q must be one intersection, such as "B2"`, text)
	}
	return b.low, fault
}

// of gives a fault its part and argument.
func (f *Fault) of(origin any, argument string) error {
	if f == nil {
		return nil
	}
	f.Origin, f.Argument = origin, argument
	return f
}

func (m *Model) selectStories(origin any, argument string, stories []int) ([]int, error) {
	switch {
	case m.Levels == nil:
		return nil, Faultf(origin, "", "this part needs stories, and the frame has none").WithHelp("add `stories([3 m, …])`")
	case stories == nil:
		for story := range m.Stories() {
			stories = append(stories, story+1)
		}
	case len(stories) == 0:
		return nil, Faultf(origin, argument, "this list of stories is empty")
	}
	for _, story := range stories {
		if story < 1 || story > m.Stories() {
			return nil, Faultf(origin, argument, "there is no story %d: they run from 1 to %d", story, m.Stories())
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(stories))), nil
}

// The shapes that a part takes on the grid, as the step from first to last corner.
var (
	atCrossing = crossing{0, 0}
	overBay    = crossing{1, 1}
)

func overSpan(along Axis) crossing { return crossing{}.next(along) }

// A spot is a place on the grid in one story. It is ordered as members are listed.
type spot struct {
	story int
	shape crossing
	at    crossing
}

// spots returns every place of one of the shapes whose corners are all selected.
func (b *builder) spots(p Place, what string, shapes ...crossing) ([]spot, error) {
	blocks, err := b.blocks(p)
	if err != nil {
		return nil, err
	}
	stories, err := b.selectStories(p.Origin, "stories", p.Stories)
	if err != nil {
		return nil, err
	}
	var plan, between []spot
	for _, shape := range shapes {
		all, joining := b.inPlan(blocks, shape)
		plan, between = append(plan, all...), append(between, joining...)
	}
	// Items that each select something were probably not meant to select what lies between them too.
	if len(between) > 0 && len(between) < len(plan) {
		b.warn(p.Origin, "`at` also selects %s:%s, between its items; to leave that out, write a statement for each item",
			"`at` también selecciona %s:%s, entre sus elementos; para excluirlo, escriba una instrucción por elemento", between[0].at, between[0].last())
	}
	if plan == nil {
		return nil, Faultf(p.Origin, "at", "this selects no %s", what).
			WithHelp("a beam needs two neighboring intersections, and a floor the four corners of a bay")
	}
	spots := make([]spot, 0, len(plan)*len(stories))
	for _, story := range stories {
		for _, s := range plan {
			s.story = story
			spots = append(spots, s)
		}
	}
	return spots, b.spend(p.Origin, len(spots))
}

func (b *builder) blocks(p Place) ([]block, error) {
	if b.Lines[0] == nil {
		return nil, Faultf(p.Origin, "", "this part stands on a grid, and the frame has none").WithHelp("add `grid(x: …, y: …)`")
	}
	if p.At == nil {
		return []block{{high: crossing{len(b.Lines[0]) - 1, len(b.Lines[1]) - 1}}}, nil
	}
	blocks := make([]block, len(p.At))
	for i, text := range p.At {
		var fault *Fault
		if blocks[i], fault = b.block(text); fault != nil {
			return nil, fault.of(p.Origin, "at")
		}
	}
	return blocks, b.spend(p.Origin, len(blocks)*len(b.Lines[0])*len(b.Lines[1])/16)
}

// inPlan returns the selected places of a shape, and those of them that no one block holds.
func (b *builder) inPlan(blocks []block, shape crossing) (plan, between []spot) {
	selected := func(corners ...crossing) bool {
		return slices.ContainsFunc(blocks, func(each block) bool { return each.holds(corners[0]) && each.holds(corners[len(corners)-1]) })
	}
	for j := range b.Lines[1] {
		for i := range b.Lines[0] {
			first, last := crossing{i, j}, crossing{i + shape[0], j + shape[1]}
			if !selected(first) || !selected(last) || !selected(crossing{last[0], j}) || !selected(crossing{i, last[1]}) {
				continue
			}
			if plan = append(plan, spot{shape: shape, at: first}); !selected(first, last) {
				between = append(between, plan[len(plan)-1])
			}
		}
	}
	return plan, between
}

func unknownName(what, name string, names []string, help string) *Fault {
	f := Faultf(nil, "", "there is no %s %q", what, name).WithHelp("%s", help)
	if near := spell.Nearest(name, names); near != "" && !strings.Contains(name, "/") {
		f = f.WithHelp("did you mean %q?", near)
	}
	return f
}
