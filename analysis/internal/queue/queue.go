// Package queue is the priority queue of the shortest-first searches. Unlike
// container/heap it allocates nothing per entry, and it breaks ties by arrival,
// which keeps results repeatable.
package queue

type entry[T any] struct {
	cost    int64
	arrival int64
	value   T
}

func (e *entry[T]) before(other *entry[T]) bool {
	return e.cost < other.cost || e.cost == other.cost && e.arrival < other.arrival
}

// Queue yields its values cheapest first. The zero Queue is empty.
type Queue[T any] struct {
	heap     []entry[T]
	arrivals int64
}

// Len returns the number of values waiting.
func (q *Queue[T]) Len() int { return len(q.heap) }

// Clear empties the queue, and keeps its room.
func (q *Queue[T]) Clear() { q.heap, q.arrivals = q.heap[:0], 0 }

// Push adds a value.
func (q *Queue[T]) Push(cost int64, value T) {
	q.arrivals++
	added := entry[T]{cost, q.arrivals, value}
	q.heap = append(q.heap, added)
	i := len(q.heap) - 1
	for i > 0 && added.before(&q.heap[(i-1)/2]) {
		q.heap[i] = q.heap[(i-1)/2]
		i = (i - 1) / 2
	}
	q.heap[i] = added
}

// Pop removes the cheapest value and returns it with its cost.
func (q *Queue[T]) Pop() (T, int64) {
	top, n := q.heap[0], len(q.heap)-1
	last, i := q.heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.heap[child+1].before(&q.heap[child]) {
			child++
		}
		if !q.heap[child].before(&last) {
			break
		}
		q.heap[i], i = q.heap[child], child
	}
	q.heap[i] = last
	q.heap = q.heap[:n]
	return top.value, top.cost
}
