package model

// A Support holds joints. It replaces what held them before.
type Support struct {
	Origin  any
	At      []JointRef
	Fixed   [6]bool
	Springs [6]float64
}

// A Basement holds the floors of the lowest stories laterally, as retaining walls do.
type Basement struct {
	Origin  any
	Stories int
}

func (p *Support) place(b *builder) error {
	b.supports = append(b.supports, func() error {
		joints, err := b.jointsOf(p.Origin, p.At)
		for _, j := range joints {
			b.Joints[j].Fixed, b.Joints[j].Springs = p.Fixed, p.Springs
		}
		return err
	})
	return nil
}

func (p *Basement) place(b *builder) error {
	if _, err := b.selectStories(p.Origin, "stories", []int{p.Stories}); err != nil {
		return err
	}
	if p.Stories == b.Stories() {
		return Faultf(p.Origin, "stories", "the basement takes every story of the frame")
	}
	b.Ground = p.Stories
	return nil
}

func (b *builder) support() error {
	for i := range b.Joints {
		if b.Joints[i].Level == 0 {
			b.Joints[i].Fixed = [6]bool{true, true, true, true, true, true}
		}
	}
	err := all(len(b.supports), func(i int) error { return b.supports[i]() })
	free := make([]bool, len(b.Levels))
	for i := range b.Joints {
		j := &b.Joints[i]
		if j.Level > 0 && j.Level <= b.Ground {
			j.Fixed[0], j.Fixed[1], j.Springs[0], j.Springs[1] = true, true, 0, 0
		}
		if j.Level > 0 && (!j.Fixed[0] || !j.Fixed[1]) {
			free[j.Level] = true
		}
	}
	// Supports that hold a whole level make a basement too.
	for b.Ground+1 < b.Stories() && !free[b.Ground+1] && len(b.DriftLines(b.Ground+1)) > 0 {
		b.Ground++
	}
	return err
}
