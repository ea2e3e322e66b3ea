// Package parallel spreads independent pieces of work over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for 0 to n-1, in no certain order, and waits for all. A panic
// comes back on the caller's goroutine, once the others have ended.
func Each(n int, work func(i int)) {
	var next atomic.Int64
	var crash atomic.Pointer[any]
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		helpers.Go(func() {
			defer func() {
				if reason := recover(); reason != nil {
					crash.Store(&reason)
				}
			}()
			drain()
		})
	}
	drain()
	helpers.Wait()
	if reason := crash.Load(); reason != nil {
		panic(*reason)
	}
}

// leastRules is the size of a grammar below which a phase costs less than waking another core.
const leastRules = 200

// Ahead starts one phase of the analysis of a grammar on another core, if it has
// enough rules. The result waits for it, or does the work if no core has begun.
// A panic comes back there.
func Ahead[T any](rules int, work func() T) (result func() T) {
	result = sync.OnceValue(work)
	if rules >= leastRules {
		go func() {
			defer func() { _ = recover() }()
			result()
		}()
	}
	return result
}
