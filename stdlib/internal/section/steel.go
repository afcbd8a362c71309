package section

import "math"

// The shapes that only a user's catalog has. Their properties are tabulated.
const (
	ChannelShape Shape = "channel"
	AngleShape   Shape = "angle"
)

// A Mill holds what a rolled shape or a formed tube has beyond its plates. It is zero in any other section.
type Mill struct {
	Designation string  // "W14x30"
	Radius      float64 // of the root fillets, or of a tube's outer corners
	SoldArea    float64 // the area that it weighs, where that is not A
	Moduli      Moduli
	// Tabulated for channels and angles, and zero where unknown.
	ShearCenter float64 // from the centroid
	LeastRadius float64 // of gyration
}

// Moduli are the elastic and plastic section moduli, and the warping constant.
type Moduli struct{ S33, S22, Z33, Z22, Cw float64 }

// Rolled reports whether the section comes from a catalog.
func (s *Section) Rolled() bool { return s.Mill.Designation != "" }

// Moduli returns zeros for a general section. The S33 of a tee is that of its stem's tip.
func (s *Section) Moduli() Moduli {
	if s.Mill.Moduli != (Moduli{}) || s.Depth == 0 {
		return s.Mill.Moduli
	}
	b, h, flange, web := s.Width, s.Depth, s.Flange, s.Web
	m := Moduli{S33: 2 * s.I33 / h, S22: 2 * s.I22 / b}
	switch clear := h - 2*flange; s.Shape {
	case RectShape:
		m.Z33, m.Z22 = rectPlastic(b, h), rectPlastic(h, b)
	case CircleShape:
		m.Z33, m.Z22 = h*h*h/6, h*h*h/6
	case PipeShape:
		m.Z33 = (h*h*h - clear*clear*clear) / 6
		m.Z22 = m.Z33
	case BoxShape:
		m.Z33, m.Z22 = rectPlastic(b, h)-rectPlastic(b-2*web, clear), rectPlastic(h, b)-rectPlastic(clear, b-2*web)
	case IShape:
		m.Z33, m.Z22 = rectPlastic(b, h)-rectPlastic(b-web, clear), 2*rectPlastic(flange, b)+rectPlastic(clear, web)
		m.Cw = s.I22 * (h - flange) * (h - flange) / 4
	case TeeShape:
		stem := h - flange
		centroid := (web*stem*stem/2 + b*flange*(h-flange/2)) / s.A // from the tip
		m.S33, m.Z22 = s.I33/centroid, rectPlastic(flange, b)+rectPlastic(stem, web)
		if half := s.A / 2; half <= web*stem {
			m.Z33 = s.A*centroid - half*half/web
		} else {
			m.Z33 = s.A*(h-centroid) - half*half/b
		}
	}
	return m
}

func rectPlastic(b, h float64) float64 { return b * h * h / 4 }

// A spandrel is what a square of side r keeps when a quarter circle is cut from it.
type spandrel struct{ area, centroid, inertia float64 }

func spandrelOf(r float64) spandrel {
	area, centroid := (1-math.Pi/4)*r*r, r*(10-3*math.Pi)/(12-3*math.Pi)
	return spandrel{area, centroid, (1-5*math.Pi/16)*r*r*r*r - area*centroid*centroid}
}

// four returns the second and first moments of four spandrels whose centroids are at a distance from an axis.
func (p spandrel) four(distance float64) (inertia, plastic float64) {
	return 4 * (p.inertia + p.area*distance*distance), 4 * p.area * distance
}

// RolledI returns an I with root fillets. Its torsion constant is El Darwish and Johnston's (1965).
func RolledI(b, h, flange, web, radius float64, m *Material) *Section {
	s, fillet, clear := I(b, h, flange, web, m), spandrelOf(radius), h-2*flange
	plates := s.Moduli()
	i33, z33 := fillet.four(clear/2 - fillet.centroid)
	i22, z22 := fillet.four(web/2 + fillet.centroid)
	s.A, s.I33, s.I22 = s.A+4*fillet.area, s.I33+i33, s.I22+i22

	thin, round := web/flange, radius/flange
	junction := -0.042 + 0.2204*thin + 0.1355*round - 0.0865*round*thin - 0.0725*thin*thin
	inscribed := ((flange+radius)*(flange+radius) + web*(radius+web/4)) / (2*radius + flange)
	s.J = (2*b*flange*flange*flange+clear*web*web*web)/3 + 2*junction*math.Pow(inscribed, 4) - 0.42*math.Pow(flange, 4)

	moduli := s.Moduli()
	moduli.Z33, moduli.Z22 = plates.Z33+z33, plates.Z22+z22
	s.Mill = Mill{Radius: radius, Moduli: moduli}
	return s
}

// FormedBox returns a rectangular tube whose corners have an outer radius of twice the wall.
func FormedBox(b, h, wall float64, m *Material) *Section {
	s := Box(b, h, wall, wall, m)
	moduli := s.Moduli()
	for _, corner := range []struct{ sign, inset float64 }{{-1, 0}, {1, wall}} {
		piece := spandrelOf(2*wall - corner.inset)
		i33, z33 := piece.four(h/2 - corner.inset - piece.centroid)
		i22, z22 := piece.four(b/2 - corner.inset - piece.centroid)
		s.A, s.I33, s.I22 = s.A+corner.sign*4*piece.area, s.I33+corner.sign*i33, s.I22+corner.sign*i22
		moduli.Z33, moduli.Z22 = moduli.Z33+corner.sign*z33, moduli.Z22+corner.sign*z22
	}
	middle := 1.5 * wall
	enclosed, perimeter := (b-wall)*(h-wall)-(4-math.Pi)*middle*middle, 2*(b+h-2*wall)-2*(4-math.Pi)*middle
	s.J = 4 * enclosed * enclosed * wall / perimeter
	moduli.S33, moduli.S22 = 2*s.I33/h, 2*s.I22/b
	s.Mill = Mill{Radius: 2 * wall, Moduli: moduli}
	return s
}
