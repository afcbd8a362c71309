package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// framing returns a member's options. Usual is the length that its kind of part weighs unless it is told.
func (w *writer) framing(m *member, usual string) string {
	var pinned [2]bool
	var releases [2]string
	for end, free := range m.releases {
		pinned[end] = free["M2"] && free["M3"]
		left := slices.DeleteFunc([]string{"T", "M2", "M3"}, func(name string) bool { return !free[name] || pinned[end] && name != "T" })
		releases[end] = when(len(left) > 0, []string{"start: ", "end: "}[end]+oneOrList(each(left, quoted)))
		if (free["M2"] || free["M3"]) && (m.rigid[end] > 0 || m.rigidShare > 0) {
			w.note(dropped, 1, "rigid zones at released ends: the hinge is at the joint")
			m.rigid[end] = 0
		}
	}
	rigid := when(m.rigidShare > 0, digits(min(m.rigidShare, 1)))
	if m.rigid[0]+m.rigid[1] > 0.89*m.line().length() || min(m.rigid[0], m.rigid[1]) < 0 {
		w.note(dropped, 1, "rigid zones that take nearly all of a member")
	} else if m.rigid != [2]float64{} {
		rigid = w.coordinates(m.rigid[:])
	}
	weighs := map[bool]string{true: "clear", false: "full"}[m.clear]
	return arguments(
		when(m.angle != 0, "angle: "+digits(m.angle)+" deg"),
		option("pinned", map[[2]bool]string{{true, false}: `"start"`, {false, true}: `"end"`, {true, true}: `"both"`}[pinned]),
		option("releases", recordOf(releases[:]...)), option("modifiers", w.modifiers(m)), option("rigid", rigid),
		when(weighs != usual && m.section.material != nil && m.section.material.weight > 0, "weighs: "+quoted(weighs)))
}

// spot returns where a member is on the grid, if it is a column of one story or a beam of one span.
func (w *writer) spot(m *member) (at, shape cell, story int, ok bool) {
	at, startsOn := w.crossing(m.ends[0])
	last, endsOn := w.crossing(m.ends[1])
	below, story := indexOf(w.levels, m.ends[0][2], tolerance/4), indexOf(w.levels, m.ends[1][2], tolerance/4)
	shape = cell{last[0] - at[0], last[1] - at[1]}
	isColumn, isBeam := shape == cell{} && below == story-1, (shape == cell{1, 0} || shape == cell{0, 1}) && below == story
	return at, shape, story, startsOn && endsOn && story > 0 && (isColumn || isBeam)
}

// turned returns a beam drawn the other way, or nil where that would change its axes in a way that matters.
func (m *member) turned() *member {
	if !m.isLevel() || m.angle != 0 || slices.ContainsFunc(m.loads, func(l memberLoad) bool { return l.direction == "1" || l.direction == "3" }) {
		return nil
	}
	t := *m
	t.loads = nil
	slices.Reverse(t.ends[:])
	slices.Reverse(t.releases[:])
	slices.Reverse(t.rigid[:])
	for _, l := range m.loads {
		if l.from, l.to = 1-l.to, 1-l.from; !l.concentrated {
			l.start, l.end = l.end, l.start
		}
		t.loads = append(t.loads, l)
	}
	return &t
}

func (w *writer) writeMembers() {
	var columns, beams placements
	var free grouped[*section, *member]
	taken := names{}
	for _, m := range w.members {
		if t := m.turned(); t != nil {
			if _, _, _, ok := w.spot(t); ok {
				*m = *t
				w.note(changed, 1, "beams turned end for end, to run toward +X or +Y")
			}
		}
		at, shape, story, ok := w.spot(m)
		name := fmt.Sprintf("%v%s/%d", at, when(shape != cell{}, "-"+lineName(0, max(0, at[0]+shape[0]))+lineName(1, at[1]+shape[1])), story)
		switch {
		case !ok || taken[name] > 0:
			free.add(m.section, m)
			continue
		case shape == cell{}:
			columns.add(gridPart{"columns", w.section(m.section), w.framing(m, "full"), shape}, at, story)
		default:
			beams.add(gridPart{"beams", w.section(m.section), arguments("along: "+quoted("xy"[shape[1]:][:1]), w.framing(m, "clear")), shape}, at, story)
			w.gridSpans[[4]int{at[0], at[1], shape[1], story}] = true
		}
		w.memberName[m] = taken.unique(name)
	}
	w.note(changed, len(w.memberName), `members on the grid take its names, as "B2/3" and "A1-B1/3"`)
	w.writePlacements(&columns)
	w.writePlacements(&beams)
	for s, members := range free.all {
		w.paragraph("", func() {
			for _, m := range members {
				if m.name != "" || m.loads != nil {
					w.memberName[m] = taken.unique(plain(fmt.Sprintf("%.60s", cmp.Or(m.name, "member"))))
				}
				w.call("member", w.section(s), "from: "+w.place(m.ends[0]), "to: "+w.place(m.ends[1]), when(w.memberName[m] != "", "name: "+quoted(w.memberName[m])), w.framing(m, "full"))
			}
		})
	}
}

