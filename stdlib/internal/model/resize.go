package model

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Resize gives members other sections, by their names. It leaves their number and order as they are.
type Resize struct{ Sections map[string]*section.Section }

func (p *Resize) place(b *builder) error {
	b.resizes = append(b.resizes, p)
	return nil
}

func (b *builder) resizeMembers() error {
	for _, p := range b.resizes {
		for i := range b.Members {
			if s := p.Sections[b.Members[i].Name]; s != nil {
				b.Members[i].Section = s
			}
		}
	}
	return nil
}

// HasRigidFloorAt reports whether a point lies on a panel that is a diaphragm.
func (m *Model) HasRigidFloorAt(point space.Vector) bool {
	for i := range m.Panels {
		if box := m.Panels[i].Box.Grown(Tolerance); m.Panels[i].Diaphragm && box.Holds(point) {
			return true
		}
	}
	for _, p := range m.FreePanels {
		if p.Body >= 0 && math.Abs(m.Levels[p.Story]-point[2]) <= Tolerance && p.Outline.holds(point) {
			return true
		}
	}
	return false
}
