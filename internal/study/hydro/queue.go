package hydro

import (
	"math"
	"slices"
)

// A queue gives the lowest cell first, and of equal ones the earliest. Each entry
// is a height's bits and then a cell. Entries wait unsorted in bands of a metre.
// A band is sorted when its turn comes, and what arrives later goes to a heap.
type queue struct {
	heap     []latecomer
	arrivals uint32   // at the heap
	sorted   []uint64 // what is left of the current band
	gathered []uint64 // holds sorted
	spare    []uint64
	bands    [highest - lowest]band
	unused   [][]uint64 // chunks of bands that have had their turn
	current  int        // bands up to this one have had their turn
	size     int
}

// A band grows by chunks, which later bands use again.
type band struct {
	full [][]uint64
	last []uint64
}

const chunkEntries = 256

// A latecomer's rank is a height's bits and then its turn of arrival.
type latecomer struct {
	rank uint64
	cell int32
}

const lowest, highest = -512, 9216 // m

func (q *queue) push(z float32, cell int32) {
	height := uint64(math.Float32bits(z-lowest+1)) << 32
	q.size++
	i := int(max(0, min(z-lowest, highest-lowest-1)))
	if i <= q.current {
		q.arrivals++
		q.insert(latecomer{height | uint64(q.arrivals), cell})
		return
	}
	b := &q.bands[i]
	if len(b.last) == cap(b.last) {
		q.extend(b)
	}
	b.last = append(b.last, height|uint64(cell))
}

func (q *queue) extend(b *band) {
	if b.last != nil {
		b.full = append(b.full, b.last)
	}
	if n := len(q.unused) - 1; n >= 0 {
		b.last, q.unused = q.unused[n], q.unused[:n]
	} else {
		b.last = make([]uint64, 0, chunkEntries)
	}
}

// nextBand sorts the band whose turn has come.
func (q *queue) nextBand() {
	q.current++
	b := &q.bands[q.current]
	if b.last == nil {
		return
	}
	entries := q.gathered[:0]
	for _, chunk := range append(b.full, b.last) {
		entries = append(entries, chunk...)
		q.unused = append(q.unused, chunk[:0])
	}
	*b = band{}
	q.gathered = q.sort(entries)
	q.sorted = q.gathered
}

func (q *queue) insert(entry latecomer) {
	i := len(q.heap)
	q.heap = append(q.heap, entry)
	for ; i > 0 && q.heap[(i-1)/2].rank > entry.rank; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = entry
}

// soon lists entries that will shortly be popped.
func (q *queue) soon(n int) []uint64 { return q.sorted[:min(n, len(q.sorted))] }

func (q *queue) pop() (cell int32) {
	for len(q.heap)+len(q.sorted) == 0 {
		q.nextBand()
	}
	q.size--
	if len(q.heap) > 0 && (len(q.sorted) == 0 || q.heap[0].rank>>32 < q.sorted[0]>>32) {
		return q.popHeap()
	}
	cell, q.sorted = int32(q.sorted[0]), q.sorted[1:]
	return cell
}

// sort orders a band, which is in order of arrival, by each byte of its heights that varies.
func (q *queue) sort(entries []uint64) []uint64 {
	var varying uint64
	for _, entry := range entries {
		varying |= entry ^ entries[0]
	}
	for shift := 32; shift < 64; shift += 8 {
		if uint8(varying>>shift) == 0 {
			continue
		}
		var starts [257]int
		for _, entry := range entries {
			starts[1+int(uint8(entry>>shift))]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		q.spare = slices.Grow(q.spare[:0], len(entries))[:len(entries)]
		for _, entry := range entries {
			q.spare[starts[uint8(entry>>shift)]] = entry
			starts[uint8(entry>>shift)]++
		}
		entries, q.spare = q.spare, entries
	}
	return entries
}

func (q *queue) popHeap() int32 {
	h, n := q.heap, len(q.heap)-1
	first, last := h[0], h[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if h[child+1].rank < h[child].rank {
			child++
		}
		if h[child].rank >= last.rank {
			break
		}
		h[i], i = h[child], child
	}
	h[i], q.heap = last, h[:n]
	return first.cell
}
