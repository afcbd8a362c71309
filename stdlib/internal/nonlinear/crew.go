package nonlinear

import (
	"runtime"
	"sync/atomic"
	"time"
)

// A crew shares the links of a system among the cores, thousands of times a second. Waking a thread takes
// about as long as its share, so helpers linger between rounds; and each keeps to its own links, which stay in its cache.
type crew struct {
	round   atomic.Pointer[round]
	present []atomic.Bool // for each helper
}

const (
	batch = 4 // links
	// How long a helper looks for another round, and the caller for the end of the last batches, before they sleep.
	linger, patience = 400 * time.Microsecond, 60 * time.Microsecond
)

// A round is one pass over the links. Worker w owns every batch whose number leaves that remainder.
type round struct {
	links    []link
	work     func(*link)
	taken    []atomic.Int64 // of each worker's batches
	left     atomic.Int64   // links
	finished chan struct{}
	failure  atomic.Pointer[any]
}

func newCrew(links int) *crew {
	return &crew{present: make([]atomic.Bool, min(runtime.GOMAXPROCS(0)-1, links/(8*batch)))}
}

// each works on every link. Whatever is summed over links is summed afterward, in order.
func (c *crew) each(links []link, work func(*link)) {
	r := &round{links: links, work: work, finished: make(chan struct{}), taken: make([]atomic.Int64, len(c.present)+1)}
	r.left.Store(int64(len(links)))
	c.round.Store(r)
	for i := range c.present {
		if !c.present[i].Swap(true) {
			go c.help(i)
		}
	}
	r.take(len(c.present))
	for start := time.Now(); r.left.Load() > 0; {
		if time.Since(start) > patience {
			<-r.finished
		}
	}
	if cause := r.failure.Load(); cause != nil {
		panic(*cause) // on the caller's goroutine, which can report it
	}
}

func (c *crew) help(worker int) {
	defer c.present[worker].Store(false)
	var done *round
	for idle := time.Now(); time.Since(idle) < linger; runtime.Gosched() {
		if r := c.round.Load(); r != done {
			r.take(worker)
			done, idle = r, time.Now()
		}
	}
}

// take does a worker's own batches, and then what is left of the others'.
func (r *round) take(worker int) {
	workers := len(r.taken)
	for i := range workers {
		for owner := (worker + i) % workers; ; {
			first := (int(r.taken[owner].Add(1)-1)*workers + owner) * batch
			if first >= len(r.links) {
				break
			}
			r.do(r.links[first:min(first+batch, len(r.links))])
		}
	}
}

func (r *round) do(links []link) {
	defer func() {
		if cause := recover(); cause != nil {
			r.failure.Store(&cause)
		}
		if r.left.Add(-int64(len(links))) == 0 {
			close(r.finished)
		}
	}()
	for i := range links {
		r.work(&links[i])
	}
}
