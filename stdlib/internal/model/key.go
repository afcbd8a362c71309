package model

import (
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"math"
)

// A Digest makes a cache key from numbers.
type Digest struct {
	hash   hash.Hash
	buffer []byte
}

// NewDigest starts a key that extends another, or any text.
func NewDigest(from string) *Digest { return &Digest{sha256.New(), []byte(from)} }

// Add takes numbers into the key.
func (d *Digest) Add(numbers ...float64) {
	for _, x := range numbers {
		d.buffer = binary.LittleEndian.AppendUint64(d.buffer, math.Float64bits(x))
	}
	if len(d.buffer) > 1<<14 {
		d.hash.Write(d.buffer)
		d.buffer = d.buffer[:0]
	}
}

// AddText takes text into the key.
func (d *Digest) AddText(text string) {
	d.Add(float64(len(text)))
	d.buffer = append(d.buffer, text...)
}

// AddFlags takes booleans into the key.
func (d *Digest) AddFlags(flags ...bool) {
	for _, flag := range flags {
		if d.buffer = append(d.buffer, 0); flag {
			d.buffer[len(d.buffer)-1] = 1
		}
	}
}

// Key ends the digest.
func (d *Digest) Key() string {
	d.hash.Write(d.buffer)
	return string(d.hash.Sum(nil))
}

// GeometryKey is the same for two models just when their joints, supports, diaphragms,
// members and shells are in the same places and order. It leaves out sections and loads.
func (m *Model) GeometryKey() string {
	m.keyOnce.Do(func() {
		d := NewDigest("geometry")
		d.Add(float64(len(m.Joints)), float64(len(m.Members)), float64(len(m.Embedded)), float64(len(m.Shells)), float64(len(m.Levels)))
		d.Add(m.Levels...)
		for i := range m.Joints {
			j := &m.Joints[i]
			d.Add(j.At[0], j.At[1], j.At[2], float64(j.Diaphragm))
			if d.AddFlags(j.Supported()); j.Supported() {
				d.AddFlags(j.Fixed[:]...)
				d.Add(j.Springs[:]...)
			}
		}
		for _, members := range [][]Member{m.Members, m.Embedded} {
			for i := range members {
				d.Add(float64(len(members[i].Joints)), members[i].Angle)
				for _, j := range members[i].Joints {
					d.Add(float64(j))
				}
			}
		}
		for _, s := range m.Shells {
			d.Add(float64(s.Joints[0]), float64(s.Joints[1]), float64(s.Joints[2]), float64(s.Joints[3]))
		}
		for _, diaphragm := range m.Diaphragms {
			d.Add(diaphragm.Center[:]...)
		}
		m.key = d.Key()
	})
	return m.key
}
