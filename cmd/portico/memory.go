package main

import (
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/portico-lang/portico/lang"
)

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
