package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// reserveHugePages grows the heap by untouched memory, marks it for huge pages, and frees it for later
// use. In a virtual machine, faulting in small pages can take a third of an analysis.
func reserveHugePages(bytes int) {
	_ = unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}
