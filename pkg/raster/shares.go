package raster

import (
	"image"
	"math"
	"sync"

	"github.com/etmap/etmap/internal/gdal"
)

var changeBuffers = sync.Pool{New: func() any { return new([]float64) }}

// Shares is the exact share of each pixel that the zone covers. Slivers of under
// a thousandth of a pixel, or of a smaller zone, are rounding and count as none.
func (o *Outline) Shares() *Layer {
	least := float32(1e-3 * min(1, o.pixelArea()))
	return &Layer{Grid: o.grid, Nearest: true, read: func(_ *Session, _ Grid, w image.Rectangle, dst []float32) error {
		clear(dst)
		if !w.Overlaps(o.Window) {
			return nil
		}
		// Each edge adds the area to its right, as the change from the pixel before.
		buffer := changeBuffers.Get().(*[]float64)
		defer changeBuffers.Put(buffer)
		*buffer = append((*buffer)[:0], make([]float64, (w.Dx()+1)*w.Dy())...)
		changes := *buffer
		for _, rings := range o.polygons {
			for k, ring := range rings {
				sign := -math.Copysign(1, signedArea(ring)*(0.5-float64(k))) // rings after the first are holes
				for i := range ring.X {
					next := (i + 1) % len(ring.X)
					addEdge(changes, w, Point{ring.X[i], ring.Y[i]}, Point{ring.X[next], ring.Y[next]}, sign)
				}
			}
		}
		for y := range w.Dy() {
			sum := 0.0
			row, share := dst[y*w.Dx():][:w.Dx()], float32(0)
			for x, change := range changes[y*(w.Dx()+1):][:len(row)] {
				if change != 0 {
					sum += change
					share = float32(min(math.Abs(sum), 1))
				}
				if share > least {
					row[x] = share
				}
			}
		}
		return nil
	}}
}

// Touched is 1 at the pixels that [Outline.Shares] gives a share, and nodata elsewhere.
func (o *Outline) Touched() *Layer { return o.Shares().Then(toMask) }

func toMask(shares []float32) {
	for i, share := range shares {
		shares[i] = share / share
	}
}

// signedArea is the shoelace formula, about the first vertex for precision.
func signedArea(ring gdal.Path) (area float64) {
	for i := 1; i+1 < len(ring.X); i++ {
		area += (ring.X[i]-ring.X[0])*(ring.Y[i+1]-ring.Y[0]) - (ring.X[i+1]-ring.X[0])*(ring.Y[i]-ring.Y[0])
	}
	return area / 2
}

func addEdge(changes []float64, w image.Rectangle, from, to Point, sign float64) {
	if from.Y > to.Y {
		from, to, sign = to, from, -sign
	}
	top, bottom := max(from.Y, float64(w.Min.Y)), min(to.Y, float64(w.Max.Y))
	if top >= bottom {
		return
	}
	slope := (to.X - from.X) / (to.Y - from.Y)
	for row := math.Floor(top); row < bottom; row++ {
		upper, lower := max(row, top), min(row+1, bottom)
		a, b := from.X+slope*(upper-from.Y)-float64(w.Min.X), from.X+slope*(lower-from.Y)-float64(w.Min.X)
		addPiece(changes[(int(row)-w.Min.Y)*(w.Dx()+1):][:w.Dx()+1], min(a, b), max(a, b), sign*(lower-upper))
	}
}

// addPiece shares the height of an edge within one row among the pixels that it crosses.
func addPiece(row []float64, left, right, height float64) {
	width := float64(len(row) - 1)
	add := func(middle, height float64) {
		middle = max(middle, 0)
		if middle < width {
			column := math.Floor(middle)
			row[int(column)] += height * (column + 1 - middle)
			row[int(column)+1] += height * (middle - column)
		}
	}
	if right-left < 1e-12 {
		add(left, height)
		return
	}
	for x := left; x < min(right, width); {
		end := min(right, max(0, math.Floor(x)+1))
		add((x+end)/2, height*(end-x)/(right-left))
		x = end
	}
}
