package hydro

import "math"

// A queue gives the lowest cell first, and of equal ones the earliest. Each entry
// is a height's bits and then the cell's place in the order. Entries wait unsorted
// in bands of a metre, and only the lowest bands are in the heap, which so stays in the cache.
type queue struct {
	heap    []uint64
	bands   [highest - lowest][]uint64
	current int // bands up to this one are in the heap
	size    int
}

const lowest, highest = -512, 9216 // m

func (q *queue) push(z float32, place int) {
	entry := uint64(math.Float32bits(z-lowest+1))<<32 | uint64(place)
	q.size++
	if band := int(max(0, min(z-lowest, highest-lowest-1))); band > q.current {
		q.bands[band] = append(q.bands[band], entry)
	} else {
		q.insert(entry)
	}
}

func (q *queue) insert(entry uint64) {
	i := len(q.heap)
	q.heap = append(q.heap, entry)
	for ; i > 0 && q.heap[(i-1)/2] > entry; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = entry
}

func (q *queue) pop() (place int) {
	for len(q.heap) == 0 {
		q.current++
		for _, entry := range q.bands[q.current] {
			q.insert(entry)
		}
		q.bands[q.current] = nil
	}
	q.size--
	h, n := q.heap, len(q.heap)-1
	first, last := h[0], h[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if h[child+1] < h[child] {
			child++
		}
		if h[child] >= last {
			break
		}
		h[i], i = h[child], child
	}
	h[i], q.heap = last, h[:n]
	return int(uint32(first))
}
