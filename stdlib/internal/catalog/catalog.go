// Package catalog finds steel shapes by name. Its own tables hold nominal dimensions,
// and every property follows from those.
package catalog

import (
	"cmp"
	_ "embed"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

var (
	//go:embed american.txt
	american string
	//go:embed european.txt
	european string
	//go:embed tubes.txt
	tubes string
)

const (
	inch = 0.0254
	// poundPerFoot is the area of a bar of that mass, at 7850 kg/m3.
	poundPerFoot = 0.45359237 / 0.3048 / 7850
)

// A Catalog is shapes without a material.
type Catalog struct {
	shapes []*section.Section
	names  []name
}

// Standard returns the W, HP, HSS, IPE and HE shapes. It reads its tables when first called.
var Standard = sync.OnceValue(func() *Catalog {
	c := &Catalog{}
	eachRow(american, func(title string, cells []string) {
		s := rolled(cells, inch)
		s.Mill.SoldArea = parse(title).sizes[1] * poundPerFoot
		c.add(title, s)
	})
	eachRow(european, func(title string, cells []string) { c.add(title, rolled(cells, 1e-3)) })
	eachRow(tubes, func(outside string, walls []string) {
		for _, wall := range walls {
			c.add(outside+"x"+wall, tube(parse(outside+"x"+wall).sizes))
		}
	})
	return c
})

func eachRow(table string, use func(title string, cells []string)) {
	for line := range strings.Lines(table) {
		if cells := strings.Fields(line); cells[0] != "#" {
			use(cells[0], cells[1:])
		}
	}
}

func rolled(cells []string, unit float64) *section.Section {
	size := func(i int) float64 { return parseSize(cells[i]) * unit }
	return section.RolledI(size(1), size(0), size(3), size(2), size(4), nil)
}

// tube has the design wall of ASTM A500, 93 % of the nominal one to the nearest 0.001 in, and weighs its nominal wall.
func tube(inches []float64) *section.Section {
	with := func(wall float64) *section.Section {
		if len(inches) == 2 {
			return section.Pipe(inches[0]*inch, wall*inch, nil)
		}
		return section.FormedBox(inches[1]*inch, inches[0]*inch, wall*inch, nil)
	}
	nominal := inches[len(inches)-1]
	s := with(math.Round(930*nominal) / 1000)
	s.Mill.SoldArea = with(nominal).A
	return s
}

func (c *Catalog) add(title string, s *section.Section) {
	s.Name, s.Mill.Designation = title, title
	c.shapes, c.names = append(c.shapes, s), append(c.names, parse(title))
}

// Add takes a shape in, unless its name is taken.
func (c *Catalog) Add(title string, s *section.Section) bool {
	if slices.ContainsFunc(c.names, parse(title).is) {
		return false
	}
	c.add(title, s)
	return true
}

func (c *Catalog) madeOf(i int, m *section.Material) *section.Section {
	s := *c.shapes[i]
	s.Material = m
	return &s
}

// Find returns the shape of that name, or nil.
func (c *Catalog) Find(title string, m *section.Material) *section.Section {
	if i := slices.IndexFunc(c.names, parse(title).is); i >= 0 {
		return c.madeOf(i, m)
	}
	return nil
}

// Series returns the shapes whose names start with a family and some sizes, as "W" or "W14" or "HSS8x8".
func (c *Catalog) Series(start string, m *section.Material) (found []*section.Section) {
	wanted := parse(start)
	for i, each := range c.names {
		if each.startsWith(wanted) {
			found = append(found, c.madeOf(i, m))
		}
	}
	return found
}

// Families returns the letters with which the names start.
func (c *Catalog) Families() (families []string) {
	for _, each := range c.names {
		if !slices.Contains(families, each.family) {
			families = append(families, each.family)
		}
	}
	return families
}

// Nearest returns up to three names of the same family, those closest in size first.
func (c *Catalog) Nearest(title string) (titles []string) {
	wanted := parse(title)
	var near []int
	for i, each := range c.names {
		if each.inFamily(wanted.family) {
			near = append(near, i)
		}
	}
	slices.SortStableFunc(near, func(a, b int) int { return cmp.Compare(wanted.distance(c.names[a]), wanted.distance(c.names[b])) })
	for _, i := range near[:min(3, len(near))] {
		titles = append(titles, c.shapes[i].Name)
	}
	return titles
}

// Titles lists the names of all the shapes.
func (c *Catalog) Titles() []string {
	titles := make([]string, len(c.shapes))
	for i, s := range c.shapes {
		titles[i] = s.Name
	}
	return titles
}
