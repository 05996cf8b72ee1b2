package hydro

import (
	"math"
	"slices"
)

// A queue gives the lowest cell first, and of equal ones the earliest. Each entry
// is a height's bits and then the cell's place in the order. Entries wait unsorted
// in bands of a metre. A band is sorted when its turn comes, and what arrives later goes to a heap.
type queue struct {
	heap    []uint64
	sorted  []uint64 // what is left of the current band
	spare   []uint64
	bands   [highest - lowest][]uint64
	current int // bands up to this one have had their turn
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

// soon lists entries that will shortly be popped.
func (q *queue) soon(n int) []uint64 { return q.sorted[:min(n, len(q.sorted))] }

func (q *queue) pop() (place int) {
	for len(q.heap)+len(q.sorted) == 0 {
		q.current++
		q.sorted, q.bands[q.current] = q.sort(q.bands[q.current]), nil
	}
	q.size--
	if len(q.heap) > 0 && (len(q.sorted) == 0 || q.heap[0] < q.sorted[0]) {
		return q.popHeap()
	}
	place, q.sorted = int(uint32(q.sorted[0])), q.sorted[1:]
	return place
}

// sort orders a band, which is in order of place already, by each byte of its heights that varies.
func (q *queue) sort(band []uint64) []uint64 {
	var varying uint64
	for _, entry := range band {
		varying |= entry ^ band[0]
	}
	for shift := 32; shift < 64; shift += 8 {
		if uint8(varying>>shift) == 0 {
			continue
		}
		var starts [257]int
		for _, entry := range band {
			starts[1+int(uint8(entry>>shift))]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		q.spare = slices.Grow(q.spare[:0], len(band))[:len(band)]
		for _, entry := range band {
			q.spare[starts[uint8(entry>>shift)]] = entry
			starts[uint8(entry>>shift)]++
		}
		band, q.spare = q.spare, band
	}
	return band
}

func (q *queue) popHeap() (place int) {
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
