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
	case ChannelShape:
		inner, back := h-s.Flange, 2*web-b
		return centered([][2]float64{{-b, -h}, {b, -h}, {b, -inner}, {back, -inner}, {back, inner}, {b, inner}, {b, h}, {-b, h}})
	case AngleShape:
		t := max(s.Flange, s.Web)
		return centered([][2]float64{{-b, -h}, {b, -h}, {b, t - h}, {t - b, t - h}, {t - b, h}, {-b, h}})
	case TeeShape:
		under := h - s.Flange
		return centered([][2]float64{{-web, -h}, {web, -h}, {web, under}, {b, under}, {b, h}, {-b, h}, {-b, under}, {-web, under}})
	}
	return [][2]float64{{-b, -h}, {b, -h}, {b, h}, {-b, h}}
}

// centered moves a polygon so that its centroid is at the origin.
func centered(corners [][2]float64) [][2]float64 {
	var area, x, y float64
	for i, p := range corners {
		q := corners[(i+1)%len(corners)]
		cross := p[0]*q[1] - q[0]*p[1]
		area, x, y = area+cross, x+cross*(p[0]+q[0]), y+cross*(p[1]+q[1])
	}
	for i := 0; i < len(corners) && area > 0; i++ {
		corners[i] = [2]float64{corners[i][0] - x/(3*area), corners[i][1] - y/(3*area)}
	}
	return corners
}
