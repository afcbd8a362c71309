package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// How many members are worked through all their checks: in all, and of one kind, such as walls, in one model.
const (
	maxWholeMembers = 8
	maxOfOneKind    = 2
)

// A checkKey is what a check has in common with its copy in a scene.
type checkKey struct {
	member, clause string
	left, right    float64
}

func keyOfCheck(c *document.Check) checkKey {
	return checkKey{c.Member, c.Clause, c.Left.SI, c.Right.SI}
}

// findScenes tells which model each member's check is of. Variants of a model may share some checks,
// so a model of which more checks are counted comes first.
func (c *composer) findScenes() {
	counted, matches := map[checkKey]bool{}, map[*document.Scene]int{}
	for _, check := range c.result.Checks {
		counted[keyOfCheck(check)] = true
	}
	for _, scene := range c.result.Scenes {
		for _, check := range scene.Checks {
			if counted[keyOfCheck(check)] {
				matches[scene]++
			}
		}
	}
	c.scenes = map[checkKey]*document.Scene{}
	for _, scene := range c.result.Scenes {
		for _, check := range scene.Checks {
			if key := keyOfCheck(check); matches[scene] > matches[c.scenes[key]] {
				c.scenes[key] = scene
			}
		}
	}
}

func (c *composer) sceneOf(check *document.Check) *document.Scene { return c.scenes[keyOfCheck(check)] }

// A memberKey is a member, or the family that it stands for, in one model.
type memberKey struct {
	name      string
	isFamily  bool
	statement lang.Span
	scene     *document.Scene // or nil
}

func (c *composer) memberOf(check *document.Check) memberKey {
	// A caption of the script's, which ends in a colon, makes no family.
	if family, _ := parted(check, c.language); family != "" && !strings.Contains(check.Label.English, ": "+check.Member+": ") {
		return memberKey{name: family, isFamily: true, scene: c.sceneOf(check)}
	}
	return memberKey{check.Member, false, check.Span, c.sceneOf(check)}
}

// leadingMembers returns, of the members that each statement made, the one with the highest ratio.
func (c *composer) leadingMembers(checks []*document.Check) (members []memberKey) {
	// Each check stands in with its member's ratio, so that a least size that is just met does not lead.
	var standIns []*document.Check
	for _, check := range checks {
		standIn := *check
		if scene := c.sceneOf(check); scene != nil && len(scene.Ratios) > 0 {
			ratio, known := scene.Ratios[document.Part{Name: check.Member, Span: check.Span}]
			if !known {
				continue
			}
			standIn.Ratio = &ratio
		}
		standIns = append(standIns, &standIn)
	}
	type group struct {
		statement lang.Span
		scene     *document.Scene
	}
	leaders := worstFirst(groupChecks(governing(standIns, func(check *document.Check) (group, bool) { return group{check.Span, c.sceneOf(check)}, true }), false))
	// Members of one kind begin with the same check. The worst of every kind comes before the second of any.
	type kind struct {
		first string
		scene *document.Scene
	}
	kinds, taken := map[memberKey]kind{}, map[kind]int{}
	for _, check := range slices.Backward(checks) {
		if check.Operator != "" {
			kinds[c.memberOf(check)] = kind{kindOf(check), c.sceneOf(check)}
		}
	}
	for round := range maxOfOneKind {
		for _, g := range leaders {
			if member := c.memberOf(g.worst); taken[kinds[member]] == round && len(members) < maxWholeMembers && !slices.Contains(members, member) {
				members, taken[kinds[member]] = append(members, member), round+1
			}
		}
	}
	return members
}

// governingMembers works every check of the leading members. Any other kind of check,
// and any that fails, is worked on the member where it is worst.
func (c *composer) governingMembers() {
	checks := slices.DeleteFunc(slices.Clone(c.result.Checks), func(check *document.Check) bool { return check.Member == "" })
	members, byKind := c.leadingMembers(checks), func(check *document.Check) (string, bool) { return kindOf(check), true }
	if len(members) == 0 {
		return
	}
	c.heading(1, c.say("Governing members", "Elementos que gobiernan el diseño"))
	c.remark(c.say("The members of each kind that have the highest ratios are worked in full. A step that repeats with the same numbers appears once.",
		"Se desarrollan por completo los elementos de mayor razón de cada tipo. Un paso que se repite con los mismos números aparece una sola vez."))
	c.last().(*paragraph).leads = true
	worked := map[string]bool{}
	for _, member := range members {
		own := slices.DeleteFunc(slices.Clone(checks), func(check *document.Check) bool { return c.memberOf(check) != member })
		c.heading(2, c.memberTitle(own[0]))
		t := c.checkRows(groupChecks(own, member.isFamily), member.isFamily)
		t.title = c.say("Checks of %s, from %s", "Verificaciones de %s, de %s", member.name, cmp.Or(c.place(own[0].Span), emptyCell))
		c.table(t)
		for _, check := range governing(own, byKind) {
			worked[kindOf(check)] = true
			c.add(c.workCheck(check)...)
		}
	}
	o := &outline{composer: c}
	o.open(2, c.say("Other checks, each where it is worst", "Otras verificaciones, cada una en su peor elemento"))
	previous, others := memberKey{}, governing(checks, byKind)
	slices.SortStableFunc(others, func(a, b *document.Check) int { return cmp.Compare(c.memberOf(a).name, c.memberOf(b).name) })
	for _, check := range others {
		if member := c.memberOf(check); !slices.Contains(members, member) && (!worked[kindOf(check)] || check.Status == document.Failed) {
			if member != previous {
				o.open(3, c.memberTitle(check))
			}
			previous = member
			o.put(c.workCheck(check)...)
		}
	}
}

// memberTitle names a check's member or family, with its section, and its model where there are several.
func (c *composer) memberTitle(check *document.Check) string {
	member := c.memberOf(check)
	var more []string
	if scene := member.scene; scene != nil {
		if i := slices.IndexFunc(scene.Members, func(m document.SceneMember) bool { return m.Name == check.Member && m.Span == check.Span }); i >= 0 {
			more = append(more, scene.Profiles[scene.Members[i].Profile].Name)
		}
		if scenes := c.result.Scenes; len(scenes) > 1 {
			more = append(more, SceneName(scenes, slices.Index(scenes, scene)))
		}
	}
	return strings.TrimSuffix(member.name+" ("+strings.Join(more, "; ")+")", " ()")
}
