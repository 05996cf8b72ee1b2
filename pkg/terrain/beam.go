package terrain

import (
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/meteo"
)

// stepsPerDay divides the time from sunrise to sunset.
const stepsPerDay = 24

// A sunStep is the sun at the middle of a span of time.
type sunStep struct {
	vec.Sun
	direction int // the horizon direction before the sun's azimuth
}

// sunSteps follows the sun over a day. north is true north's azimuth on the
// grid, and weight multiplies the durations.
func sunSteps(latitude float64, day int, north, weight float64) []sunStep {
	path := meteo.NewSunPath(latitude, day)
	span := 2 * path.Sunset() / stepsPerDay
	elevation := func(step float64) float64 {
		_, _, up := path.Direction(span * (step - stepsPerDay/2))
		return math.Asin(up)
	}
	steps := make([]sunStep, 0, stepsPerDay)
	for i := 0.0; i < stepsPerDay && span > 0; i++ {
		east, towardsNorth, up := path.Direction(span * (i + 0.5 - stepsPerDay/2))
		azimuth := math.Atan2(east, towardsNorth) + north*radian
		sector := math.Mod(azimuth/(2*math.Pi)+2, 1) * directions
		sin, cos := math.Sincos(azimuth)
		level := math.Hypot(east, towardsNorth)
		onward := sector - math.Floor(sector)
		climb := max(1e-3, math.Abs(elevation(i+1)-elevation(i))) // radians that the span covers
		steps = append(steps, sunStep{direction: int(sector) % directions, Sun: vec.Sun{
			West: float32(-level * sin), South: float32(-level * cos), Up: float32(up),
			LogHours:  float32(math.Log(weight * span / 15)),
			Unshaded:  float32(0.5 + max(math.Asin(up)/climb, 0.5)),
			PerBefore: float32((onward - 1) / climb), PerAfter: float32(-onward / climb),
		}})
	}
	return steps
}

// The logarithm of the air's depth is a parabola in metres of elevation (Fu and Rich 2000).
const airPerMetre, airPerSquareMetre = -0.000118, -1.638e-9

// relativeAir is the depth of air over an elevation, as a share of that at sea level.
func relativeAir(z float64) float64 { return math.Exp(z * (airPerMetre + airPerSquareMetre*z)) }

// beamSums adds up the beam over a day.
type beamSums struct {
	vec.Beam
	depth []float32
}

func newBeamSums(width int) *beamSums {
	buffer := func() []float32 { return make([]float32, width) }
	return &beamSums{Beam: vec.Beam{Normal: buffer(), Level: buffer(), Open: buffer(), Direct: buffer()}, depth: buffer()}
}

// attenuate sets the strip's optical depth, for a transmissivity at the zenith at sea level.
func (b *beamSums) attenuate(p *strip, transmissivity float64) {
	vec.MulAdd.Apply(b.depth, p.z, vec.Const(airPerSquareMetre), vec.Const(airPerMetre))
	vec.Mul.Apply(b.depth, b.depth, p.z, nil)
	vec.Exp.Apply(b.depth, b.depth, nil, nil)
	vec.Mul.Apply(b.depth, b.depth, vec.Const(float32(math.Log(transmissivity))), nil)
}

// sum counts the part of each step that the sun spends above the horizon, so
// that shadows do not show the steps. Its results are for a unit of the slope's area.
func (b *beamSums) sum(p *strip, steps []sunStep) {
	for _, total := range [][]float32{b.Normal, b.Level, b.Open, b.Direct} {
		clear(total)
	}
	for i := range steps {
		sun := &steps[i]
		b.Add(&sun.Sun, b.depth, p.east, p.north, p.horizons[sun.direction], p.horizons[(sun.direction+1)%directions])
	}
	vec.Mul.Apply(b.Open, b.Open, p.cosSlope, nil)
	vec.Mul.Apply(b.Direct, b.Direct, p.cosSlope, nil)
}