func (w *writer) writeCrossings() {
	slices.SortFunc(w.crossings, func(p, q point) int { return cmp.Or(cmp.Compare(p[2], q[2]), slices.Compare(p[:], q[:])) })
	if len(w.crossings) > 0 {
		w.call("joints", oneOrList(each(w.crossings, w.place)))
	}
}

func (w *writer) writeWalls() {
	var stories grouped[[2]string, int]
	for _, a := range w.walls {
		bottom, top := w.levelAt(a.from[2]), w.levelAt(a.top)
		if w.dropIf(bottom < 0 || top <= bottom, "walls that end within 1 cm of a level, but not on it") {
			continue
		}
		var openings []string
		if !w.dropIf(a.openings != nil && top > bottom+1, "openings of walls that span several levels") {
			openings = each(a.openings, func(o [4]float64) string {
				return recordOf("offset: "+w.distance(o[0]), "width: "+w.distance(o[1]), "height: "+w.distance(o[2]), option("sill", w.distance(o[3])))
			})
		}
		cracked := min(max(cmp.Or(a.cracked, 1)*cmp.Or(a.shell.cracked, 1), 1e-4), 1)
		if cracked != 1 {
			w.note(approximated, 1, "walls' modifiers: f22 scales both the vertical and the bending stiffness")
		}
		if a.shell.membrane {
			w.note(approximated, 1, "membrane walls, as shells")
		}
		w.dropIf(a.weighs*a.shell.weighs != 1, "walls' modifiers on weight")
		if bottom == 0 {
			w.note(approximated, 1, "the feet of walls at the base, fixed between their ends")
		}
		key := [2]string{
			arguments(w.planPlace(a.from), w.planPlace(a.to), w.quantity(a.shell.thickness, sizeUnit), w.material(a.shell.material)),
			arguments(when(len(openings) > 0, "openings: "+list(openings)), when(a.group != "", "group: "+quoted(strings.ReplaceAll(a.group, "/", "_"))), when(cracked != 1, "cracked: "+digits(cracked))),
		}
		for story := bottom + 1; story <= top; story++ {
			stories.add(key, story)
		}
	}
	for i, key := range stories.order {
		w.call("walls", key[0], w.storiesArgument(stories.items[key]), when(strings.Contains(key[0], "["), fmt.Sprintf(`name: "W%d"`, i+1)), key[1])
	}
}

// bay returns the bay that a floor fills, if grid beams lie under its four sides.
func (w *writer) bay(a *area, story int) (first cell, ok bool) {
	var cells []cell
	for _, corner := range a.corners {
		c, on := w.crossing(corner)
		if cells = append(cells, c); !on {
			return first, false
		}
	}
	slices.SortFunc(cells, func(x, y cell) int { return slices.Compare(x[:], y[:]) })
	first = cells[0]
	i, j := first[0], first[1]
	return first, slices.Equal(cells, []cell{first, {i, j + 1}, {i + 1, j}, {i + 1, j + 1}}) &&
		w.gridSpans[[4]int{i, j, 0, story}] && w.gridSpans[[4]int{i, j + 1, 0, story}] && w.gridSpans[[4]int{i, j, 1, story}] && w.gridSpans[[4]int{i + 1, j, 1, story}]
}

