package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	// heapAllowance is the size that the heap may reach uncollected.
	heapAllowance = 64 << 20
	// leastGrowth is, in percent, how much a heap near or past that size may grow.
	leastGrowth = 50
	// serverGrowth is, in percent, the most that the server's heap grows. Edits to a
	// small grammar then reuse memory, which costs no page faults. A command runs
	// once, and does better not to collect.
	serverGrowth  = 150
	commandGrowth = 1500
	// smallestHeap is the size that the runtime takes a smaller heap to have.
	smallestHeap = 4 << 20
)

var heapPrepared sync.Once

// prepareHeap readies the heap for large grammars. It takes a few milliseconds.
func prepareHeap(mostGrowth int) {
	heapPrepared.Do(func() {
		preferHugePages()
		paceCollector(mostGrowth)
	})
}

// paceCollector sets the collector's pace anew after each collection, unless
// GOGC sets it. By default a small heap would be collected several times in one
// edit, and a large one would double. A memory limit is no cure: a grammar that
// needs more would have the collector run without a pause.
func paceCollector(mostGrowth int) {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(min(growthPercent(live[0].Value.Uint64()), mostGrowth))
	// The object is garbage at once. With a pointer in it, it is not batched with others.
	runtime.AddCleanup(new(*int), paceCollector, mostGrowth)
}

func growthPercent(liveBytes uint64) int {
	return max(int(100*heapAllowance/max(liveBytes, smallestHeap))-100, leastGrowth)
}
