package hydro

import (
	"image"
	"math"
	"slices"

	"github.com/etmap/etmap/pkg/raster"
)

// Rings traces cells through the middles of their outer edges, in cells from the grid's
// corner. The outer ring is first. whole takes in the sub-basins upstream of the outlet.
func (b *Basin) Rings(outlet int, whole bool) (rings [][]raster.Point) {
	var held [256]bool
	held[outlet+1] = true
	if whole {
		held = b.holds(outlet)
	}
	inside := func(p image.Point) bool { return held[b.label[p.Y*b.Grid.Width+p.X]] }
	type edge struct {
		cell image.Point
		side int // among the first four neighbours
	}
	traced := map[edge]bool{}
	const north = 3
	for y := b.Window.Min.Y; y < b.Window.Max.Y; y++ {
		for x := b.Window.Min.X; x < b.Window.Max.X; x++ {
			e := edge{image.Pt(x, y), north}
			if !inside(e.cell) || inside(image.Pt(x, y-1)) || traced[e] {
				continue
			}
			var ring []raster.Point
			for !traced[e] {
				traced[e] = true
				out, ahead := neighbours[e.side], neighbours[(e.side+1)%4]
				ring = append(ring, raster.Point{X: float64(e.cell.X) + 0.5 + float64(out.X)/2, Y: float64(e.cell.Y) + 0.5 + float64(out.Y)/2})
				switch {
				case inside(e.cell.Add(ahead).Add(out)):
					e = edge{e.cell.Add(ahead).Add(out), (e.side + 3) % 4}
				case inside(e.cell.Add(ahead)):
					e.cell = e.cell.Add(ahead)
				default:
					e.side = (e.side + 1) % 4
				}
			}
			slices.Reverse(ring) // anticlockwise on the ground, as GeoJSON asks
			rings = append(rings, simplified(append(ring, ring[0]), 1e-9))
		}
	}
	return rings
}

// simplified is Douglas and Peucker's line, within a tolerance.
func simplified(line []raster.Point, tolerance float64) []raster.Point {
	kept := make([]bool, len(line))
	kept[0], kept[len(line)-1] = true, true
	for spans := [][2]int{{0, len(line) - 1}}; len(spans) > 0; spans = spans[1:] {
		from, to := spans[0][0], spans[0][1]
		a, dx, dy := line[from], line[to].X-line[from].X, line[to].Y-line[from].Y
		farthest, most, length := 0, tolerance, math.Hypot(dx, dy)
		for i := from + 1; i < to; i++ {
			distance := math.Abs(dx*(line[i].Y-a.Y)-dy*(line[i].X-a.X)) / length
			if length == 0 {
				distance = math.Hypot(line[i].X-a.X, line[i].Y-a.Y)
			}
			if distance > most {
				farthest, most = i, distance
			}
		}
		if farthest > 0 {
			kept[farthest], spans = true, append(spans, [2]int{from, farthest}, [2]int{farthest, to})
		}
	}
	var points []raster.Point
	for i, p := range line {
		if kept[i] {
			points = append(points, p)
		}
	}
	return points
}

// perimeter is in km. The outline is simplified by a cell first, since its steps would add a fifth.
func (b *Basin) perimeter(outlet int) (km float64) {
	ring := simplified(b.Rings(outlet, true)[0], 1)
	for i, p := range ring[1:] {
		row := int((p.Y + ring[i].Y) / 2)
		km += math.Hypot((p.X-ring[i].X)*b.widths[row], (p.Y-ring[i].Y)*b.heights[row]) / 1000
	}
	return km
}
