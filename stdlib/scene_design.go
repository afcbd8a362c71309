package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

func init() {
	steelDesignClass.Title, connectionsClass.Title = label("Steel design", "Diseño en acero"), label("Connections", "Conexiones")
	costClass.Title, unitPriceClass.Title = label("Cost", "Costo"), label("Unit price", "Precio unitario")
	steelDesignClass.Depict, concreteDesignClass.Depict = depictSteel, depictConcrete
	drawings := interp.Supplement{Title: label("Drawings", "Dibujos"), Show: func(c *call) ([]value, error) {
		list, err := c.Field(c.Receiver(), "drawings")
		return itemsIn(list), err
	}}
	quantities := interp.Supplement{Title: quantitiesClass.Title, Show: func(c *call) ([]value, error) {
		takeOff := standard.Builtins[slices.IndexFunc(standard.Builtins, func(b *interp.Builtin) bool { return b.Name == "quantities" })]
		bill, err := c.Invoke(takeOff, c.Receiver())
		if err != nil {
			return nil, err
		}
		return c.Shown(bill)
	}}
	concreteDesignClass.Supplements = []interp.Supplement{drawings, quantities}
	steelDesignClass.Supplements, footingsClass.Supplements = []interp.Supplement{quantities}, []interp.Supplement{drawings}
	connectionsClass.Depict = func(c *call, _ string) (*document.Scene, error) {
		return sceneOf(c, dataOf[*connections](c.Receiver()).of.quake.frame.Model), nil
	}
}

func partOf(name string, origin any) document.Part {
	return document.Part{Name: name, Span: spanOf(origin, "")}
}

// designScene returns the scene of an analysis, or a copy of it if another design has the same members there.
func designScene(c *call, name string, q *quake, designs func(model.Member) bool) (*document.Scene, error) {
	shared, err := depictQuake(c, name, q)
	if shared == nil || !slices.ContainsFunc(q.Members, func(m model.Member) bool { return designs(m) && shared.Ratios[partOf(m.Name, m.Origin)] > 0 }) {
		return shared, err
	}
	return c.Scene(sceneKey(q.frame.Model)+name, func(own *document.Scene) []value {
		*own = *shared
		own.Of, own.Blocks, own.Checks, own.Ratios, own.States = "", nil, nil, map[document.Part]float64{}, slices.Clone(shared.States)
		return []value{interp.Text(label("A model described above, with another design.", "Un modelo ya descrito, con otro diseño."))}
	}), err
}

func depictSteel(c *call, name string) (*document.Scene, error) {
	d := dataOf[*steelDesign](c.Receiver())
	scene, err := designScene(c, name, d.quake, isSteel)
	if scene == nil {
		return nil, err
	}
	if d.code.Get("service") == interp.Bool(true) {
		depictCombinations(c, scene, name, d.quake, true)
	}
	for _, m := range d.steelMembers() {
		if worst := m.governing(); worst.Check != nil {
			scene.Ratios[partOf(m.Name, m.Origin)] = worst.ratio()
		}
	}
	return scene, err
}

// depictConcrete checks each beam and column by itself, since the design's own checks name only those that
// govern a type. A traced run is for a report, which needs no more than those.
func depictConcrete(c *call, name string) (*document.Scene, error) {
	d := dataOf[*concreteDesign](c.Receiver())
	scene, err := designScene(c, name, d.quake, func(m model.Member) bool { return !isSteel(m) })
	if scene == nil || err != nil {
		return nil, err
	}
	var checks []*interp.Check
	grade := func(member document.Part, findings rc.Findings) {
		if ratio, ok := governingFinding(findings).Check.(*interp.Check).Ratio(); ok {
			scene.Ratios[member] = max(scene.Ratios[member], ratio)
		}
	}
	for _, t := range d.Types {
		for _, f := range t.Findings {
			if t.Kind != rc.JointKind && (c.Traced() || t.Members == nil) {
				grade(partOf(f.Member, f.Origin), t.Findings)
			}
		}
		// The piers of a type of wall are known only by the checks that govern them all.
		for i := 0; i < len(d.Piers) && t.Kind == rc.WallKind && !c.Traced(); i++ {
			pier := partOf(d.Piers[i].Name, d.Piers[i].Origin)
			for k := 0; k < len(t.Findings) && slices.Contains(t.Names, pier.Name); k++ {
				if f := &t.Findings[k]; f.Member != pier.Name {
					check := placed(label(t.Mark+", from "+f.Member, t.Mark+", de "+f.Member), f)
					check.Member, check.Span, checks = pier.Name, pier.Span, append(checks, check)
					grade(pier, t.Findings)
				}
			}
		}
	}
	if c.Traced() {
		return scene, nil
	}
	findings, code := make([]rc.Findings, len(d.Members)), d.provisions(c)
	code.Parallel(len(findings), func(code rc.Code, i int) { findings[i] = d.CheckMember(code, i) })
	if code.Err() != nil {
		return nil, code.Err()
	}
	for i, own := range findings {
		for k := range own {
			checks = append(checks, placed(label(d.Members[i].Name, ""), &own[k]))
		}
		if len(own) > 0 {
			grade(partOf(d.Members[i].Name, d.Members[i].Origin), own)
		}
	}
	c.AddChecks(scene, checks)
	return scene, nil
}
