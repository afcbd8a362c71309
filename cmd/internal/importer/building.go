package importer

import (
	"cmp"
	"math"
	"strings"
)

// tolerance is the distance within which a model takes two points for one joint.
const tolerance = 1e-3

type point [3]float64

func (p point) minus(q point) point   { return point{p[0] - q[0], p[1] - q[1], p[2] - q[2]} }
func (p point) plus(q point) point    { return point{p[0] + q[0], p[1] + q[1], p[2] + q[2]} }
func (p point) times(k float64) point { return point{k * p[0], k * p[1], k * p[2]} }
func (p point) dot(q point) float64   { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }
func (p point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p point) at(z float64) point    { return point{p[0], p[1], z} }
func (p point) near(q point) bool     { return p.minus(q).length() <= tolerance }
func (p point) cross(q point) point {
	return point{p[1]*q[2] - p[2]*q[1], p[2]*q[0] - p[0]*q[2], p[0]*q[1] - p[1]*q[0]}
}

// A building is what a file says, in SI and in the file's own coordinates.
type building struct {
	file, program string
	force, length float64 // the sizes of the file's units
	system        string  // as in a `units` statement

	lines     [2][]gridLine
	levels    []gridLine
	members   []*member
	areas     []*area
	joints    []*joint
	patterns  []*pattern
	spectra   []*spectrum
	responses []spectrumCase
	sums      []*sum // load cases and combinations
	mass      *massSource
	modes     int
	// joinCrossings makes a joint where two members cross: at any slope, or only where both are level.
	joinCrossings, onlyLevel bool
	reach                    float64 // within which lines meet
	crossings                []point

	noted map[string]int
	fault error
	work  int
}

type gridLine struct {
	label string
	at    float64
}

type material struct {
	name, kind                string // concrete, steel or any other, in lower case
	e, nu, weight, fc, fy, fu float64
}

type section struct {
	name, shape string // a built-in, or "" for what cannot be imported
	material    *material
	sizes       map[string]float64 // by argument
	catalog     string             // the name of a rolled shape, or the file's word for an unknown shape
	modifiers   factors
	placeholder bool
}

// factors are on A, As2, As3, J, I22, I33, weight and mass. Nil is all ones.
type factors map[string]float64

var factorNames = []string{"A", "As2", "As3", "J", "I22", "I33", "weight", "mass"}

func (f factors) of(name string) float64 {
	if x, ok := f[name]; ok {
		return x
	}
	return 1
}

type member struct {
	name       string
	ends       [2]point
	section    *section
	angle      float64 // in degrees
	releases   [2]map[string]bool
	modifiers  factors
	rigid      [2]float64
	rigidShare float64
	clear      bool // it weighs its clear length
	loads      []memberLoad
}

func (m *member) line() point   { return m.ends[1].minus(m.ends[0]) }
func (m *member) isLevel() bool { return math.Abs(m.line()[2]) <= tolerance }

type memberLoad struct {
	pattern              *pattern
	direction            string
	from, to, start, end float64 // from and to are fractions; start is a force when concentrated
	concentrated         bool
}

// An area is a floor, a wall or an opening in one.
type area struct {
	name    string
	corners []point
	shell   *shell
	angle   float64 // of a floor's span, in degrees
	opening bool
	cracked float64 // of a wall; 0 for none
	weighs  float64 // its factor on weight
	tie     string
	group   string
	loads   []areaLoad

	openings [][4]float64 // offset, width, height and sill
}

type shell struct {
	name             string
	material         *material
	thickness        float64 // of a solid slab of the same weight
	deck             float64 // further weight per area
	cracked, weighs  float64
	oneWay, membrane bool
}

type areaLoad struct {
	pattern *pattern
	w       float64
}

// A joint is a point to which the file assigns something.
type joint struct {
	at            point
	fixed         [6]bool
	springs       [6]float64
	tie           string // its rigid diaphragm
	mass, inertia float64
	loads         []jointLoad
}

type jointLoad struct {
	pattern *pattern
	force   [6]float64
}

type pattern struct {
	name, kind string
	selfWeight float64
	lateral    *lateral
	missing    bool // its loads are automatic, and cannot be imported
	loads      int
}

// A lateral pattern is a share of the weight, spread over the height.
type lateral struct {
	axis                  string
	coefficient, exponent float64
	bottom, top           float64
}

type massSource struct {
	selfWeight, added bool
	loads             []term
}

// A sum is a load case or a combination. Its terms name patterns or other sums.
type sum struct {
	name           string
	isCase, linear bool
	terms          []term
}

