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
	east, north, up float64
	hours           float64
	direction       int     // the horizon direction before the sun's azimuth
	onward          float64 // how far it is towards the next
	elevation       float64 // radians
	climb           float64 // radians of elevation that the span covers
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
		steps = append(steps, sunStep{
			east: level * sin, north: level * cos, up: up, hours: weight * span / 15,
			direction: int(sector) % directions, onward: sector - math.Floor(sector),
			elevation: math.Asin(up), climb: max(1e-3, math.Abs(elevation(i+1)-elevation(i))),
		})
	}
	return steps
}

// relativeAir is the depth of air over an elevation, as a share of that at sea
// level (Fu and Rich 2000).
func relativeAir(z float64) float64 { return math.Exp(-0.000118*z - 1.638e-9*z*z) }

// beamSums adds up the beam over a day, in hours of the solar constant.
type beamSums struct {
	normal []float32 // facing the sun, unshaded
	level  []float32 // on open level ground
	open   []float32 // on the slope, if nothing else shaded it
	direct []float32 // on the slope, behind its horizons

	depth     []float32
	constants [8][]float32
}

func newBeamSums(width int) *beamSums {
	buffer := func() []float32 { return make([]float32, width) }
	b := &beamSums{normal: buffer(), level: buffer(), open: buffer(), direct: buffer(), depth: buffer()}
	for i := range b.constants {
		b.constants[i] = vec.Const(0)
	}
	return b
}

// attenuate sets the strip's optical depth, for a transmissivity at the zenith at sea level.
func (b *beamSums) attenuate(p *strip, transmissivity float64) {
	logarithm := math.Log(transmissivity)
	for x, z := range p.z {
		b.depth[x] = float32(logarithm * relativeAir(float64(z)))
	}
}

// sum counts the part of each step that the sun spends above the horizon, so
// that shadows do not show the steps.
func (b *beamSums) sum(p *strip, steps []sunStep) {
	for _, total := range [][]float32{b.normal, b.level, b.open, b.direct} {
		clear(total)
	}
	beam, incidence, visible := p.scratch[0], p.scratch[1], p.scratch[2]
	next := 0
	constant := func(v float64) []float32 {
		next = (next + 1) % len(b.constants)
		lanes := (*[8]float32)(b.constants[next][:8])
		f := float32(v)
		*lanes = [8]float32{f, f, f, f, f, f, f, f}
		return b.constants[next]
	}
	for _, sun := range steps {
		vec.MulAdd.Apply(beam, b.depth, constant(1/sun.up), constant(math.Log(sun.hours)))
		vec.Exp.Apply(beam, beam, nil, nil)
		vec.Add.Apply(b.normal, b.normal, beam, nil)
		vec.MulAdd.Apply(b.level, beam, constant(sun.up), b.level)

		vec.MulAdd.Apply(incidence, p.east, constant(-sun.east), constant(sun.up))
		vec.MulAdd.Apply(incidence, p.north, constant(-sun.north), incidence)
		vec.Max.Apply(incidence, incidence, zero, nil)
		vec.Mul.Apply(beam, beam, incidence, nil)
		vec.Add.Apply(b.open, b.open, beam, nil)

		vec.MulAdd.Apply(visible, p.horizons[sun.direction], constant((sun.onward-1)/sun.climb), constant(0.5+max(sun.elevation/sun.climb, 0.5)))
		vec.MulAdd.Apply(visible, p.horizons[(sun.direction+1)%directions], constant(-sun.onward/sun.climb), visible)
		vec.Max.Apply(visible, visible, zero, nil)
		vec.Min.Apply(visible, visible, one, nil)
		vec.MulAdd.Apply(b.direct, beam, visible, b.direct)
	}
	vec.Mul.Apply(b.open, b.open, p.cosSlope, nil)
	vec.Mul.Apply(b.direct, b.direct, p.cosSlope, nil)
}