// framedBays marks the bays that have a member off the grid, which `floors` would not load.
func (w *writer) framedBays() map[[3]int]bool {
	framed := map[[3]int]bool{}
	for _, m := range w.members {
		story := w.levelAt(m.ends[0][2])
		if _, _, _, onGrid := w.spot(m); onGrid || !m.isLevel() {
			continue
		}
		steps := min(1000, math.Ceil(m.line().length()/0.25))
		for k := 0.5; k < steps && w.spend(10); k++ {
			key, inside := [3]int{2: story}, true
			for axis, x := range m.pointAt(k / steps) {
				if axis < 2 {
					key[axis], _ = slices.BinarySearchFunc(w.lines[axis], x, func(l gridLine, x float64) int { return cmp.Compare(l.at, x) })
					inside = inside && indexOf(w.lines[axis], x, tolerance) < 0
				}
			}
			framed[key] = framed[key] || inside
		}
	}
	return framed
}

func (a *area) span() string {
	if a.shell == nil || !a.shell.oneWay {
		return ""
	}
	angle := math.Mod(math.Mod(a.angle, 180)+180, 180)
	return cmp.Or(map[float64]string{0: `"x"`, 90: `"y"`}[angle], digits(angle)+" deg")
}

// deck returns a floor's arguments, and its loads in cases other than those that floors name.
func (w *writer) deck(a *area, ties map[int]string) (deck string, others [][2]string) {
	var totals grouped[string, float64]
	totals.add("dead", 0)
	slab := ""
	if s := a.shell; s != nil && s.material != nil && a.weighs*s.weighs == 1 && s.deck == 0 && s.thickness >= 0.01 && s.thickness <= 3 {
		slab = w.declare(s, 1, "let", s.name, func() string {
			return "solid_slab(" + w.quantity(s.thickness, sizeUnit) + ", " + w.material(s.material) + ")"
		})
	} else if s != nil && s.material != nil {
		totals.add("dead", (s.thickness*s.material.weight+s.deck)*a.weighs*s.weighs)
	} else if s != nil {
		w.note(dropped, 1, "the weight of floors that have no single material")
	}
	for _, load := range a.loads {
		totals.add(w.caseOf(load.pattern), load.w)
	}
	named := map[string]string{"dead": "0"}
	for name, loads := range totals.all {
		total := 0.0
		for _, load := range loads {
			total += load
		}
		if total >= 0 && slices.Contains([]string{"dead", "live", "roof_live"}, name) {
			named[name] = w.quantity(total, pressureUnit)
		} else {
			others = append(others, [2]string{name, w.quantity(total, pressureUnit)})
		}
	}
	return arguments(option("span", a.span()), "dead: "+named["dead"], option("slab", slab), option("live", named["live"]), option("roof_live", named["roof_live"]),
		when(!w.isRigid(a, ties), "diaphragm: false")), others
}

// isRigid takes a slab for rigid in its plane, unless that would join two of the file's diaphragms.
func (w *writer) isRigid(a *area, ties map[int]string) bool {
	found := each(a.corners, func(p point) string { return cmp.Or(ties[w.nodes.find(p)], a.tie) })
	slices.Sort(found)
	if found = slices.Compact(found); a.shell != nil && !a.shell.membrane {
		w.note(approximated, 1, "shell floors: they load the beams by tributary areas and add no bending stiffness, so periods come out longer")
	}
	switch {
	case len(found) > 2 || len(found) == 2 && found[0] != "":
		w.note(dropped, 1, "the stiffness of floors that lie between two diaphragms")
		return false
	case found[0] == "" && a.shell == nil:
		return false
	case found[0] == "":
		w.note(approximated, 1, "floors that are flexible in their plane, as rigid diaphragms")
	}
	return true
}

