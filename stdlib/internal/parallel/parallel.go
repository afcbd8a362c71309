// Package parallel spreads independent pieces of work over all cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Ranges covers 0 to n with ranges of a size that does not depend on the number of cores. Each
// goroutine calls newWorker once, and what it returns for every range that it takes. A panic
// comes back on the caller's goroutine, which can report it.
func Ranges(n, size int, newWorker func() func(first, end int)) {
	var next atomic.Int64
	var failure atomic.Pointer[any]
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				failure.Store(&cause)
			}
		}()
		do := newWorker()
		for end := int(next.Add(int64(size))); end-size < n; end = int(next.Add(int64(size))) {
			do(end-size, min(end, n))
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (n+size-1)/size) - 1 {
		others.Go(work)
	}
	work()
	if others.Wait(); failure.Load() != nil {
		panic(*failure.Load())
	}
}

// Each calls do for each of 0 to n-1.
func Each(n int, do func(i int)) {
	Ranges(n, 1, func() func(int, int) { return func(i, _ int) { do(i) } })
}

// Both runs two jobs at once.
func Both(first, second func()) {
	jobs := [2]func(){first, second}
	Each(len(jobs), func(i int) { jobs[i]() })
}
