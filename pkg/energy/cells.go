package energy

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

const cellMetres = 5000

// cellSources name what a pixel adds to its cell. They leave out the mask's test for fill, which would read every band.
var cellSources = []string{"cell_ts", "cell_ndvi", "cell_water"}

// plainCells serve a model that does not define them, as those stored by release 1.0.0.
var plainCells = mustParse("cells", `
cell_ts = ts_dem
cell_ndvi = where(cloud or shadow or snow or unlit or ndvi < 0, nan, ndvi)
cell_water = 0
`)

func compileCells(model *algebra.Model, env algebra.Env) (*algebra.Program, error) {
	outputs := slices.Clone(cellSources)
	for _, name := range model.Names() {
		if suffix, ok := strings.CutPrefix(name, "cell_water_"); ok { // a member's
			outputs = []string{"cell_ts_" + suffix, "cell_ndvi_" + suffix, name}
		}
	}
	return plainCells.With(model).Compile(env, outputs...)
}

// cellSum is in fixed point, so that the order of adding does not matter.
type cellSum struct{ count, ts, ndvi, water, waterTs int64 }

func (s *cellSum) add(other cellSum) {
	s.count += other.count
	s.ts += other.ts
	s.ndvi += other.ndvi
	s.water += other.water
	s.waterTs += other.waterTs
}

const fixedPoint = 1 << 16

// addCellMeans prepares SSEBop's smoothed means over the land.
func (s *sources) addCellMeans(ctx context.Context, work raster.Work, model *algebra.Model) error {
	program, err := compileCells(model, s.env())
	if err != nil {
		return err
	}
	for _, name := range program.Inputs() {
		if s.layers[name] == nil {
			return errors.New("ts_dem and ndvi cannot depend on their own cell means")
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
					sum := sumOver(values[0], values[1], values[2], w, cell.Intersect(w))
					mutex.Lock()
					sums[cell.Min.Y/side*cells.Width+cell.Min.X/side].add(sum)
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

func sumOver(ts, ndvi, water []float32, window, part image.Rectangle) (sum cellSum) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		from := (y-window.Min.Y)*window.Dx() + part.Min.X - window.Min.X
		for i, t := range ts[from:][:part.Dx()] {
			if n := ndvi[from+i]; t+n == t+n {
				sum.add(cellSum{count: 1, ts: int64(t * fixedPoint), ndvi: int64(n * fixedPoint)})
			} else if water[from+i] == 1 && t == t {
				sum.add(cellSum{water: 1, waterTs: int64(t * fixedPoint)})
			}
		}
	}
	return sum
}

// smoothMeans weighs each cell's neighbours by a bell curve and by their land.
// Where that finds under a quarter of a cell's pixels, the curve is widened.
// Cells with water follow Senay et al. (2023).
func smoothMeans(sums []cellSum, width, cellPixels int) (ts, ndvi []float32) {
	height := len(sums) / width
	ts, ndvi = make([]float32, len(sums)), make([]float32, len(sums))
	for i, own := range sums {
		const denseGreen, widest = 0.9, 50_000 / cellMetres
		reach := 1
		if own.water > own.count {
			ts[i], ndvi[i] = float32(float64(own.ts+own.waterTs)/float64(own.count+own.water)/fixedPoint), denseGreen
			continue
		} else if 10*own.water > own.count+own.water {
			reach = widest
		}
		for ; ; reach *= 2 {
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
