package sparse

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// planTasks divides the panels among tasks. A small subtree is one task, which
// needs no other. Each panel above those is a task, and they are sorted by level
// so that threads work on different branches for as long as there are any.
func (l *Layout) planTasks() {
	const shares, leastWork = 256, 2e6
	before := make([]float64, len(l.panels)+1) // the work of all earlier panels
	earliest := sequence(len(l.panels))        // the first panel that each needs, directly or not
	for i := range l.panels {
		p, work := &l.panels[i], 0
		for _, u := range l.updatesOf(p) {
			source := &l.panels[u.source]
			work += (len(source.rows) - int(u.rows.first)) * int(u.rows.end-u.rows.first) * source.width
			earliest[i] = min(earliest[i], earliest[u.source])
		}
		before[i+1] = before[i] + float64(work+p.entries()*p.width/2)
	}
	limit := max(before[len(l.panels)]/shares, leastWork)
	small := func(first, end int32) bool { return before[end]-before[first] <= limit }

	var top []span
	for end := int32(len(l.panels)); end > 0; {
		// The run grows backwards while it is small, and ends where it last was complete.
		first, needed := end, end
		for i := end - 1; i >= 0 && small(min(needed, earliest[i]), end); i-- {
			if needed = min(needed, earliest[i]); needed == i {
				first = i
			}
		}
		if first < end {
			l.tasks = append(l.tasks, span{first, end})
		} else {
			first--
			top = append(top, span{first, end})
		}
		end = first
	}
	slices.Reverse(l.tasks)
	slices.Reverse(top)
	levels := make([]int, len(l.panels))
	for _, task := range top {
		for _, u := range l.updatesOf(&l.panels[task.first]) {
			levels[task.first] = max(levels[task.first], levels[u.source]+1)
		}
	}
	slices.SortStableFunc(top, func(a, b span) int { return cmp.Compare(levels[a.first], levels[b.first]) })
	l.tasks = append(l.tasks, top...)
}

// inParallel starts the tasks 0 to count-1 in order. Each thread calls newWorker
// once, and then what it returns for every task that it takes. Unlike package parallel,
// it recovers no panic: the tasks that wait for the lost one would never end.
func inParallel(count int, newWorker func() func(task int)) {
	var next atomic.Int64
	work := func() {
		do := newWorker()
		for task := int(next.Add(1)) - 1; task < count; task = int(next.Add(1)) - 1 {
			do(task)
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), count) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}

// progress lets threads wait for panels.
type progress struct {
	finished []atomic.Bool
	changed  *sync.Cond
}

func newProgress(count int) progress {
	return progress{make([]atomic.Bool, count), sync.NewCond(new(sync.Mutex))}
}

func (p progress) finish(panel int32) {
	p.changed.L.Lock()
	p.finished[panel].Store(true)
	p.changed.L.Unlock()
	p.changed.Broadcast()
}

func (p progress) await(panel int32) {
	if p.finished[panel].Load() {
		return
	}
	p.changed.L.Lock()
	for !p.finished[panel].Load() {
		p.changed.Wait()
	}
	p.changed.L.Unlock()
}
