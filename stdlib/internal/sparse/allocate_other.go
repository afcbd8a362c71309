//go:build !linux

package sparse

func allocate(n int) []float64 { return make([]float64, n) }
