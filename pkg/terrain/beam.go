package terrain

import (
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/meteo"
)

// stepsPerDay divides the time from sunrise to sunset.
const stepsPerDay = 24

// sunSpans follows the sun over a day. north is true north's azimuth on the
// grid, and weight multiplies the durations.
func sunSpans(latitude float64, day int, north, weight float64) []vec.Spans {
	path := meteo.NewSunPath(latitude, day)
	span := 2 * path.Sunset() / stepsPerDay
	elevation := func(step float64) float64 {
		_, _, up := path.Direction(span * step)
		return math.Asin(up)
	}
	spans := make([]vec.Spans, 0, stepsPerDay/2)
	for i := 0.0; i < stepsPerDay/2 && span > 0; i++ {
		east, towardsNorth, up := path.Direction(span * (i + 0.5))
		climb := max(1e-3, elevation(i)-elevation(i+1)) // radians that the span covers
		s := vec.Spans{Up: float32(up), LogHours: float32(math.Log(weight * span / 15))}
		for k, side := range [...]float64{-1, 1} {
			azimuth := math.Atan2(side*east, towardsNorth) + north*radian
			sector, onward := math.Modf((azimuth/(2*math.Pi) + 2) * directions)
			sin, cos := math.Sincos(azimuth)
			level := math.Hypot(east, towardsNorth)
			s.Suns[k] = vec.Sun{
				West: float32(-level * sin), South: float32(-level * cos),
				Before: int(sector) % directions, After: int(sector+1) % directions,
				Unshaded:  float32(0.5 + max(math.Asin(up)/climb, 0.5)),
				PerBefore: float32((onward - 1) / climb), PerAfter: float32(-onward / climb),
			}
		}
		spans = append(spans, s)
	}
	return spans
}

// The logarithm of the air's depth is a parabola in metres of elevation (Fu and Rich 2000).
const airPerMetre, airPerSquareMetre = -0.000118, -1.638e-9

// relativeAir is the depth of air over an elevation, as a share of that at sea level.
func relativeAir(z float64) float64 { return math.Exp(z * (airPerMetre + airPerSquareMetre*z)) }

// attenuate sets the strip's optical depth, for a transmissivity at the zenith at sea level.
func (p *strip) attenuate(transmissivity float64) {
	depth := p.beam.Depth
	vec.MulAdd.Apply(depth, p.z, vec.Const(airPerSquareMetre), vec.Const(airPerMetre))
	vec.Mul.Apply(depth, depth, p.z, nil)
	vec.Exp.Apply(depth, depth, nil, nil)
	vec.Mul.Apply(depth, depth, vec.Const(float32(math.Log(transmissivity))), nil)
}

// sumBeam counts the part of each span that the sun spends above the horizon, so
// that shadows do not show the steps. Its results are for a unit of the slope's area.
func (p *strip) sumBeam(spans []vec.Spans) {
	p.beam.Sum(spans, p.east, p.north, p.horizons[:])
	vec.Mul.Apply(p.beam.Open, p.beam.Open, p.cosSlope, nil)
	vec.Mul.Apply(p.beam.Direct, p.beam.Direct, p.cosSlope, nil)
}
