// Package section holds materials, the properties of cross-sections, and slabs.
package section

// A MaterialKind says which strengths a material has.
type MaterialKind string

// The kinds, as scripts name them.
const (
	Concrete MaterialKind = "concrete"
	Rebar    MaterialKind = "rebar"
	Steel    MaterialKind = "steel"
)

// A Material is linear, elastic and isotropic in analysis.
type Material struct {
	Name       string
	Kind       MaterialKind
	E, Nu      float64
	Weight     float64 // per volume
	Fc, Fy, Fu float64 // zero where they do not apply or were not given
	Inelastic
}

// G returns the shear modulus.
func (m *Material) G() float64 { return m.E / (2 * (1 + m.Nu)) }
