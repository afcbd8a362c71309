package section

// A Slab is a floor's own construction. It weighs, and adds no stiffness.
type Slab struct {
	Material  *Material
	Thickness float64
	// Topping, RibWidth and RibSpacing are zero in a solid slab.
	Topping, RibWidth, RibSpacing float64
	TwoWay                        bool    // it has ribs both ways
	Filler                        float64 // weight of the blocks between the ribs, per area of floor
	Sheet                         float64 // weight of the steel sheet of a composite deck, per area of floor
}

// Ribbed reports whether the slab has ribs.
func (s *Slab) Ribbed() bool { return s.RibSpacing > 0 }

// Volume returns the concrete per area of floor.
func (s *Slab) Volume() float64 {
	if !s.Ribbed() {
		return s.Thickness
	}
	void := 1 - s.RibWidth/s.RibSpacing
	if s.TwoWay {
		void *= void
	}
	return s.Topping + (s.Thickness-s.Topping)*(1-void)
}

// Weight returns the weight per area of floor.
func (s *Slab) Weight() float64 { return s.Volume()*s.Material.Weight + s.Filler + s.Sheet }
