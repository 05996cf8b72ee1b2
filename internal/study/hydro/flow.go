// Package hydro finds the land that drains to a point, its streams, and its measures.
package hydro

import (
	"context"
	"image"
	"math"
	"math/bits"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

// MostCells bounds memory, at about 15 bytes a cell.
const MostCells = 200_000_000

// A cell's direction is the neighbour that it drains to, or one of these.
const (
	unvisited = 8 + iota
	rim       // it drains off the DEM
	outside
)

var neighbours = [8]image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}

// Flow is where each cell of a DEM drains.
type Flow struct {
	// Grid is the DEM's with a border of one cell, which lies outside.
	Grid      raster.Grid
	z         []float32
	direction []uint8
	order     []int32   // each cell comes after the one that it drains to
	area      []float32 // km² upstream, its own included
	offsets   [8]int32
	// Of each row, in metres:
	widths, heights []float64
}

// NewFlow floods a DEM from its rim upwards, always from the lowest cell reached
// (Barnes et al. 2014). Heights are not changed, so a hollow drains by its lowest pass.
func NewFlow(ctx context.Context, dem *raster.Layer) (*Flow, error) {
	g := dem.Grid.Crop(dem.Grid.Bounds().Inset(-1))
	if g.Width*g.Height > MostCells {
		return nil, lang.Errorf("%s has more than the limit of %d million cells: clip it, or make it coarser", dem, MostCells/1_000_000)
	}
	f := &Flow{Grid: g, z: cellsOf[float32](g.Width * g.Height)}
	vec.Fill(f.z, float32(math.NaN()))
	err := raster.Pass{Grid: dem.Grid}.Run(ctx, raster.Work{}, func() func(*raster.Tile) {
		return func(t *raster.Tile) {
			values, w := t.Read(dem), t.Window.Add(image.Pt(1, 1))
			for y := range w.Dy() {
				copy(f.z[(w.Min.Y+y)*g.Width+w.Min.X:], values[y*w.Dx():][:w.Dx()])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	for k, n := range neighbours {
		f.offsets[k] = int32(n.Y*g.Width + n.X)
	}
	for row := range g.Height {
		width, height := g.PixelMetres(row)
		f.widths, f.heights = append(f.widths, width), append(f.heights, height)
	}
	if err := f.flood(ctx); err != nil {
		return nil, err
	}
	debug.FreeOSMemory() // the queue's
	f.area = cellsOf[float32](len(f.z))
	for row := range g.Height {
		vec.Fill(f.area[row*g.Width:][:g.Width], float32(f.widths[row]*f.heights[row]/1e6))
	}
	for _, c := range slices.Backward(f.order) {
		if d := f.direction[c]; d < unvisited {
			f.area[c+f.offsets[d]] += f.area[c]
		}
	}
	return f, nil
}

func (f *Flow) flood(ctx context.Context) error {
	f.direction, f.order = cellsOf[uint8](len(f.z)), cellsOf[int32](len(f.z))[:0]
	for c := range f.direction {
		f.direction[c] = unvisited
	}
	var q queue
	for _, c := range f.findRim() {
		q.push(f.z[c], len(f.order))
		f.order = append(f.order, c)
	}
	opposite := [8]uint8{2, 3, 0, 1, 6, 7, 4, 5}
	for n := 0; q.size > 0; n++ {
		if n%(1<<20) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if n%fetchAhead == 0 {
			f.fetch(q.soon(fetchAhead))
		}
		c := f.order[q.pop()]
		for waiting := f.unvisitedAround(c); waiting != 0; waiting &= waiting - 1 {
			k := bits.TrailingZeros(waiting)
			next := c + f.offsets[k]
			if z := f.z[next]; z != z { // a void within the land
				f.z[next] = f.z[c]
			}
			f.direction[next] = opposite[k]
			q.push(f.z[next], len(f.order))
			f.order = append(f.order, next)
		}
	}
	return nil
}

// unvisitedAround has a bit for each such neighbour. It does not branch, as they cannot be foreseen.
func (f *Flow) unvisitedAround(c int32) (found uint) {
	for k, offset := range &f.offsets {
		var bit uint
		if f.direction[c+offset] == unvisited {
			bit = 1
		}
		found |= bit << k
	}
	return found
}

const fetchAhead = 32 // cells

// fetch brings cells' neighbours into the cache. Asked for together, they arrive together.
func (f *Flow) fetch(entries []uint64) {
	var sum uint32
	width := int32(f.Grid.Width)
	for _, entry := range entries {
		c := f.order[uint32(entry)]
		sum += uint32(f.direction[c-width]) + uint32(f.direction[c]) + uint32(f.direction[c+width])
		sum += math.Float32bits(f.z[c-width]) + math.Float32bits(f.z[c]) + math.Float32bits(f.z[c+width])
	}
	runtime.KeepAlive(sum)
}

// findRim marks the nodata that joins the border as outside, and lists the cells beside it.
func (f *Flow) findRim() (cells []int32) {
	f.direction[0] = outside
	for wave := []int32{0}; len(wave) > 0; {
		var next []int32
		for _, c := range wave {
			for _, offset := range f.offsets {
				n := c + offset
				if n < 0 || int(n) >= len(f.z) || f.direction[n] != unvisited {
					continue
				}
				if z := f.z[n]; z != z {
					f.direction[n], next = outside, append(next, n)
				} else {
					f.direction[n], cells = rim, append(cells, n)
				}
			}
		}
		wave = next
	}
	return cells
}

func (f *Flow) point(c int32) image.Point { return image.Pt(int(c)%f.Grid.Width, int(c)/f.Grid.Width) }

func (f *Flow) below(c int32) int32 { return c + f.offsets[f.direction[c]] }

// step is the metres from a cell to the one below it.
func (f *Flow) step(c int32) float64 {
	row, n := int(c)/f.Grid.Width, neighbours[f.direction[c]]
	east, south := float64(n.X)*f.widths[row], float64(n.Y)*f.heights[row]
	return math.Sqrt(east*east + south*south)
}
