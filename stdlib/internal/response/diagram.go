package response

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/linear"
)

// DiagramStations returns where to read a member to draw its forces: on both sides of
// every jump, and in about the given number of stretches where they curve.
func (r *Reader) DiagramStations(of Response, member, stretches int) (stations []linear.Station) {
	breaks, curved := r.breaksOf(of, member)
	for i, to := range breaks[1:] {
		steps := 1
		if curved {
			steps = max(1, int(math.Ceil(float64(stretches)*(to-breaks[i])/breaks[len(breaks)-1]-1e-9)))
		}
		for k := range steps {
			stations = append(stations, linear.Station{X: breaks[i] + (to-breaks[i])*float64(k)/float64(steps), Past: true})
		}
		stations = append(stations, linear.Station{X: to})
	}
	return stations
}
