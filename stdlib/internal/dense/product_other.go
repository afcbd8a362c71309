//go:build !amd64

package dense

func bestKernel() kernel { return portable }

func subtractVector(p *Product, a []float64, rows []int32, strips, _ int) {
	subtractPortable(p, a, rows, strips)
}
