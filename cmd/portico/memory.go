package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	_ "github.com/portico-lang/portico/cmd/internal/hugepages"
	"github.com/portico-lang/portico/lang"
)

// collectLater lets the heap grow to 64 MB, not 4, before the first collection. Most runs never get there.
func collectLater() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(100 * 64 / 4)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

// usualMemory leaves room for the largest stiffness that the solver accepts. docs/limits.md states it.
const usualMemory = 12 << 30

// awaitMemoryLimit returns once the data in use pass the limit, which GOMEMLIMIT may set. The
// other limits each bound one thing; this bounds their sum, as in a list of many large models.
func awaitMemoryLimit() *lang.Diagnostic {
	limit := debug.SetMemoryLimit(-1)
	if limit == math.MaxInt64 {
		limit = usualMemory
		debug.SetMemoryLimit(limit)
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for metrics.Read(live); live[0].Value.Uint64() <= uint64(limit); metrics.Read(live) {
		time.Sleep(100 * time.Millisecond)
	}
	return lang.Errorf(lang.Span{}, "this needs more than %d MB of memory", limit>>20).
		WithHelp("keep fewer models and results at once, or set another limit, as in GOMEMLIMIT=24GiB")
}
