package terrain

import (
	"context"
	"image"
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

// clearTransmissivity shapes the beam over a clear day. Only ratios depend on it.
const clearTransmissivity = 0.75

// Daylight is how the terrain meets the sun on one day. Its layers are best read together.
type Daylight struct {
	Elevation   *raster.Layer
	East, North *raster.Layer // rise over run towards each
	Horizon     *raster.Layer // its elevation towards the sun's azimuth
	SkyView     *raster.Layer // 1 on open level ground
	Beam        *raster.Layer // the day's beam, over that on open level ground
}

// NewDaylight prepares the light of a day of the year on grid g, with the sun's
// azimuth at one instant. Each pixel has its own slope. Shade from other ground
// is found on cells of several pixels if g has more than 1.3 million.
func NewDaylight(ctx context.Context, work raster.Work, dem *raster.Layer, g raster.Grid, day int, azimuth float64) (*Daylight, error) {
	return (*Store)(nil).Daylight(ctx, work, nil, dem, g, day, azimuth)
}

func (r *ground) daylight(ctx context.Context, work raster.Work, g raster.Grid, day int, azimuth float64) (*Daylight, error) {
	horizon, beam, err := r.shade(ctx, work, day, azimuth)
	if err != nil {
		return nil, err
	}
	open := newOpenBeam(sunSpans(r.latitude[r.grid.Height/2], day, r.north, 1), meanOf(r.z))
	elevation, shade := r.elevation, []*raster.Layer{horizon, r.sky, beam} // the horizons are not needed after this

	layers := raster.Together(g, 6, func(s *raster.Session, w image.Rectangle, dst [][]float32) error {
		slopes := surface{z: dst[0], east: dst[1], north: dst[2]}
		if err := slopes.read(s, elevation, g, w); err != nil {
			return err
		}
		for i, l := range shade {
			if err := s.Read(l, g, w, dst[3+i]); err != nil {
				return err
			}
		}
		scratch := s.Borrow(3 * w.Dx())
		defer s.Return(scratch)
		for from, n := 0, w.Dx(); from < len(slopes.z); from += n {
			open.tilt(dst[4][from:][:n], dst[5][from:][:n], slopes.east[from:], slopes.north[from:], scratch)
		}
		return nil
	})
	return &Daylight{Elevation: layers[0], East: layers[1], North: layers[2], Horizon: layers[3], SkyView: layers[4], Beam: layers[5]}, nil
}

// shade gives what other ground does to each cell: the horizon towards an
// azimuth, and the share of the day's beam that it leaves to a slope.
func (r *relief) shade(ctx context.Context, work raster.Work, day int, azimuth float64) (horizon, beam *raster.Layer, err error) {
	stored, degrees := make([]uint8, len(r.z)), make([]float32, len(r.z))
	if err := newSweep(r.z, r.grid, azimuth+r.north).run(ctx, stored); err != nil {
		return nil, nil, err
	}
	vec.Widen(degrees, stored, horizonUnit/radian)
	beam, err = r.mapShare(ctx, work, "Casting shadows", func(p *strip, row int, dst []float32) {
		p.attenuate(clearTransmissivity)
		p.sumBeam(sunSpans(r.latitude[row], day, r.north, 1))
		for x, open := range p.beam.Open {
			if open > 0 {
				dst[x] = p.beam.Direct[x] / open
			}
		}
	})
	return raster.InMemory(r.grid, degrees), beam, err
}

func meanOf(values []float32) float64 {
	var sum, count float64
	for _, v := range values {
		if v == v {
			sum, count = sum+float64(v), count+1
		}
	}
	return sum / count
}

// openBeam tabulates the day's beam on an unshaded slope, over that on level
// ground, by the two horizontal parts of the slope's downward normal.
type openBeam [openBeamSide * openBeamSide]float32

const (
	openBeamSteps = 64 // in a unit
	openBeamSide  = 2*openBeamSteps + 2
)

func newOpenBeam(spans []vec.Spans, elevation float64) *openBeam {
	weights, level := make([]float64, len(spans)), 0.0
	for k, s := range spans {
		weights[k] = math.Exp(float64(s.LogHours)) * math.Pow(clearTransmissivity, relativeAir(elevation)/float64(s.Up))
		level += 2 * weights[k] * float64(s.Up)
	}
	table := new(openBeam)
	for i := range table {
		east, north := float32(i%openBeamSide)/openBeamSteps-1, float32(i/openBeamSide)/openBeamSteps-1
		up, sum := float32(math.Sqrt(max(0, float64(1-east*east-north*north)))), 0.0
		for k, s := range spans {
			for _, sun := range s.Suns {
				sum += weights[k] * float64(max(0, up*s.Up+east*sun.West+north*sun.South))
			}
		}
		table[i] = float32(sum / level)
	}
	return table
}

var half, stepsInUnit = vec.Const(0.5), vec.Const(openBeamSteps)

// tilt multiplies the shares that other ground leaves by what each pixel's own
// slope does to its sky and its beam. scratch is three times as long.
func (t *openBeam) tilt(sky, beam, east, north, scratch []float32) {
	n := len(sky)
	cos, x, y := scratch[:n], scratch[n:2*n], scratch[2*n:3*n]
	cosines(cos, east, north)
	vec.MulAdd.Apply(x, cos, half, half)
	vec.Mul.Apply(sky, sky, x, nil)

	vec.Mul.Apply(cos, cos, stepsInUnit, nil)
	vec.MulAdd.Apply(x, east, cos, stepsInUnit)
	vec.MulAdd.Apply(y, north, cos, stepsInUnit)
	vec.Interpolate(x, x, y, t[:], openBeamSide)
	vec.Mul.Apply(beam, beam, x, nil)
}
