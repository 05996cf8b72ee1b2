package terrain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"runtime"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

const (
	directions  = 32
	horizonUnit = math.Pi / 2 / 255 // radians in a step of a stored horizon

	// maxReliefPixels bounds the elevations held in memory, at 4 bytes each.
	maxReliefPixels = 400_000_000
	// sweepMemory bounds the horizons being found at once, at a byte a pixel.
	sweepMemory = 400 << 20
)

// spillFrom is the size from which horizons go to a scratch file.
var spillFrom = 256 << 20

// relief is a DEM in memory, with its horizons.
type relief struct {
	grid     raster.Grid
	z        []float32
	dem      *raster.Layer // of z
	latitude []float64     // of each row's middle
	north    float64       // azimuth of true north on the grid, at its centre

	horizons [directions][]uint8
	spill    *os.File // holds them instead, row by row and direction by direction
}

func newRelief(ctx context.Context, work raster.Work, dem *raster.Layer, g raster.Grid, scratchDir string) (*relief, error) {
	if g.Width*g.Height > maxReliefPixels {
		return nil, fmt.Errorf("%d × %d pixels pass the limit of %d million for horizons: give --basin or a coarser --res", g.Width, g.Height, maxReliefPixels/1_000_000)
	}
	r := &relief{grid: g, z: make([]float32, g.Width*g.Height)}
	r.dem = raster.InMemory(g, r.z)
	if err := r.orient(); err != nil {
		return nil, fmt.Errorf("%s: %w", dem, err)
	}
	err := raster.Pass{Task: "Reading elevations", Grid: g}.Run(ctx, work, func() func(*raster.Tile) {
		return func(t *raster.Tile) {
			values, w := t.Read(dem), t.Window
			for y := range w.Dy() {
				copy(r.z[(w.Min.Y+y)*g.Width+w.Min.X:], values[y*w.Dx():][:w.Dx()])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	if raster.Empty(r.z) {
		return nil, fmt.Errorf("%s has no elevations over the area wanted", dem)
	}
	if directions*len(r.z) > spillFrom {
		if r.spill, err = os.CreateTemp(scratchDir, ".horizons-"); err != nil {
			return nil, err
		}
	}
	if err := r.findHorizons(ctx, work); err != nil {
		return nil, errors.Join(err, r.close())
	}
	return r, nil
}

func (r *relief) orient() error {
	s := raster.NewSession()
	defer s.Close()
	g, middle := r.grid, image.Pt(r.grid.Width/2, r.grid.Height/2)
	for row := range g.Height {
		p, err := s.LonLat(g, image.Pt(middle.X, row))
		if err != nil {
			return err
		}
		r.latitude = append(r.latitude, p.Y)
	}
	p, _ := s.LonLat(g, middle)
	further, err := s.Project(raster.Point{X: p.X, Y: p.Y + 1e-3}, raster.LonLat, g.CRS)
	r.north = math.Atan2(further.X-g.Centre(middle).X, further.Y-g.Centre(middle).Y) / radian
	return err
}

func (r *relief) findHorizons(ctx context.Context, work raster.Work) error {
	if most := max(1, sweepMemory/len(r.z)); most < directions {
		work.Workers = min(most, cmp.Or(work.Workers, runtime.NumCPU()))
	}
	return work.Each(ctx, "Finding horizons", directions, func(*raster.Session) func(int) error {
		var horizons []uint8
		return func(d int) error {
			if horizons == nil || r.spill == nil {
				horizons = make([]uint8, len(r.z))
			}
			if err := newSweep(r.z, r.grid, 360*float64(d)/directions).run(ctx, horizons); err != nil {
				return err
			}
			if r.spill == nil {
				r.horizons[d] = horizons
				return nil
			}
			for row := range r.grid.Height {
				if _, err := r.spill.WriteAt(horizons[row*r.grid.Width:][:r.grid.Width], int64((row*directions+d)*r.grid.Width)); err != nil {
					return err
				}
			}
			return nil
		}
	})
}

func (r *relief) close() error {
	if r.spill == nil {
		return nil
	}
	return errors.Join(r.spill.Close(), os.Remove(r.spill.Name()))
}

// A strip is part of a row of ground, with what the sun's sums need of it.
type strip struct {
	surface
	cosSlope []float32
	skyView  []float32
	horizons [directions][]float32 // radians above the horizontal
	scratch  [5][]float32
	stored   []uint8
}

func newStrip(width int) *strip {
	buffer := func() []float32 { return make([]float32, width) }
	p := &strip{cosSlope: buffer(), skyView: buffer(), stored: make([]uint8, width)}
	for d := range p.horizons {
		p.horizons[d] = buffer()
	}
	for i := range p.scratch {
		p.scratch[i] = buffer()
	}
	return p
}

// eachStrip calls visit for each row of a window of the relief's grid, with the
// offset of the row's first pixel in the window.
func (r *relief) eachStrip(s *raster.Session, w image.Rectangle, visit func(p *strip, row, offset int)) error {
	n, width := w.Dx()*w.Dy(), w.Dx()
	whole := surface{s.Borrow(n), s.Borrow(n), s.Borrow(n)}
	defer func() { s.Return(whole.z); s.Return(whole.east); s.Return(whole.north) }()
	if err := whole.read(s, r.dem, r.grid, w); err != nil {
		return err
	}
	p := newStrip(width)
	for row, offset := w.Min.Y, 0; row < w.Max.Y; row, offset = row+1, offset+width {
		p.surface = surface{whole.z[offset:][:width], whole.east[offset:][:width], whole.north[offset:][:width]}
		for d, angles := range p.horizons {
			stored := p.stored
			if r.spill == nil {
				stored = r.horizons[d][row*r.grid.Width+w.Min.X:]
			} else if _, err := r.spill.ReadAt(stored, int64((row*directions+d)*r.grid.Width+w.Min.X)); err != nil {
				return err
			}
			for x := range angles {
				angles[x] = float32(stored[x]) * horizonUnit
			}
		}
		p.findSkyView()
		visit(p, row, offset)
	}
	return nil
}

var zero, one = vec.Const(0), vec.Const(1)

// findSkyView integrates a uniform sky over the slope, above the higher of the
// horizon and the slope's own plane (Dozier and Frew 1990).
func (p *strip) findSkyView() {
	for x, e := range p.east {
		p.cosSlope[x] = float32(1 / math.Sqrt(float64(1+e*e+p.north[x]*p.north[x])))
	}
	rise, limit, sin, cos := p.scratch[0], p.scratch[1], p.scratch[2], p.scratch[3]
	clear(p.skyView)
	for d, towards := range compass {
		vec.Mul.Apply(rise, p.east, towards.east, nil)
		vec.MulAdd.Apply(rise, p.north, towards.north, rise)
		vec.Atan.Apply(limit, rise, nil, nil)
		vec.Max.Apply(limit, limit, p.horizons[d], nil)
		vec.Sin.Apply(sin, limit, nil, nil)
		vec.Cos.Apply(cos, limit, nil, nil)
		for x := range p.skyView {
			p.skyView[x] += 1 - sin[x]*sin[x] - rise[x]*(math.Pi/2-limit[x]-sin[x]*cos[x])
		}
	}
	for x := range p.skyView {
		p.skyView[x] *= p.cosSlope[x] / directions
	}
}

var compass = func() (c [directions]struct{ east, north []float32 }) {
	for d := range c {
		sin, cos := math.Sincos(2 * math.Pi * float64(d) / directions)
		c[d].east, c[d].north = vec.Const(float32(sin)), vec.Const(float32(cos))
	}
	return c
}()