func (w *writer) writeFloors() {
	ties, framed, filled := map[int]string{}, w.framedBays(), map[[3]int]bool{}
	for _, j := range w.joints {
		if i := w.nodes.find(j.at); i >= 0 && j.tie != "" {
			ties[i] = j.tie
		}
	}
	var bays, loads placements
	var panels grouped[[2]string, int]
	for _, a := range w.unmesh(w.floors, w.nodes) {
		story := w.levelAt(a.corners[0][2])
		if w.dropIf(story < 1, "floors at the base, or within 1 cm of a level but not on it, with their loads") {
			continue
		}
		for _, corner := range a.corners {
			if a.tie != "" {
				w.joints = append(w.joints, &joint{at: corner, tie: a.tie})
			}
		}
		deck, others := w.deck(a, ties)
		at, ok := w.bay(a, story)
		if key := [3]int{at[0] + 1, at[1] + 1, story}; ok && !framed[key] && !filled[key] && !strings.HasSuffix(a.span(), "deg") {
			filled[key] = true
			bays.add(gridPart{"floors", "", deck, cell{1, 1}}, at, story)
			for _, load := range others {
				loads.add(gridPart{"area_load", arguments(quoted(load[0]), load[1]), "", cell{1, 1}}, at, story)
			}
			continue
		}
		key := [2]string{list(each(a.corners, w.planPlace)), arguments(deck, option("loads", recordOf(each(others, func(load [2]string) string { return fieldOf(load[0], load[1]) })...)))}
		if !w.dropIf(slices.Contains(panels.items[key], story), "floors that repeat another") {
			panels.add(key, story)
		}
	}
	w.writePlacements(&bays)
	w.placeExactly = len(panels.order) > 0
	w.writePlacements(&loads)
	w.placeExactly = false
	for key, stories := range panels.all {
		w.call("panel", key[0], w.storiesArgument(stories), key[1])
	}
}

func (w *writer) writeDiaphragms() {
	type floor struct {
		name  string
		story int
	}
	var tied grouped[floor, int]
	for _, j := range w.joints {
		if i, story := w.nodes.find(j.at), w.levelAt(j.at[2]); j.tie != "" && i >= 0 && !w.dropIf(story < 1, "joints' diaphragms at the base or off the levels") {
			tied.add(floor{j.tie, story}, i)
		}
	}
	counts := map[int]int{}
	for _, p := range w.nodes.points {
		counts[w.levelAt(p[2])]++
	}
	var whole []int
	for f, joints := range tied.all {
		if joints = slices.Compact(slices.Sorted(slices.Values(joints))); len(joints) == counts[f.story] {
			whole = append(whole, f.story)
		} else {
			w.call("diaphragm", "at: "+list(each(joints, func(i int) string { return w.place(w.nodes.points[i]) })))
		}
	}
	if whole != nil {
		w.call("diaphragm", w.storiesArgument(whole))
	}
}

func (w *writer) writeSupports() {
	held := make([]joint, len(w.nodes.points))
	for _, j := range w.joints {
		if i := w.nodes.find(j.at); j.supported() && !w.dropIf(i < 0, "supports at points that are on no member, nor at a wall's end") {
			for k := range directions {
				held[i].fixed[k], held[i].springs[k] = held[i].fixed[k] || j.fixed[k], held[i].springs[k]+j.springs[k]
			}
		}
	}
	var places grouped[string, point]
	for i, j := range held {
		var fixed, springs []string
		for k, direction := range directions {
			if j.fixed[k] {
				fixed = append(fixed, quoted(direction))
			} else if j.springs[k] > 0 {
				springs = append(springs, direction+": "+w.quantity(j.springs[k], []measure{springUnit, turningUnit}[k/3]))
			}
		}
		fix := cmp.Or(map[[6]bool]string{{}: `"free"`, {true, true, true}: `"pinned"`, {true, true, true, true, true, true}: `"fixed"`}[j.fixed], list(fixed))
		if atBase := w.levelAt(w.nodes.points[i][2]) == 0; atBase && fix != `"fixed"` || !atBase && j.supported() {
			places.add(arguments("fix: "+fix, option("springs", recordOf(springs...))), w.nodes.points[i])
		}
	}
	for options, points := range places.all {
		w.call("support", oneOrList(each(points, w.place)), options)
	}
}

func fieldOf(key, value string) string {
	if _, err := strconv.Atoi(key[:1]); err == nil || strings.ContainsFunc(key, func(r rune) bool { return r > 'z' || !isNameLetter(r) && r != '_' }) ||
		slices.Contains(strings.Fields("let fn if else for in and or not as true false none"), key) {
		key = quoted(key)
	}
	return key + ": " + value
}