type term struct {
	name   string
	factor float64
}

type spectrum struct {
	name            string
	periods, values []float64
	damping         float64
}

type spectrumCase struct {
	name, combine         string
	spectrum              *spectrum
	angle, scale, damping float64 // in degrees; and in m/s2 for a value of 1
}

var (
	directions  = []string{"ux", "uy", "uz", "rx", "ry", "rz"}
	forceNames  = []string{"fx", "fy", "fz", "mx", "my", "mz"}
	lengthSizes = map[string]float64{"mm": 1e-3, "cm": 1e-2, "m": 1, "in": 0.0254, "ft": 0.3048}
	forceSizes  = map[string]float64{"n": 1, "kn": 1e3, "kgf": gravity, "kg": gravity, "tonf": 1e3 * gravity, "ton": 1e3 * gravity, "lb": pound, "kip": 1e3 * pound}
)

const (
	gravity = 9.80665
	pound   = 0.45359237 * gravity
)

func (b *building) setUnits(force, length string, line int) {
	force, length = strings.ToLower(strings.TrimSpace(force)), strings.ToLower(strings.TrimSpace(length))
	if b.force, b.length = forceSizes[force], lengthSizes[length]; b.force == 0 || b.length == 0 {
		b.fail(line, "the units %.20q and %.20q are not known", force, length)
	}
	b.system = cmp.Or(map[string]string{"n": "si", "kn": "si", "lb": "us", "kip": "us"}[force], "mks")
}

// unit returns the size of the file's unit of force^f · length^l.
func (b *building) unit(f, l float64) float64 { return math.Pow(b.force, f) * math.Pow(b.length, l) }

// catalog holds a file's definitions by name, in any letter case.
type catalog[T any] map[string]*T

// define returns the definition, and starts it if there is none.
func (c catalog[T]) define(name string, fresh T) (_ *T, isNew bool) {
	key := strings.ToUpper(name)
	if c[key] == nil {
		c[key], isNew = &fresh, true
	}
	return c[key], isNew
}

// find returns an empty definition after it has failed the import.
func (c catalog[T]) find(b *building, line int, what, name string) *T {
	if found := c[strings.ToUpper(name)]; found != nil {
		return found
	}
	b.fail(line, "the file does not define the %s %.60q", what, name)
	return new(T)
}

// addLoad gives a member a load. The direction is as both programs name it.
func (b *building) addLoad(m *member, l memberLoad, line int) {
	direction, projected := strings.CutSuffix(strings.ReplaceAll(strings.ToLower(l.direction), " ", ""), "proj")
	axis := strings.Index("xyz", direction)
	switch direction {
	case "grav", "gravity":
		direction, axis = "down", 2
	case "x", "y", "z", "1", "2", "3":
	default:
		b.note(dropped, 1, "member loads in direction %.20q", l.direction)
		return
	}
	if length := m.line().length(); projected && axis >= 0 && length > 0 && !l.concentrated {
		share := math.Sqrt(max(0, 1-math.Pow(m.line()[axis]/length, 2)))
		l.start, l.end = l.start*share, l.end*share
	}
	if l.from < -1e-4 || l.to > 1+1e-4 || l.from > l.to {
		b.fail(line, "this load does not lie on its member")
	}
	l.direction, l.from, l.to = direction, min(max(l.from, 0), 1), min(max(l.to, 0), 1)
	if l.concentrated || l.to-l.from > 1e-6 {
		m.loads = append(m.loads, l)
		l.pattern.loads++
	}
}

func (b *building) addAreaLoad(a *area, p *pattern, direction string, w float64) {
	switch strings.ReplaceAll(strings.ToLower(direction), " ", "") {
	case "z", "zproj":
		w = -w
	case "3":
		var normal point
		for i, corner := range a.corners {
			normal = normal.plus(corner.cross(a.corners[(i+1)%len(a.corners)]))
		}
		if b.program == "ETABS" || normal[2] > 0 {
			w = -w
		}
	case "grav", "gravity", "gravproj", "gravityproj":
	default:
		b.note(dropped, 1, "area loads in direction %.20q", direction)
		return
	}
	a.loads = append(a.loads, areaLoad{p, w})
	p.loads++
}

// release frees one force at an end.
func (b *building) release(m *member, end int, force string) {
	if force != "T" && force != "M2" && force != "M3" {
		b.note(dropped, 1, "releases of %.10s, which stay connected", force)
		return
	}
	if m.releases[end] == nil {
		m.releases[end] = map[string]bool{}
	}
	m.releases[end][force] = true
}
