package dense

import "golang.org/x/sys/cpu"

var accelerated = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// subtractVector is subtractPortable for 1 to TileRows rows, at least one strip and a positive depth.
// It prefetches as much as it reads of a, from a[ahead] on, which may lie beyond a.
//
//go:noescape
func subtractVector(p *Product, a []float64, rows []int32, strips, ahead int)
