package hugepages

import (
	"runtime"
	"syscall"
)

// The heap grows by memory that is never touched, which is marked and then freed for later use.
func init() {
	const reserved = 512 << 20
	_ = syscall.Madvise(make([]byte, reserved), syscall.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}
