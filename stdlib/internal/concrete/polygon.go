package concrete

import "math"

// A Point is a place in a section, along axes 2 and 3; or in a footing, along X and Y.
type Point [2]float64

// A Polygon is convex, and its points go counterclockwise.
type Polygon []Point

func rectangle(low, high Point) Polygon {
	return Polygon{low, {high[0], low[1]}, high, {low[0], high[1]}}
}

// disk has the area of its circle, and enough sides for its moments to agree within 0.01 %.
func disk(diameter float64) Polygon {
	const sides = 48
	step := 2 * math.Pi / sides
	radius, p := diameter/2*math.Sqrt(step/math.Sin(step)), make(Polygon, sides)
	for i := range p {
		sin, cos := math.Sincos(step * (float64(i) + 0.5))
		p[i] = Point{radius * cos, radius * sin}
	}
	return p
}

func (p Point) dot(q Point) float64 { return p[0]*q[0] + p[1]*q[1] }

// beyond appends to room the part of the polygon where toward·point is at least limit.
func (p Polygon) beyond(toward Point, limit float64, room Polygon) Polygon {
	if len(p) == 0 {
		return room
	}
	from := p[len(p)-1]
	last := toward.dot(from) - limit
	for _, to := range p {
		next := toward.dot(to) - limit
		if (last >= 0) != (next >= 0) {
			t := last / (last - next)
			room = append(room, Point{from[0] + t*(to[0]-from[0]), from[1] + t*(to[1]-from[1])})
		}
		if next >= 0 {
			room = append(room, to)
		}
		from, last = to, next
	}
	return room
}

// firstMoments returns the area, and the integral of each coordinate over it.
func (p Polygon) firstMoments() (area float64, moment Point) {
	for i, to := range p {
		from := p[(i+len(p)-1)%len(p)]
		cross := from[0]*to[1] - to[0]*from[1]
		area += cross
		moment[0] += (from[0] + to[0]) * cross
		moment[1] += (from[1] + to[1]) * cross
	}
	return area / 2, Point{moment[0] / 6, moment[1] / 6}
}

// products returns the integrals of the products of 1, x and y with each other.
func (p Polygon) products() (sums [3][3]float64) {
	for i := 2; i < len(p); i++ {
		corners := Polygon{p[0], p[i-1], p[i]}
		area, _ := corners.firstMoments()
		// The middles of a triangle's sides integrate any quadratic exactly.
		for k, a := range corners {
			b := corners[(k+1)%3]
			at := [3]float64{1, (a[0] + b[0]) / 2, (a[1] + b[1]) / 2}
			for row := range at {
				for column := range at {
					sums[row][column] += area / 3 * at[row] * at[column]
				}
			}
		}
	}
	return sums
}
