package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// startingHeap is what a run may allocate before its garbage is first collected. Most never need more.
const startingHeap = 64 << 20

// prepareHeap spares short runs the collections and page faults of a heap that grows from nothing.
// Setting GOGC leaves everything to the runtime.
func prepareHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(-1)
	reserveHugePages(2 * startingHeap)
	const usualStart = 4 << 20 // the runtime's, at 100 %
	debug.SetGCPercent(100 * startingHeap / usualStart)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
