package section

import "math"

// Outline returns the section's outer edge about its centroid, counterclockwise, as pairs
// along axes 3 and 2. A general section has none.
func (s *Section) Outline() [][2]float64 {
	b, h, web := s.Width/2, s.Depth/2, s.Web/2
	switch s.Shape {
	case GeneralShape:
		return nil
	case CircleShape, PipeShape:
		points := make([][2]float64, 16)
		for i := range points {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(points)))
			points[i] = [2]float64{h * cos, h * sin}
		}
		return points
	case IShape:
		inner := h - s.Flange
		return [][2]float64{
			{-b, -h}, {b, -h}, {b, -inner}, {web, -inner}, {web, inner}, {b, inner},
			{b, h}, {-b, h}, {-b, inner}, {-web, inner}, {-web, -inner}, {-b, -inner},
		}
	case TeeShape:
		flange, stem := s.Width*s.Flange, s.Web*(s.Depth-s.Flange)
		top := (flange*s.Flange/2 + stem*(s.Depth+s.Flange)/2) / (flange + stem)
		under, bottom := top-s.Flange, top-s.Depth
		return [][2]float64{{-web, bottom}, {web, bottom}, {web, under}, {b, under}, {b, top}, {-b, top}, {-b, under}, {-web, under}}
	}
	return [][2]float64{{-b, -h}, {b, -h}, {b, h}, {-b, h}}
}
