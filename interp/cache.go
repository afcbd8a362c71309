package interp

import (
	"sync"
	"sync/atomic"
)

// A Cache keeps costly results, by the content of their inputs, from one run to
// the next, and the standard modules too. The zero value is ready, and runs may share it at the same time.
type Cache struct {
	mutex        sync.Mutex
	entries      map[string]*cacheEntry
	clock, bytes int
	runs         int
	hits, misses int
	standard     atomic.Pointer[keptModules]
}

type cacheEntry struct {
	result               any
	bytes, used, lastRun int
}

const (
	maxCacheBytes = 2 << 30
	// An entry outlives this many good runs that do not use it, so that undoing an edit is quick.
	cachedRuns = 2
)

// Counts returns how many results were reused, and how many computed, so far.
func (c *Cache) Counts() (reused, computed int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.hits, c.misses
}

func (c *Cache) get(key string, compute func() (any, int, error)) (any, error) {
	c.mutex.Lock()
	c.clock++
	if e := c.entries[key]; e != nil {
		c.hits++
		e.used, e.lastRun = c.clock, c.runs
		c.mutex.Unlock()
		return e.result, nil
	}
	c.mutex.Unlock()
	result, bytes, err := compute()
	if err == nil {
		c.put(key, result, bytes)
	}
	return result, err
}

func (c *Cache) put(key string, result any, bytes int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.entries == nil {
		c.entries = map[string]*cacheEntry{}
	}
	c.remove(key)
	for c.bytes+bytes > maxCacheBytes && len(c.entries) > 0 {
		c.remove(c.leastRecent())
	}
	c.misses++
	c.bytes += bytes
	c.entries[key] = &cacheEntry{result, bytes, c.clock, c.runs}
}

func (c *Cache) leastRecent() (oldest string) {
	used := c.clock + 1
	for key, e := range c.entries {
		if e.used < used {
			oldest, used = key, e.used
		}
	}
	return oldest
}

func (c *Cache) remove(key string) {
	if e := c.entries[key]; e != nil {
		c.bytes -= e.bytes
		delete(c.entries, key)
	}
}

// sweep follows each run that had no error.
func (c *Cache) sweep() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for key, e := range c.entries {
		if c.runs-e.lastRun >= cachedRuns {
			c.remove(key)
		}
	}
	c.runs++
}
