package terrain

import (
	"context"
	"image"
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

const (
	// daylightCells bounds the grid on which a scene's horizons are found.
	daylightCells = 1_300_000
	// shadowReach is how far outside a scene mountains are looked for, in metres.
	shadowReach = 10_000
	// clearTransmissivity shapes the beam over a clear day. Only ratios depend on it.
	clearTransmissivity = 0.75
)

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
	cells, err := shadeGrid(dem, g)
	if err != nil {
		return nil, err
	}
	r, err := newRelief(ctx, work, dem, cells, "")
	if err != nil {
		return nil, err
	}
	defer r.close() //nolint:errcheck // a grid this small has no scratch file
	shade, err := r.shade(ctx, work, day, azimuth)
	if err != nil {
		return nil, err
	}
	open := newOpenBeam(sunSteps(r.latitude[cells.Height/2], day, r.north, 1), meanOf(r.z))

	layers := raster.Together(g, 6, func(s *raster.Session, w image.Rectangle, dst [][]float32) error {
		ground, skyView, beam := surface{dst[0], dst[1], dst[2]}, dst[4], dst[5]
		if err := ground.read(s, dem, g, w); err != nil {
			return err
		}
		for i, l := range shade {
			if err := s.Read(l, g, w, dst[3+i]); err != nil {
				return err
			}
		}
		for i, east := range ground.east {
			north := ground.north[i]
			cosSlope := float32(1 / math.Sqrt(float64(1+east*east+north*north)))
			skyView[i] *= (1 + cosSlope) / 2
			beam[i] *= open.at(east*cosSlope, north*cosSlope)
		}
		return nil
	})
	return &Daylight{layers[0], layers[1], layers[2], layers[3], layers[4], layers[5]}, nil
}

// shadeGrid covers g and its surroundings, as far as the DEM does.
func shadeGrid(dem *raster.Layer, g raster.Grid) (raster.Grid, error) {
	s := raster.NewSession()
	defer s.Close()
	footprint, err := s.Footprint(g, dem.Grid)
	if err != nil {
		return raster.Grid{}, err
	}
	metres, _ := g.PixelMetres(g.Height / 2)
	inside := footprint.Intersect(g.Bounds())
	factor := math.Ceil(math.Sqrt(float64(inside.Dx()*inside.Dy()) / daylightCells))
	return g.Crop(footprint.Intersect(g.Bounds().Inset(-min(int(shadowReach/metres), 1000)))).Scaled(max(1, factor)), nil
}

// shade gives what other ground does to each cell: the horizon towards an
// azimuth, and the shares of sky and of the day's beam that it leaves to a slope.
func (r *relief) shade(ctx context.Context, work raster.Work, day int, azimuth float64) ([3]*raster.Layer, error) {
	g := r.grid
	stored := make([]uint8, len(r.z))
	if err := newSweep(r.z, g, azimuth+r.north).run(ctx, stored); err != nil {
		return [3]*raster.Layer{}, err
	}
	horizon, sky, beam := make([]float32, len(r.z)), make([]float32, len(r.z)), make([]float32, len(r.z))
	for i, v := range stored {
		horizon[i] = float32(v) * (horizonUnit / radian)
	}
	vec.Fill(sky, 1)
	vec.Fill(beam, 1)

	const rowsAtOnce = 16
	err := work.Each(ctx, "Casting shadows", (g.Height+rowsAtOnce-1)/rowsAtOnce, func(s *raster.Session) func(int) error {
		sums := newBeamSums(g.Width)
		return func(band int) error {
			rows := image.Rect(0, band*rowsAtOnce, g.Width, (band+1)*rowsAtOnce).Intersect(g.Bounds())
			return r.eachStrip(s, rows, func(p *strip, row, _ int) {
				sums.attenuate(p, clearTransmissivity)
				sums.sum(p, sunSteps(r.latitude[row], day, r.north, 1))
				for x, open := range sums.open {
					if open > 0 {
						beam[row*g.Width+x] = sums.direct[x] / open
					}
					if view := p.skyView[x]; view > 0 {
						sky[row*g.Width+x] = min(1, 2*view/(1+p.cosSlope[x]))
					}
				}
			})
		}
	})
	return [3]*raster.Layer{raster.InMemory(g, horizon), raster.InMemory(g, sky), raster.InMemory(g, beam)}, err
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
type openBeam [(2*openBeamSteps + 2) * (2*openBeamSteps + 2)]float32

const openBeamSteps = 64

func newOpenBeam(steps []sunStep, elevation float64) *openBeam {
	weights, level := make([]float64, len(steps)), 0.0
	for k, sun := range steps {
		weights[k] = sun.hours * math.Pow(clearTransmissivity, relativeAir(elevation)/sun.up)
		level += weights[k] * sun.up
	}
	table := new(openBeam)
	const side = 2*openBeamSteps + 2
	for i := range table {
		east, north := float64(i%side)/openBeamSteps-1, float64(i/side)/openBeamSteps-1
		up, sum := math.Sqrt(max(0, 1-east*east-north*north)), 0.0
		for k, sun := range steps {
			sum += weights[k] * max(0, up*sun.up-east*sun.east-north*sun.north)
		}
		table[i] = float32(sum / level)
	}
	return table
}

func (t *openBeam) at(east, north float32) float32 {
	const side = 2*openBeamSteps + 2
	if check := east + north; check != check {
		return check
	}
	x, y := (east+1)*openBeamSteps, (north+1)*openBeamSteps
	column, row := int(x), int(y)
	fx, fy, i := x-float32(column), y-float32(row), row*side+column
	lower, upper := t[i]+fx*(t[i+1]-t[i]), t[i+side]+fx*(t[i+side+1]-t[i+side])
	return lower + fy*(upper-lower)
}
