package stdlib

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

const weightless = `
material M = concrete(fc: 28 MPa, E: 25 GPa, weight: 0)
section S = general(A: 0.1 m2, I33: 0.002 m4, I22: 0.001 m4, J: 0.001 m4, material: M)
section R = rect(b: 30 cm, h: 50 cm, material: concrete(fc: 28 MPa, weight: 24 kN/m3))
let EI = 25 GPa * 0.002 m4
fn near(a: Any, b: Any) -> Any = abs(a - b) <= 1e-7 * abs(b)
`

func expectMessages(t *testing.T, script, want string) {
	t.Helper()
	if got := runWithDataFiles(t, weightless+script); !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("got %q, want %q, from\n%s", got, want, script)
	}
}

func TestModifiersAndRigidEndsAgainstACantilever(t *testing.T) {
	expectMessages(t, `
frame F {
  member(S, from: [0, 0, 0], to: [4 m, 0, 0], modifiers: {I33: 0.35, A: 2, J: 0.1}, rigid: [1 m, 0])
  support([0, 0, 0])
  joint_load("live", [4 m, 0, 0], fx: 5 kN, fz: -10 kN, fy: 1 kN, mx: 1 kN*m)
}
let tip = static(F, {live: 1}, cracked: {beams: 0.5}).joint([4 m, 0, 0])
check near(tip.uz, -10 kN * (3 m)^3 / (3 * 0.35 * EI))
check near(tip.uy, 1 kN * (3 m)^3 / (3 * EI / 2))
check near(tip.ux, 5 kN * 4 m / (25 GPa * 0.2 m2))
check near(tip.rx / 1 rad, 1 kN*m * 4 m / (M.G * 0.0001 m4))
`, "")
}

func TestOneMomentIsReleasedAtATime(t *testing.T) {
	expectMessages(t, `
frame F {
  member(S, from: [0, 0, 0], to: [6 m, 0, 0], name: "B", releases: {end: ["M3", "T"]})
  support([[0, 0, 0], [6 m, 0, 0]])
  member_load("live", "B", w: 10 kN/m)
  member_load("live", "B", w: 10 kN/m, direction: "y")
}
let b = static(F, {live: 1}).member("B")
check near(b.at(0).M3, -45 kN*m)
check abs(b.at(1).M3) < 0.001 N*m
check near(abs(b.at(1).M2), 30 kN*m)
frame Simple {
  member(S, from: [0, 0, 0], to: [6 m, 0, 0], name: "B", releases: {start: "M3", end: "M3"})
  support([[0, 0, 0], [6 m, 0, 0]], "pinned")
  member_load("live", "B", w: 10 kN/m)
}
check near(static(Simple, {live: 1}).member("B").at(0.5).M3, 45 kN*m)
`, "")
}

func TestCrossingBeamsShareALoadOnceConnected(t *testing.T) {
	expectMessages(t, `
frame F {
  member(S, from: [-3 m, 0, 0], to: [3 m, 0, 0])
  member(S, from: [0, -3 m, 0], to: [0, 3 m, 0])
  joints([0, 0, 0])
  support([[-3 m, 0, 0], [3 m, 0, 0], [0, -3 m, 0], [0, 3 m, 0]], "pinned")
  joint_load("live", [0, 0, 0], fz: -10 kN)
}
check near(static(F, {live: 1}).joint([0, 0, 0]).uz, -5 kN * (6 m)^3 / (48 * EI))
`, "")
}

func TestTheLengthThatWeighs(t *testing.T) {
	expectMessages(t, `
frame F(weighs: String) {
  grid(x: [6 m], y: [])
  stories([3 m])
  columns(R, modifiers: {weight: 0})
  beams(R, weighs: weighs)
}
check near(static(F("full"), {dead: 1}).base.fz, 3.6 kN/m * 6 m)
check near(static(F("clear"), {dead: 1}).base.fz, 3.6 kN/m * 5.5 m)
`, "")
}

func TestJointMassOnADiaphragm(t *testing.T) {
	expectMessages(t, `
frame F {
  grid(x: [6 m], y: [6 m])
  stories([3 m])
  columns(S, modifiers: {J: 0})
  diaphragm()
  joint_mass([3 m, 3 m, 3 m], 20 t, inertia: 120 t*m2)
}
let k = 4 * 3 * EI / (3 m)^3
let T = modal(F, {dead: 1}).periods
check near(T[1], 2 * pi * sqrt(20 t / (k / 2)))
check near(T[2], 2 * pi * sqrt(20 t / k))
check near(T[3], 2 * pi * sqrt(120 t*m2 / (1.5 * k * 9 m2)))
check static(F, {dead: 1}).base.fz == 0
`, "")
}

