package dense

// Packed is room for the right operand of a [Product], strip after strip.
type Packed struct {
	values [MaxWidth * MaxWidth]float64
	quads  [MaxWidth / Quad]int32
}

var zeros [MaxWidth]float64

// Pack sets B and Quads of p so that column columns[j] of C is multiplied out
// from row j of b, whose entry k is scaled by signs[k]. The columns ascend and
// are below width, with Quad ≤ width ≤ MaxWidth. Columns of C that share a quad
// with them get zeros, which costs less than scattering single entries.
func (k *Packed) Pack(p *Product, b []float64, stride int, signs []float64, columns []int32, width int) {
	depth, count := len(signs), 0
	for j := 0; j < len(columns) || count%2 == 1; count++ {
		sources := [Quad][]float64{zeros[:], zeros[:], zeros[:], zeros[:]}
		start := min(columns[min(j, len(columns)-1)], int32(width-Quad))
		for ; j < len(columns) && columns[j] < start+Quad; j++ {
			sources[columns[j]-start] = b[j*stride:]
		}
		k.quads[count] = start
		interleave(k.values[count/2*Strip*depth+count%2*Quad:], &sources, signs)
	}
	p.B, p.BStep, p.BStrip = k.values[:], Strip, Strip*depth
	p.Depth, p.Quads = depth, k.quads[:count]
}

// interleave fills one quad of a strip: dst[k*Strip+j] = sources[j][k] * signs[k].
func interleave(dst []float64, sources *[Quad][]float64, signs []float64) {
	n := len(signs)
	s0, s1, s2, s3 := sources[0][:n], sources[1][:n], sources[2][:n], sources[3][:n]
	for k, sign := range signs {
		quad := dst[k*Strip : k*Strip+Quad : k*Strip+Quad]
		quad[0], quad[1], quad[2], quad[3] = s0[k]*sign, s1[k]*sign, s2[k]*sign, s3[k]*sign
	}
}
