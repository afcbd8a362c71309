package sparse

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate returns n zeros, in huge pages if the system grants them on request.
// Faulting in small ones takes up to a tenth of the time of a factorization.
func allocate(n int) []float64 {
	const hugePage = 2 << 20
	values := make([]float64, n)
	if 8*n >= 2*hugePage {
		start := unsafe.Pointer(&values[0])
		toPage := -uintptr(start) % uintptr(os.Getpagesize())
		_ = unix.Madvise(unsafe.Slice((*byte)(start), 8*n)[toPage:], unix.MADV_HUGEPAGE) // only a hint
	}
	return values
}
