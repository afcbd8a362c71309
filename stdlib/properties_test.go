package stdlib_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
)

func numbersExported(t *testing.T, script string) (lists [][]float64) {
	t.Helper()
	result := runModelText(script, nil)
	if result.HasErrors() {
		t.Fatalf("%v in\n%s", result.Diagnostics, script)
	}
	for _, export := range result.Exports {
		var numbers []float64
		for _, item := range export.Value.(*interp.List).Items {
			numbers = append(numbers, item.(interp.Quantity).SI)
		}
		lists = append(lists, numbers)
	}
	return lists
}

func expectSameNumbers(t *testing.T, what string, got, want [][]float64, within float64) {
	t.Helper()
	for i := range want {
		largest := 0.0
		for _, x := range want[i] {
			largest = max(largest, math.Abs(x))
		}
		for k := range want[i] {
			if !(math.Abs(got[i][k]-want[i][k]) <= within*largest) || largest == 0 {
				t.Fatalf("%s: export %d is %v, want %v", what, i+1, got[i], want[i])
			}
		}
	}
}

// A skewFrame is a random tree of members on a fixed joint, with further members that close loops.
type skewFrame struct {
	turn, unit float64 // about Z; the size in m of the unit of length
	unitName   string
	shift      [3]float64
	order      uint64
}

func (f skewFrame) script(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1))
	point := func(p [3]float64) string {
		sin, cos := math.Sincos(f.turn)
		x, y, z := cos*p[0]-sin*p[1]+f.shift[0], sin*p[0]+cos*p[1]+f.shift[1], p[2]+f.shift[2]
		return fmt.Sprintf("[%.17g %[4]s, %.17[2]g %[4]s, %.17[3]g %[4]s]", x/f.unit, y/f.unit, z/f.unit, f.unitName)
	}
	joints := [][3]float64{{}, {4, 1, 0}}
	parts := []string{fmt.Sprintf("support([%s, %s])", point(joints[0]), point(joints[1]))}
	var names []string
	for i := range 7 {
		next := [3]float64{6 * random.Float64(), 6 * random.Float64(), 1 + float64(i)/2}
		for k, from := range random.Perm(len(joints))[:2] {
			name, pinned := fmt.Sprintf("m%d_%d", i, k), []string{"none", "start", "end", "both"}[k*random.IntN(4)]
			names = append(names, `"`+name+`"`)
			parts = append(parts,
				fmt.Sprintf(`member(S, %s, %s, name: %q, angle: %d deg, pinned: %q)`, point(joints[from]), point(next), name, random.IntN(90), pinned),
				fmt.Sprintf(`member_load("live", %q, w: %d kN/m, w_end: 2 kN/m, from: 0.2, direction: "%d")`, name, random.IntN(9), 1+random.IntN(3)),
				fmt.Sprintf(`member_load("live", %q, force: 9 kN, at: %.2f)`, name, random.Float64()))
		}
		joints = append(joints, next)
	}
	if f.order > 0 {
		rand.New(rand.NewPCG(f.order, 2)).Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	}
	return fmt.Sprintf(`section S = rect(30 cm, 50 cm, concrete(28 MPa))
frame F {
%s
}
let modes = modal(F, {dead: 1}, modes: 14)
export periods = modes.periods
fn forces(r) = flatten([[[m.P * 1 m, m.V2 * 1 m, m.V3 * 1 m, m.T, m.M2, m.M3] for m in [r.member(name).at(0.37)]] for name in [%s]])
export first_order = forces(static(F, {dead: 1.2, live: 1.6}))
export second_order = forces(static(F, {dead: 1.2, live: 1.6}, p_delta: true))
export peaks = forces(response_spectrum(modes, fn(T) = 1 g / (1 + T / 1 s), %.17g rad))
`, strings.Join(parts, "\n"), strings.Join(names, ", "), f.turn)
}

// Every static analysis also checks its own equilibrium, so each run here is a test of that.
func TestResultsDoNotDependOnPlaceUnitsOrOrder(t *testing.T) {
	for seed := range uint64(12) {
		want := numbersExported(t, skewFrame{unit: 1, unitName: "m"}.script(seed))
		for what, other := range map[string]skewFrame{
			"turned and moved": {turn: 0.3 + float64(seed), unit: 1, unitName: "m", shift: [3]float64{40, -25, 7}},
			"in inches":        {unit: 0.0254, unitName: "in"},
			"reordered":        {unit: 1, unitName: "m", order: seed + 1},
		} {
			expectSameNumbers(t, fmt.Sprint(what, ", seed ", seed), numbersExported(t, other.script(seed)), want, 1e-6)
		}
	}
}

// randomBuilding returns a dual building with a basement and a balcony, with X and Y swapped or not.
func randomBuilding(seed uint64, swapped bool) string {
	random := rand.New(rand.NewPCG(seed, 3))
	bays := func() string {
		return fmt.Sprintf("[%d m, %d m, %d m]", 3+random.IntN(4), 3+random.IntN(4), 3+random.IntN(4))
	}
	first, second := "x", "y"
	at := func(i, j int) string { return fmt.Sprintf("%c%d", 'A'+i, j+1) }
	if swapped {
		first, second, at = "y", "x", func(i, j int) string { return fmt.Sprintf("%c%d", 'A'+j, i+1) }
	}
	return strings.NewReplacer("FIRST", first, "SECOND", second).Replace(fmt.Sprintf(`import nec15
material C = concrete(28 MPa)
section S = rect(45 cm, 45 cm, C)
frame F {
  grid(FIRST: %s, SECOND: %s)
  stories(repeat(3 m, 4))
  basement()
  rigid_zones(0.5)
  columns(S)
  beams(S)
  floors(6 kPa, live: 2 kPa)
  floors(none, at: "%s:%s", stories: 2..4)
  walls(%q, %q, 20 cm, C, length: 2.5 m)
  secondary_beams(S, at: "%s:%s", along: "FIRST", count: 2)
  balconies("%s:%s", "-SECOND", 1.2 m, 4 kPa)
}
let q = seismic(F, nec15.seismic(zone: "V", soil: "D", region: "coast", R: 7))
export periods = q.modes.periods
export drifts = [...q.FIRST.stories.combined_drift, ...q.SECOND.stories.drift]
export shears = [...q.FIRST.stories.shear, ...q.SECOND.stories.shear]
export axial = [q.envelope.max.member("A1/1").P, q.envelope.min.member("A1/1").P]
`, bays(), bays(), at(2, 2), at(3, 3), at(0, 1), at(0, 2), at(0, 0), at(2, 1), at(0, 0), at(2, 0)))
}

func TestAMirroredBuildingHasTheSameResults(t *testing.T) {
	for seed := range uint64(4) {
		expectSameNumbers(t, fmt.Sprint("seed ", seed), numbersExported(t, randomBuilding(seed, true)), numbersExported(t, randomBuilding(seed, false)), 1e-6)
	}
}

func TestResultsDoNotDependOnTheThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	script := randomBuilding(9, false) + "export moments = q.envelope.members.M3"
	want := numbersExported(t, script)
	runtime.GOMAXPROCS(7)
	expectSameNumbers(t, "seven threads", numbersExported(t, script), want, 0)
}
