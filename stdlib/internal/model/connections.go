package model

import "cmp"

// Connections make joints at points, and so join the members that pass through them.
type Connections struct {
	Origin any
	At     []JointRef
}

func (p *Connections) place(b *builder) error {
	if len(p.At) == 0 {
		return Faultf(p.Origin, "at", "this list of joints is empty")
	}
	b.connections = append(b.connections, p)
	return b.spend(p.Origin, len(p.At))
}

func (b *builder) makeConnections() error {
	for _, p := range b.connections {
		for _, ref := range p.At {
			at, fault := b.locate(ref)
			if err := cmp.Or(fault.of(p.Origin, "at"), checkPoint(p.Origin, "at", at), b.checkSize(p.Origin)); err != nil {
				return err
			}
			b.connected = append(b.connected, b.joint(at, p.Origin))
		}
	}
	return nil
}

func (b *builder) checkConnections() error {
	if b.connected == nil {
		return nil
	}
	members := b.MembersAt()
	return all(len(b.connected), func(i int) error {
		if j := b.connected[i]; len(members[j]) == 0 {
			return Faultf(b.Joints[j].Origin, "at", "no member passes through %s", b.JointName(j))
		}
		return nil
	})
}
