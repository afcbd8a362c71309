package parallel

import (
	"slices"
	"testing"
)

func TestRangesCoverEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 63, 64, 65, 1000} {
		visits := make([]int, n)
		Ranges(n, 64, func() func(int, int) {
			return func(first, end int) {
				for i := first; i < end; i++ {
					visits[i]++
				}
			}
		})
		if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("visits of %d indexes: %v", n, visits)
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "lost" {
			t.Errorf("recovered %v", cause)
		}
	}()
	Both(func() {}, func() { panic("lost") })
}
