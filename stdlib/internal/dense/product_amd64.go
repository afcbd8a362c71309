package dense

import "golang.org/x/sys/cpu"

var accelerated = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// subtractVector is subtractPortable for 1 to TileRows rows, at least one strip and a positive depth.
//
//go:noescape
func subtractVector(p *Product, a []float64, rows []int32, strips int)
