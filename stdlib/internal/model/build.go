package model

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// The limits on a model. docs/modeling.md states them.
const (
	maxJoints   = 500_000
	maxWork     = 20_000_000 // places that the parts select, in all
	maxDistance = 10_000     // from the origin, in m
	minSpacing  = 0.01       // of grid lines and levels, in m
	maxFaults   = 20
)

// A Part is one of this package's exported part types, such as *Columns.
type Part interface {
	// place records the part. What needs the finished joints it leaves for later.
	place(b *builder) error
}

type builder struct {
	*Model
	context context.Context
	work    int

	gridMembers spotTable[*gridMember]
	secondary   map[spot]*SecondaryBeams
	cantilevers map[overhang]*Cantilevers
	braces      map[bracedBay]*Braces
	free        []*FreeMember
	floors      spotTable[*Floors]
	balconies   map[overhang]*Balconies
	walls       []*wall
	rigidShare  float64
	resizes     []*Resize
	rigidFloors []*RigidFloor
	connections []*Connections
	connected   []int // their joints

	supports, loads []func() error
	jointCells      map[[3]int32][]int
	gridJoints      int // how many joints the grid's own members made; they come first
	cellsIndexed    int // how many joints are in jointCells
	carriers        map[carrierLine]*carriers
	slabLoads       []slabLoad
	warned          map[[2]any]bool
	lastSpan        struct {
		line  space.Vector
		angle float64
		axes  space.Axes
	}
}

// Build makes a model from parts. Its error joins one *Fault for each independent mistake.
func Build(ctx context.Context, parts []Part) (*Model, error) {
	b := &builder{
		Model: &Model{Parts: parts}, context: ctx, secondary: map[spot]*SecondaryBeams{},
		cantilevers: map[overhang]*Cantilevers{}, braces: map[bracedBay]*Braces{},
		balconies: map[overhang]*Balconies{}, jointCells: map[[3]int32][]int{}, warned: map[[2]any]bool{},
	}
	stages := []func() error{
		b.layOut, b.placeParts, b.makeMembers, b.resizeMembers, b.makeConnections, b.meshWalls, b.connect, b.checkConnections,
		b.makeDiaphragms, b.carryFreePanels, b.joinDiaphragms,
		b.support, b.load, b.findOverhangs,
	}
	for _, stage := range stages {
		if err := cmp.Or(ctx.Err(), stage()); err != nil {
			return nil, err
		}
	}
	return b.Model, nil
}

// all runs independent steps and joins their errors.
func all(n int, step func(i int) error) error {
	var faults []error
	for i := 0; i < n && len(faults) < maxFaults; i++ {
		if err := step(i); err != nil {
			faults = append(faults, err)
		}
	}
	return errors.Join(faults...)
}

func (b *builder) spend(origin any, work int) error {
	if b.work += work; b.work > maxWork {
		return Faultf(origin, "", "the parts of this frame select more than %d places in all", maxWork)
	}
	return b.context.Err()
}

// warn records one warning of each kind for a part.
func (b *builder) warn(origin any, english, spanish string, args ...any) {
	if key := [2]any{origin, english}; !b.warned[key] {
		b.warned[key] = true
		b.Warnings = append(b.Warnings, Warningf(origin, english, spanish, args...))
	}
}

func (*Grid) place(*builder) error    { return nil }
func (*Stories) place(*builder) error { return nil }

// layOut finds the grid and the stories, wherever they are among the parts.
func (b *builder) layOut() error {
	var last any
	err := all(len(b.Parts), func(i int) (err error) {
		switch p := b.Parts[i].(type) {
		case *Grid:
			if b.Lines[0] != nil {
				return Faultf(p.Origin, "", "the frame already has a grid")
			}
			last = p.Origin
			if b.Lines[0], err = coordinates(p.Origin, "x", p.Bays[0]); err == nil {
				b.Lines[1], err = coordinates(p.Origin, "y", p.Bays[1])
			}
		case *Stories:
			if b.Levels != nil {
				return Faultf(p.Origin, "", "the frame already has stories").WithHelp("give all the heights in one list")
			} else if len(p.Heights) == 0 {
				return Faultf(p.Origin, "heights", "there must be at least one story")
			}
			last = p.Origin
			b.Levels, err = coordinates(p.Origin, "heights", p.Heights)
		}
		return err
	})
	if places := len(b.Lines[0]) * len(b.Lines[1]) * max(1, len(b.Levels)); err == nil && places > maxJoints {
		return Faultf(last, "", "this grid and these stories have %d joints, and the limit is %d", places, maxJoints)
	}
	return err
}

func coordinates(origin any, argument string, steps []float64) ([]float64, error) {
	at := []float64{0}
	for _, step := range steps {
		if step < minSpacing {
			return nil, Faultf(origin, argument, "%s is too small for a bay or a story", meters(step)).WithHelp("these are widths and heights, not coordinates")
		}
		at = append(at, at[len(at)-1]+step)
	}
	if total := at[len(at)-1]; total > maxDistance {
		return nil, Faultf(origin, argument, "these add up to %s, and the limit is %d m", meters(total), maxDistance).WithHelp("check their units")
	}
	return at, nil
}

func (b *builder) placeParts() error {
	return all(len(b.Parts), func(i int) error { return b.Parts[i].place(b) })
}

func compareSpots(a, b spot) int {
	return cmp.Or(a.story-b.story, a.shape[1]-b.shape[1], a.shape[0]-b.shape[0], a.at[1]-b.at[1], a.at[0]-b.at[0])
}

func sortedSpots[V any](m map[spot]V) []spot { return slices.SortedFunc(maps.Keys(m), compareSpots) }

func checkPoint(origin any, argument string, p space.Vector) error {
	if max(p[0], -p[0], p[1], -p[1], p[2], -p[2]) > maxDistance {
		return Faultf(origin, argument, "this point is more than %d m from the origin", maxDistance).WithHelp("check its units")
	}
	return nil
}