func TestAPanelOverBaysIsTheirFloors(t *testing.T) {
	for _, span := range []string{"x", "y", "two_way"} {
		expectMessages(t, fmt.Sprintf(`
frame F(floor: Part) {
  grid(x: [6 m, 3 m], y: [4 m, 5 m])
  stories([3 m])
  columns(S)
  beams(S)
  walls("A1", "A2", 20 cm, M)
  beams(none, at: "A1:A2")
  floor
  area_load("live", 1 kPa)
}
let grid_floors = F(floors(span: %q, dead: 5 kPa))
let free = F(panel(["A1", "A3", "C3", "C1"], span: %[1]q, dead: 5 kPa))
for name in ["A2-B2/1", "B1-B2/1", "C2-C3/1"] {
  check near(static(free, {dead: 1, live: 1}).member(name).at(0.3).M3, static(grid_floors, {dead: 1, live: 1}).member(name).at(0.3).M3)
}
check all(near(modal(free, {dead: 1}).periods, modal(grid_floors, {dead: 1}).periods))
`, span), "")
	}
}

func TestPanelsOfAnyOutlineKeepTheirLoad(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		n, area := 4+random.IntN(6), 0.0
		corners := make([][2]float64, n)
		for i := range corners {
			angle, radius := 2*math.Pi*(float64(i)+0.8*random.Float64())/float64(n), 2+6*random.Float64()
			corners[i] = [2]float64{radius * math.Cos(angle), radius * math.Sin(angle)}
		}
		var parts, plan string
		for i, p := range corners {
			q := corners[(i+1)%n]
			area += (p[0]*q[1] - p[1]*q[0]) / 2
			plan += fmt.Sprintf("[%.15f m, %.15f m],", p[0], p[1])
			parts += fmt.Sprintf("member(S, from: [%.15f m, %.15f m, 0], to: [%.15[1]f m, %.15[2]f m, 3 m])\n", p[0], p[1])
			if random.IntN(4) > 0 {
				parts += fmt.Sprintf("member(S, from: [%.15f m, %.15f m, 3 m], to: [%.15f m, %.15f m, 3 m])\n", p[0], p[1], q[0], q[1])
			}
		}
		span := []string{`"two_way"`, fmt.Sprint(random.IntN(180), " deg")}[random.IntN(2)]
		messages := runWithDataFiles(t, weightless+fmt.Sprintf(`frame F {
stories([3 m])
%spanel([%s], span: %s, dead: 2 kPa, loads: {snow: 1 kPa})
}
check near(static(F, {dead: 1, snow: 1}).base.fz, 3 kPa * %.12f m2)
check near(modal(F, {dead: 1}).weight, 2 kPa * %.12[4]f m2)`, parts, plan, span, area))
		if strings.Contains(messages, "error") {
			t.Fatal(messages)
		}
	}
}

func TestMistakesInFreeParts(t *testing.T) {
	for part, want := range map[string]string{
		`panel(["A1", "B2", "B1", "A2"], dead: 3 kPa)`:                                  "edges of this panel cross",
		`panel(["A1", "B1"], dead: 3 kPa)`:                                              "no area",
		`panel([], dead: 3 kPa)`:                                                        "no area",
		`panel([[7 m, 0], [9 m, 0], [9 m, 2 m]], dead: 3 kPa)`:                          "nothing holds it up",
		`panel(["A1", "B1", "B2", "A2"], dead: 3 kPa)`:                                  "no beam or wall under all of its edge",
		`[floors(dead: 3 kPa), beams(S), panel(["A1", "B1", "B2", "A2"], dead: 3 kPa)]`: "overlaps floor",
		`joints([1 m, 1 m, 1 m])`:                                                       "no member passes",
		`diaphragm(at: "A1/0")`:                                                         "not on the floor",
		`joint_mass("A1/1", 1 t, inertia: 1 t*m2)`:                                      "in no rigid diaphragm",
		`joint_mass([1 m, 1 m, 3 m], 1 t)`:                                              "no joint",
		`beams(S, modifiers: {I33: 0})`:                                                 "more than zero",
		`beams(S, releases: {start: "V2"})`:                                             "the choices are",
		`beams(S, rigid: [3 m, 3 m])`:                                                   "nearly all",
	} {
		expectMessages(t, "frame F {\ngrid(x: [6 m], y: [6 m])\nstories([3 m])\ncolumns(S)\n"+part+"\n}", want)
	}
}
