package document

import (
	"runtime"
	"runtime/metrics"
)

// collectEarly collects the garbage in a pause, if that is soon due anyway.
// Left to itself, the collector runs when memory is asked for, which is in the middle of an edit.
func collectEarly() {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/goal:bytes"}}
	metrics.Read(heap)
	live, used, goal := heap[0].Value.Uint64(), heap[1].Value.Uint64(), heap[2].Value.Uint64()
	if used > live+(goal-live)/3 {
		runtime.GC()
	}
}
