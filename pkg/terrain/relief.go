package terrain

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"
	"os"
	"runtime"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/pages"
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

func newRelief(ctx context.Context, work raster.Work, dem *raster.Layer, g raster.Grid, scratchDir string, maySpill bool) (*relief, error) {
	if g.Width*g.Height > maxReliefPixels {
		return nil, lang.Errorf("%d × %d pixels pass the limit of %d million for horizons: give --basin or a coarser --res", g.Width, g.Height, maxReliefPixels/1_000_000)
	}
	r := &relief{grid: g, z: make([]float32, g.Width*g.Height)}
	r.dem = raster.InMemory(g, r.z)
	if err := r.orient(); err != nil {
		return nil, lang.Errorf("%s: %w", dem, err)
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
		return nil, lang.Errorf("%s has no elevations over the area wanted", dem)
	}
	if maySpill && directions*len(r.z) > spillFrom {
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
	var all []uint8
	if r.spill == nil {
		all = pages.Huge[uint8](directions * len(r.z))
	}
	return work.Each(ctx, "Finding horizons", directions, func(*raster.Session) func(int) error {
		var horizons []uint8
		return func(d int) error {
			if r.spill == nil {
				horizons = all[d*len(r.z):][:len(r.z)]
			} else if horizons == nil {
				horizons = pages.Huge[uint8](len(r.z))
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
