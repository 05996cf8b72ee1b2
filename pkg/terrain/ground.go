package terrain

import (
	"context"
	"image"
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

const (
	// groundCells bounds the cells of a scene on which horizons are found.
	groundCells = 1_300_000
	// shadowReach is how far outside a scene mountains are looked for, in metres.
	shadowReach = 10_000
	// cellsInBlock rounds a large scene's extent, which moves by a few kilometres from date to date.
	cellsInBlock = 128
)

// An extent is where a scene's terrain is worked out. It is laid on the map's
// coordinates and not on the scene's corner, so that dates have it in common.
type extent struct {
	pixels raster.Grid // on the scene's lattice
	cells  raster.Grid
}

// extentOf covers g and its surroundings, as far as the DEM does.
func extentOf(dem *raster.Layer, g raster.Grid) (extent, error) {
	s := raster.NewSession()
	defer s.Close()
	footprint, err := s.Footprint(g, dem.Grid)
	if err != nil {
		return extent{}, err
	}
	inside := footprint.Intersect(g.Bounds())
	factor := max(1, int(math.Ceil(math.Sqrt(float64(inside.Dx()*inside.Dy())/groundCells))))
	metres, _ := g.PixelMetres(g.Height / 2)
	around := g.Bounds().Inset(-min(int(shadowReach/metres), 1000))
	if factor > 1 {
		around, footprint = roundOut(g, around, factor*cellsInBlock), roundOut(g, footprint, factor)
	}
	window := footprint.Intersect(around)
	return extent{pixels: g.Crop(window.Inset(-2)), cells: g.Crop(window).Scaled(float64(factor))}, nil
}

// roundOut grows a window of g to multiples of step, in pixels from the origin of the coordinates.
func roundOut(g raster.Grid, w image.Rectangle, step int) image.Rectangle {
	corner := image.Pt(int(math.Floor(g.Left/g.DX+1e-6)), int(math.Floor(-g.Top/g.DY+1e-6)))
	block := image.Rect(0, 0, step, step)
	return image.Rectangle{Min: w.Min.Sub(w.Min.Add(corner).Mod(block)), Max: w.Max.Add(w.Max.Add(corner).Mul(-1).Mod(block))}
}

// ground is the part of a scene's terrain that does not depend on the date.
type ground struct {
	*relief               // of the cells
	sky     *raster.Layer // the share that other ground leaves to a slope
	// elevation has the scene's pixels.
	elevation *raster.Layer
}

func newGround(ctx context.Context, work raster.Work, dem *raster.Layer, e extent) (*ground, error) {
	r, err := newRelief(ctx, work, dem, e.cells, "", false)
	if err != nil {
		return nil, err
	}
	sky, err := r.mapShare(ctx, work, "Measuring the sky", func(p *strip, _ int, dst []float32) {
		p.findSkyView()
		for x, view := range p.skyView {
			if view > 0 {
				dst[x] = min(1, 2*view/(1+p.cosSlope[x]))
			}
		}
	})
	elevation := raster.Derived(e.pixels, func(s *raster.Session, w image.Rectangle, dst []float32) error {
		return s.Read(dem, e.pixels, w, dst)
	})
	return &ground{relief: r, sky: sky, elevation: elevation}, err
}

// mapShare is a layer that is 1 but for what set changes, row by row.
func (r *relief) mapShare(ctx context.Context, work raster.Work, task string, set func(p *strip, row int, dst []float32)) (*raster.Layer, error) {
	const rowsAtOnce = 16
	g, shares := r.grid, make([]float32, len(r.z))
	vec.Fill(shares, 1)
	err := work.Each(ctx, task, (g.Height+rowsAtOnce-1)/rowsAtOnce, func(s *raster.Session) func(int) error {
		p := newStrip(g.Width)
		return func(band int) error {
			rows := image.Rect(0, band*rowsAtOnce, g.Width, (band+1)*rowsAtOnce).Intersect(g.Bounds())
			return r.eachStrip(s, rows, p, func(row, _ int) { set(p, row, shares[row*g.Width:][:g.Width]) })
		}
	})
	return raster.InMemory(g, shares), err
}
