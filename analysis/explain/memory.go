package explain

import (
	"sync"

	"lrls/analysis/internal/queue"
	"lrls/analysis/lr"
)

// walkMemory is the bulk of a walk. It holds no pointers into a table, and the
// next walk reuses it: growing it anew would cost as much as the search.
type walkMemory struct {
	configs []config
	states  []lr.StateID // the stacks of all configs
	waiting queue.Queue[int32]
	seen    hashSet
}

var spareMemory = sync.Pool{New: func() any { return new(walkMemory) }}

// takeMemory returns empty memory for a walk of about most configs.
func takeMemory(most int) *walkMemory {
	m := spareMemory.Get().(*walkMemory)
	m.configs, m.states = m.configs[:0], m.states[:0]
	m.waiting.Clear()
	m.seen.reset(min(most, 1<<12))
	return m
}

// hashSet is a set of well-mixed hashes. Unlike a map's, emptying it costs
// nothing for the room that an earlier, larger walk took.
type hashSet struct {
	slots, spare []uint64 // 0 is a free slot
	count        int
}

func (h *hashSet) reset(expected int) {
	size := 64
	for size < 2*expected {
		size *= 2
	}
	if cap(h.slots) < size {
		h.slots = make([]uint64, size)
	}
	h.slots, h.count = h.slots[:size], 0
	clear(h.slots)
}

// add reports whether hash is new.
func (h *hashSet) add(hash uint64) bool {
	if 2*h.count >= len(h.slots) {
		h.slots, h.spare = h.spare, h.slots
		h.reset(2 * len(h.spare))
		for _, old := range h.spare {
			if old != 0 {
				h.add(old)
			}
		}
	}
	hash |= 1
	for i := hash >> 32; ; i++ {
		switch slot := &h.slots[i&uint64(len(h.slots)-1)]; *slot {
		case hash:
			return false
		case 0:
			*slot = hash
			h.count++
			return true
		}
	}
}
