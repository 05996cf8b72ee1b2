package raster

import (
	"image"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/vec"
)

// maxSourcePixels bounds the window read at once to make larger pixels.
const maxSourcePixels = 1 << 21

// A warp says where the pixels of a window fall on a layer's own grid. Layers
// of one grid that are read in turn share it.
type warp struct {
	from, on Grid
	*mesh
	// The size of an output pixel in source pixels, at least 1.
	boxWidth, boxHeight float64
}

func (s *Session) warp(from, on Grid, w image.Rectangle) (*warp, error) {
	last := s.lastWarp
	sameGrids := last != nil && last.from == from && last.on == on
	if sameGrids && last.window == w {
		return last, nil
	}
	next := &warp{from: from, on: on, mesh: newMesh(on, w)}
	if err := s.toPixels(on.CRS, from, next.x, next.y); err != nil {
		return nil, err
	}
	s.lastWarp = next
	if sameGrids {
		next.boxWidth, next.boxHeight = last.boxWidth, last.boxHeight
		return next, nil
	}
	onWidth, onHeight := on.PixelMetres(on.Height / 2)
	centre, err := s.Project(on.Centre(image.Pt(on.Width/2, on.Height/2)), on.CRS, from.CRS)
	pixel, _ := from.Pixel(centre)
	fromWidth, fromHeight := from.PixelMetres(max(0, min(pixel.Y, from.Height-1)))
	next.boxWidth, next.boxHeight = boxSide(onWidth/fromWidth), boxSide(onHeight/fromHeight)
	return next, err
}

// boxSide keeps pixels of about the same size to plain bilinear interpolation.
func boxSide(ratio float64) float64 {
	if ratio > 1.25 {
		return ratio
	}
	return 1
}

// resample gives each pixel the mean of the source over a box around its
// centre. With a box of one source pixel, that is bilinear interpolation.
func (s *Session) resample(l *Layer, on Grid, w image.Rectangle, dst []float32) error {
	warp, err := s.warp(l.Grid, on, w)
	if err != nil {
		return lang.Errorf("cannot align %s: %w", l, err)
	}
	margin := int(max(warp.boxWidth, warp.boxHeight)/2) + 2
	window := enclose(warp.x, warp.y)
	if warp.step == 1 {
		window = warp.encloseCentres()
	}
	switch window = window.Inset(-margin).Intersect(l.Grid.Bounds().Inset(-2)); {
	case !window.Overlaps(l.Grid.Bounds()):
		vec.Fill(dst, noData)
		return nil
	case area(window) > maxSourcePixels && area(w) > 1 && (warp.step == 1 || max(w.Dx(), w.Dy()) > warp.step):
		return s.resampleHalves(l, on, w, dst)
	}
	source := patch{s.Borrow(area(window)), window}
	defer s.Return(source.values)
	if err := s.readOwn(l, window, source.values); err != nil {
		return err
	}

	if l.Grid.CRS == on.CRS && !l.Nearest && warp.boxWidth == 1 && warp.boxHeight == 1 {
		source.enlarge(s, warp.mesh, dst)
		return nil
	}
	xs, ys := make([]float64, w.Dx()), make([]float64, w.Dx())
	for y := range w.Dy() {
		meshRow(warp.mesh, warp.x, w.Min.Y+y, xs)
		meshRow(warp.mesh, warp.y, w.Min.Y+y, ys)
		switch row := dst[y*len(xs):][:len(xs)]; {
		case l.Nearest:
			for i := range row {
				row[i] = source.nearest(xs[i], ys[i])
			}
		case warp.boxWidth == 1 && warp.boxHeight == 1:
			source.bilinear(row, xs, ys)
		default:
			for i := range row {
				row[i] = source.boxMean(xs[i], ys[i], warp.boxWidth, warp.boxHeight)
			}
		}
	}
	return nil
}

// encloseCentres leaves out the last nodes, which with a node at each pixel lie
// beyond the window.
func (w *warp) encloseCentres() (window image.Rectangle) {
	width := w.nodes.Dx()
	for row := range w.nodes.Dy() - 1 {
		window = window.Union(enclose(w.x[row*width:][:width-1], w.y[row*width:]))
	}
	return window
}

func (s *Session) resampleHalves(l *Layer, on Grid, w image.Rectangle, dst []float32) error {
	first, second := w, w
	if w.Dx() > w.Dy() {
		first.Max.X = w.Min.X + w.Dx()/2
		second.Min.X = first.Max.X
	} else {
		first.Max.Y = w.Min.Y + w.Dy()/2
		second.Min.Y = first.Max.Y
	}
	for _, half := range []image.Rectangle{first, second} {
		values := make([]float32, area(half))
		if err := s.resample(l, on, half, values); err != nil {
			return err
		}
		copyWindow(dst, w, values, half, half)
	}
	return nil
}
