package energy

import (
	"context"
	"errors"
	"image"
	"math"
	"strings"
	"sync"

	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

const cellMetres = 5000

// cellEquations leave out the mask's test for fill, which would read every band.
var cellEquations = mustParse("cells", "cell_ndvi = where(cloud or shadow or snow or unlit or ndvi < 0, nan, ndvi)")

// cellSum is in fixed point, so that the order of adding does not matter.
type cellSum struct{ count, ts, ndvi int64 }

const fixedPoint = 1 << 16

// addCellMeans prepares SSEBop's smoothed means over the land. With a keeper,
// the bands that this reads are not decoded again for the maps.
func (s *sources) addCellMeans(ctx context.Context, work raster.Work, model *algebra.Model, keeper *raster.Keeper) error {
	program, err := model.With(cellEquations).Compile(s.env(), "ts_dem", "cell_ndvi")
	if err != nil {
		return err
	}
	for _, name := range program.Inputs() {
		if s.layers[name] == nil {
			return errors.New("ts_dem and ndvi cannot depend on their own cell means")
		}
		if keeper != nil && (strings.HasPrefix(name, "dn_") || name == "qa") {
			s.layers[name] = keeper.Keep(s.layers[name])
		}
	}
	metres, _ := s.grid.PixelMetres(0)
	side := max(1, int(math.Round(cellMetres/metres)))
	cells := s.grid.Scaled(float64(side))
	sums := make([]cellSum, cells.Width*cells.Height)
	var mutex sync.Mutex
	err = raster.Pass{Task: "Averaging cells", Grid: s.grid}.Run(ctx, work, func() func(*raster.Tile) {
		evaluator := raster.NewEvaluator(program, s.layers)
		return func(t *raster.Tile) {
			values, w := evaluator.Run(t, s.essential()), t.Window
			for _, cell := range raster.Tiles(image.Rectangle{w.Min.Div(side).Mul(side), w.Max}, side) {
				if values != nil {
					sum := sumOver(values[0], values[1], w, cell.Intersect(w))
					mutex.Lock()
					total := &sums[cell.Min.Y/side*cells.Width+cell.Min.X/side]
					*total = cellSum{total.count + sum.count, total.ts + sum.ts, total.ndvi + sum.ndvi}
					mutex.Unlock()
				}
			}
		}
	})
	if err != nil {
		return err
	}
	ts, ndvi := smoothMeans(sums, cells.Width, side*side)
	if raster.Empty(ts) {
		return errors.New("the scene has no clear land: choose another date")
	}
	s.layers["ts_cell"], s.layers["ndvi_cell"] = raster.InMemory(cells, ts), raster.InMemory(cells, ndvi)
	return nil
}

func sumOver(ts, ndvi []float32, window, part image.Rectangle) (sum cellSum) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		from := (y-window.Min.Y)*window.Dx() + part.Min.X - window.Min.X
		for i, t := range ts[from:][:part.Dx()] {
			if n := ndvi[from+i]; t+n == t+n {
				sum = cellSum{sum.count + 1, sum.ts + int64(t*fixedPoint), sum.ndvi + int64(n*fixedPoint)}
			}
		}
	}
	return sum
}

// smoothMeans weighs each cell's neighbours by a bell curve and by their land.
// Where that finds under a quarter of a cell's pixels, the curve is widened.
func smoothMeans(sums []cellSum, width, cellPixels int) (ts, ndvi []float32) {
	height := len(sums) / width
	ts, ndvi = make([]float32, len(sums)), make([]float32, len(sums))
	for i := range sums {
		for reach := 1; ; reach *= 2 {
			var count, sumTs, sumNDVI float64
			centre := image.Pt(i%width, i/width)
			around := image.Rectangle{centre, centre.Add(image.Pt(1, 1))}.Inset(-reach).Intersect(image.Rect(0, 0, width, height))
			for k := range around.Dx() * around.Dy() {
				p := around.Min.Add(image.Pt(k%around.Dx(), k/around.Dx()))
				d, sum := p.Sub(centre), sums[p.Y*width+p.X]
				weight := math.Exp2(-float64(d.X*d.X+d.Y*d.Y) / float64(reach*reach))
				count, sumTs, sumNDVI = count+weight*float64(sum.count), sumTs+weight*float64(sum.ts), sumNDVI+weight*float64(sum.ndvi)
			}
			if count >= float64(cellPixels)/4 || reach >= max(width, height) {
				ts[i], ndvi[i] = float32(sumTs/count/fixedPoint), float32(sumNDVI/count/fixedPoint)
				break
			}
		}
	}
	return ts, ndvi
}
