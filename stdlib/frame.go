package stdlib

import (
	"fmt"
	"slices"
	"sync"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// Objects of modelClass hold a *frame.
var modelClass = declare(&interp.Class{Name: "Model", Part: true, Doc: "The value of a `frame`. In another frame it stands for its parts."})

// A frame is a model, and the structures that this run has made of it.
type frame struct {
	*model.Model
	parts []*interp.Object

	mutex      sync.Mutex
	structures map[string]*linear.Structure
}

func init() {
	standard.Frame = buildFrame
	modelClass.Show = showModel
	modelClass.Fields = []interp.Field{
		field("heights", "The height of each story.", func(f *frame) value {
			return listOf(storyNumbers(f.Model), func(story int) value { return length(f.StoryHeight(story)) })
		}),
		field("elevations", "The elevation of each story's floor above the base.", func(f *frame) value {
			return listOf(storyNumbers(f.Model), func(story int) value { return length(f.Levels[story]) })
		}),
		field("areas", "The area of each story's floors and balconies.", func(f *frame) value { return listOf(floorAreas(f.Model), area) }),
		field("cases", "The names of its load cases.", func(f *frame) value {
			return listOf(f.Cases, func(c *model.Case) value { return text(c.Name) })
		}),
		bulky(field("members", "A row for each member: `name`, `role`, `story`, `section`, `length`, and the points `from` and `to`.", memberTable)),
	}
}

func bulky(f interp.Field) interp.Field {
	f.Bulky = true
	return f
}

func storyNumbers(m *model.Model) []int {
	numbers := make([]int, m.Stories())
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}

func floorAreas(m *model.Model) []float64 {
	areas := make([]float64, m.Stories())
	for i := range m.Panels {
		areas[m.Panels[i].Story-1] += m.Panels[i].Area()
	}
	for _, p := range m.FreePanels {
		areas[p.Story-1] += p.Outline.Area()
	}
	return areas
}

func buildFrame(c *call, listed []*interp.Object) (*interp.Object, error) {
	f := &frame{structures: map[string]*linear.Structure{}}
	for _, each := range listed {
		if inner, ok := each.Data.(*frame); ok {
			f.parts = append(f.parts, inner.parts...)
		} else {
			f.parts = append(f.parts, each)
		}
		if err := c.Spend(len(f.parts) / 1000); err != nil {
			return nil, err
		}
	}
	parts := make([]model.Part, len(f.parts))
	for i, each := range f.parts {
		if late, ok := each.Data.(latePart); ok {
			parts[i] = late(c)
		} else {
			parts[i] = each.Data.(model.Part)
		}
	}
	var err error
	if f.Model, err = model.Build(c.Context(), parts); err != nil {
		return nil, explained(c, "", err)
	}
	f.Name = c.Receiver().Name
	warnOf(c, f.Warnings...)
	return modelClass.New(f), c.Spend(len(f.Members) + len(f.Shells))
}

const stepsToFactor = 10 // for each joint

// structure returns the frame's factored stiffness. Analyses with the same cracking share it.
func (f *frame) structure(c *call, cracking linear.Cracking) (*linear.Structure, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	key := fmt.Sprint(cracking)
	// Analyses count as steps, or a loop of them could run for days.
	if err := c.Spend(len(f.Joints)); err != nil {
		return nil, err
	}
	if f.structures[key] == nil {
		if err := c.Spend(stepsToFactor * len(f.Joints)); err != nil {
			return nil, err
		}
		s, err := linear.New(c.Context(), c.Cached, f.Model, cracking)
		if err != nil {
			return nil, explained(c, "", err)
		}
		f.structures[key] = s
	}
	return f.structures[key], nil
}

func column(key, english, spanish string) interp.Column {
	return interp.Column{Key: key, Heading: label(english, spanish)}
}

func plainColumns(keys ...string) []interp.Column {
	columns := make([]interp.Column, len(keys))
	for i, key := range keys {
		columns[i].Key = key
	}
	return columns
}

var (
	storyColumn = column("story", "story", "piso")
	nameColumn  = column("name", "name", "nombre")
)

// summary is a table of named values, each with its own unit.
func summary(english, spanish string, rows ...[]value) *interp.Table {
	return &interp.Table{Title: label(english, spanish), Columns: []interp.Column{column("item", "item", "dato"), column("value", "value", "valor")}, Rows: rows}
}

func row(english, spanish string, cells ...value) []value {
	return append([]value{interp.Text(label(english, spanish))}, cells...)
}

func memberTable(f *frame) value {
	table := &interp.Table{Title: label("Members", "Elementos"), Columns: []interp.Column{
		nameColumn, column("role", "role", "función"), storyColumn, column("section", "section", "sección"),
		column("length", "length", "longitud"), column("from", "from", "desde"), column("to", "to", "hasta"),
	}}
	for i := range f.Members {
		m := &f.Members[i]
		table.Rows = append(table.Rows, []value{
			text(m.Name), text(string(m.Role)), whole(m.Story), sectionValue(m.Section), length(m.Length),
			listOf(f.Joints[m.End(0)].At[:], length), listOf(f.Joints[m.End(1)].At[:], length),
		})
	}
	return table
}

var roleLabels = map[model.Role]value{
	model.ColumnRole: interp.Text(label("column", "columna")),
	model.BeamRole:   interp.Text(label("beam", "viga")),
	model.BraceRole:  interp.Text(label("brace", "diagonal")),
}

func showModel(c *call) ([]value, error) {
	f := dataOf[*frame](c.Receiver())
	type group struct {
		first  *model.Member
		count  int
		length float64
	}
	var groups []*group
	for i := range f.Members {
		m := &f.Members[i]
		k := slices.IndexFunc(groups, func(g *group) bool {
			s := g.first.Section
			return g.first.Role == m.Role && s.Name == m.Section.Name && s.A == m.Section.A && s.I33 == m.Section.I33
		})
		if k < 0 {
			k, groups = len(groups), append(groups, &group{first: m})
		}
		groups[k].count, groups[k].length = groups[k].count+1, groups[k].length+m.Length
	}
	sections := &interp.Table{Title: label("Members by section", "Elementos por sección"), Columns: []interp.Column{
		column("role", "role", "función"), column("section", "section", "sección"), {Key: "b"}, {Key: "h"},
		column("count", "count", "cantidad"), column("length", "total length", "longitud total"),
	}}
	for _, g := range groups {
		s := g.first.Section
		sections.Rows = append(sections.Rows, []value{
			roleLabels[g.first.Role], sectionValue(s), orNone(smallLength, s.Width), orNone(smallLength, s.Depth), whole(g.count), length(g.length),
		})
	}
	counts := summary("Model", "Modelo",
		row("stories", "pisos", whole(f.Stories())), row("joints", "nudos", whole(len(f.Joints))), row("members", "elementos", whole(len(f.Members))),
		row("rigid diaphragms", "diafragmas rígidos", whole(len(f.Diaphragms))))
	if len(f.Piers) > 0 {
		counts.Rows = append(counts.Rows, row("wall piers", "tramos de muro", whole(len(f.Piers))), row("shells", "elementos cáscara", whole(len(f.Shells))))
	}
	if groups == nil {
		return []value{counts}, nil
	}
	return []value{counts, sections}, nil
}
