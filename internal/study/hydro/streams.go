package hydro

import (
	"image"
	"slices"
)

// Stream is a reach between two confluences, from upstream.
type Stream struct {
	Order  int     // Strahler's
	Area   float64 // km² at its end
	Length float64 // km
	Cells  []image.Point
	label  uint8
}

// Streams follows the cells that drain a threshold or more.
func (b *Basin) Streams(o Options) (streams []Stream) {
	type inflow struct{ order, ofThatOrder, count uint8 }
	inflows := map[int32]inflow{}
	orderOf := func(c int32) uint8 {
		if in := inflows[c]; in.ofThatOrder == 1 {
			return in.order
		}
		return inflows[c].order + 1
	}
	main := b.Outlets[0].cell
	var cells []int32
	for _, c := range slices.Backward(b.order) {
		if b.area[c] < o.threshold() || c == main {
			continue
		}
		order, in := orderOf(c), inflows[b.below(c)]
		if order > in.order {
			in.order, in.ofThatOrder = order, 0
		}
		if order == in.order {
			in.ofThatOrder++
		}
		in.count++
		inflows[b.below(c)], cells = in, append(cells, c)
	}
	starts := func(c int32) bool {
		return inflows[c].count != 1 || slices.ContainsFunc(b.Outlets, func(o Outlet) bool { return o.cell == c })
	}
	for _, c := range cells {
		if !starts(c) {
			continue
		}
		s := Stream{Order: int(orderOf(c)), Cells: []image.Point{b.point(c)}, label: b.label[b.below(c)]}
		for ended := false; !ended; ended = starts(c) {
			s.Area, s.Length = float64(b.area[c]), s.Length+b.step(c)
			c = b.below(c)
			s.Cells = append(s.Cells, b.point(c))
		}
		streams = append(streams, s)
	}
	return streams
}
