package raster

import (
	"image"
	"math"

	"github.com/etmap/etmap/internal/vec"
)

// A patch is source values over a window. Positions are in pixels of the whole grid.
type patch struct {
	values []float32
	window image.Rectangle
}

func (p patch) nearest(x, y float64) float32 {
	w := p.window
	if !(x >= float64(w.Min.X) && y >= float64(w.Min.Y) && x < float64(w.Max.X) && y < float64(w.Max.Y)) {
		return noData
	}
	return p.values[(int(math.Floor(y))-w.Min.Y)*w.Dx()+int(math.Floor(x))-w.Min.X]
}

// bilinear has a value wherever the nearest source pixel has one.
func (p patch) bilinear(dst []float32, xs, ys []float64) {
	width, left, top := p.window.Dx(), float64(p.window.Min.X), float64(p.window.Min.Y)
	lastColumn, lastRow := float64(width-1), float64(p.window.Dy()-1)
	for i := range dst {
		x, y := xs[i]-0.5, ys[i]-0.5
		column, row := math.Floor(x), math.Floor(y)
		fx, fy := float32(x-column), float32(y-row)
		column, row = column-left, row-top
		if !(column >= 0 && row >= 0 && column < lastColumn && row < lastRow) {
			dst[i] = noData
			continue
		}
		at := int(row)*width + int(column)
		a, b, c, d := p.values[at], p.values[at+1], p.values[at+width], p.values[at+width+1]
		upper, lower := a+fx*(b-a), c+fx*(d-c)
		dst[i] = upper + fy*(lower-upper)
		if dst[i] != dst[i] {
			dst[i] = p.besideGap(xs[i], ys[i])
		}
	}
}

// besideGap interpolates among those of the four pixels that have values.
func (p patch) besideGap(x, y float64) float32 {
	if v := p.nearest(x, y); v != v {
		return v
	}
	return p.boxMean(x, y, 1, 1)
}

// enlarge is bilinear for a mesh whose rows run along the patch's. Each row of
// the patch is interpolated across once, and the window's rows lie between those.
func (p patch) enlarge(s *Session, m *mesh, dst []float32) {
	w := m.window
	xs, y := make([]float64, w.Dx()), make([]float64, 1)
	meshRow(m, m.x, w.Min.Y, xs)
	columns, shares := make([]int, len(xs)), make([]float32, len(xs))
	for i, x := range xs {
		columns[i], shares[i] = straddle(x, p.window.Min.X)
	}
	buffer := s.Borrow(4 * len(xs))
	defer s.Return(buffer)
	upper, lower, rise, scratch := buffer[:len(xs)], buffer[len(xs):][:len(xs)], buffer[2*len(xs):][:len(xs)], buffer[3*len(xs):]
	held, share := math.MinInt, vec.Const(0)
	for k := range w.Dy() {
		meshRow(m, m.y, w.Min.Y+k, y)
		row, down := straddle(y[0], p.window.Min.Y)
		if row != held {
			upper, lower = lower, upper
			if row != held+1 {
				p.across(upper, row, columns, shares)
			}
			p.across(lower, row+1, columns, shares)
			vec.Sub.Apply(rise, lower, upper, nil)
			held = row
		}
		out := dst[k*len(xs):][:len(xs)]
		vec.Set(share, down)
		vec.MulAdd.Apply(out, share, rise, upper)
		for i := range vec.NaNs(out, scratch) {
			out[i] = p.besideGap(xs[i], y[0])
		}
	}
}

// straddle gives the pixel, counted from first, whose centre is the last before
// a position, and how far that is towards the next.
func straddle(position float64, first int) (int, float32) {
	before := math.Floor(position - 0.5)
	if !(math.Abs(before) < 1e9) {
		return -2, 0
	}
	return int(before) - first, float32(position - 0.5 - before)
}

func (p patch) across(dst []float32, row int, columns []int, shares []float32) {
	vec.Fill(dst, noData)
	if row < 0 || row >= p.window.Dy() {
		return
	}
	values := p.values[row*p.window.Dx():][:p.window.Dx()]
	for i, column := range columns {
		if column >= 0 && column+1 < len(values) {
			dst[i] = values[column] + shares[i]*(values[column+1]-values[column])
		}
	}
}

// boxMean weighs valid pixels by their overlap with the box. A box larger than
// a pixel needs half its area valid.
func (p patch) boxMean(x, y, width, height float64) float32 {
	if math.IsNaN(x + y) {
		return noData
	}
	left, top := x-width/2, y-height/2
	covered := enclose([]float64{left, left + width}, []float64{top, top + height}).Intersect(p.window)
	var sum, weights float64
	for row := covered.Min.Y; row < covered.Max.Y; row++ {
		tall := min(float64(row+1), top+height) - max(float64(row), top)
		values := p.values[(row-p.window.Min.Y)*p.window.Dx()+covered.Min.X-p.window.Min.X:][:covered.Dx()]
		for i, v := range values {
			if v != v {
				continue
			}
			weight := tall
			if column := float64(covered.Min.X + i); i == 0 || i == len(values)-1 {
				weight *= min(column+1, left+width) - max(column, left)
			}
			sum, weights = sum+weight*float64(v), weights+weight
		}
	}
	if width*height > 1 && weights < 0.4999*width*height {
		return noData
	}
	return float32(sum / weights)
}
