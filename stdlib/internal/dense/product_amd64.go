package dense

import "golang.org/x/sys/cpu"

func bestKernel() kernel {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return portable
	case cpu.X86.HasAVX512F:
		return avx512
	}
	return avx2
}

// subtractVector is subtractPortable for 1 to TileRows rows, at least one strip and a positive depth.
// It prefetches as much as it reads of a, from a[ahead] on, which may lie beyond a.
func subtractVector(p *Product, a []float64, rows []int32, strips, ahead int) {
	if chosen == avx512 {
		subtractAVX512(p, a, rows, strips, ahead)
	} else {
		subtractAVX2(p, a, rows, strips, ahead)
	}
}

//go:noescape
func subtractAVX2(p *Product, a []float64, rows []int32, strips, ahead int)

//go:noescape
func subtractAVX512(p *Product, a []float64, rows []int32, strips, ahead int)
