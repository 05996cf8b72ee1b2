package terrain

import (
	"context"
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

const (
	earthRadius = 6.371e6 // m
	// linesAtOnce neighbouring lines are read together, to use whole cache lines.
	linesAtOnce = 16
	// abyss is the height of ground that is missing. It hides nothing, and any tangent from it passes steepest.
	abyss, steepest = -1e30, 1e15
)

// A sweep finds each pixel's horizon towards one azimuth, in time linear in the
// pixels (Dozier et al. 1981). Parallel lines cross the grid, one pixel apart.
// Each starts at its far end and keeps the upper convex hull of the ground
// passed so far, whose tangent from the next point is that point's horizon.
type sweep struct {
	z              []float32
	steps, across  int // pixels along and across the main direction
	first          int // index of the first step of line 0
	along, lateral int // index strides
	drift          float64
	stepMetres     float64

	// These hold a group of lines, step by step.
	hull    hulls
	level   []float32 // the tangent of the horizontal, on the curved Earth
	angles  []uint8
	crossed [linesAtOnce + 1]float32
}

func newSweep(z []float32, g raster.Grid, azimuth float64) *sweep {
	dx, dy := g.PixelMetres(g.Height / 2)
	sin, cos := math.Sincos(azimuth * radian)
	right, down := -sin/dx, cos/dy // pixels a metre, moving away from the azimuth
	s := &sweep{z: z, steps: g.Width, across: g.Height, along: 1, lateral: g.Width}
	if math.Abs(down) > math.Abs(right) {
		right, down = down, right
		s.steps, s.across, s.along, s.lateral = s.across, s.steps, s.lateral, s.along
	}
	if right < 0 {
		s.first, s.along = (s.steps-1)*s.along, -s.along
	}
	s.drift, s.stepMetres = math.Round(down/math.Abs(right)*1e9)/1e9, 1/math.Abs(right)
	n := s.steps * linesAtOnce
	s.hull = hulls{heights: make([]float32, n), slopes: make([]float32, n), horizons: make([]int32, n)}
	s.level, s.angles = make([]float32, n), make([]uint8, n)
	for step := range s.steps {
		vec.Fill(s.level[step*linesAtOnce:][:linesAtOnce], float32(-s.fromMiddle(step)/earthRadius))
	}
	return s
}

// fromMiddle is in metres. The Earth's curvature is a parabola in it, subtracted from the ground.
func (s *sweep) fromMiddle(step int) float64 { return float64(step-s.steps/2) * s.stepMetres }

// run stores each pixel's horizon in units of horizonUnit, from 0 upwards.
func (s *sweep) run(ctx context.Context, horizons []uint8) error {
	reach := int(math.Round(s.drift * float64(s.steps-1)))
	for line := min(0, -reach); line < s.across+max(0, -reach); line += linesAtOnce {
		if err := ctx.Err(); err != nil {
			return err
		}
		from, to := s.gather(line)
		if from == to {
			continue
		}
		s.hull.trace(from, to)
		s.measure(from*linesAtOnce, to*linesAtOnce)
		for step := from; step < to; step++ {
			nearest := line + int(math.Round(s.drift*float64(step)))
			first, end := max(0, -nearest), min(linesAtOnce, s.across-nearest)
			if first >= end {
				continue
			}
			at := s.first + step*s.along + (nearest+first)*s.lateral
			scatter(horizons[at:], s.lateral, s.angles[step*linesAtOnce:][first:end])
		}
	}
	return nil
}

func scatter(dst []uint8, stride int, src []uint8) {
	if stride == 1 && len(src) == linesAtOnce {
		whole := [linesAtOnce]uint8(src) // by value, which needs no call
		*(*[linesAtOnce]uint8)(dst) = whole
		return
	}
	for i, v := range src {
		dst[i*stride] = v
	}
}

// gather interpolates the ground along a group of lines, and returns the steps
// at which any of them is on the grid. The nearest pixel would not do: on a
// slope, its sideways error looks like a ridge.
func (s *sweep) gather(line int) (from, to int) {
	from = s.steps
	for step := range s.steps {
		offset := s.drift * float64(step)
		below := math.Floor(offset)
		start, fraction := line+int(below), float32(offset-below)
		if start+linesAtOnce < 0 || start >= s.across {
			continue
		}
		from, to = min(from, step), step+1
		z := s.crossing(step, start)
		metres, heights := s.fromMiddle(step), s.hull.heights[step*linesAtOnce:][:linesAtOnce]
		drop := float32(metres * metres / (2 * earthRadius))
		for k := range heights {
			height := z[k]
			if fraction != 0 {
				height += fraction * (z[k+1] - height)
			}
			if height != height {
				height = abyss
			}
			heights[k] = height - drop
		}
	}
	return min(from, to), to
}

// crossing is the pixels that a group of lines passes between at a step.
func (s *sweep) crossing(step, start int) *[linesAtOnce + 1]float32 {
	z := &s.crossed
	first, end := max(0, -start), min(len(z), s.across-start)
	source, stride := s.z[s.first+step*s.along+(start+first)*s.lateral:], s.lateral
	if end-first < len(z) {
		vec.Fill(z[:], float32(math.NaN()))
	} else if stride == 1 {
		return (*[linesAtOnce + 1]float32)(source)
	}
	part := z[first:end]
	for k := range part {
		part[k] = source[k*stride]
	}
	return z
}

var zero, tooSteep, perUnit = vec.Const(0), vec.Const(steepest), vec.Const(1 / horizonUnit)

// measure turns the hulls' slopes into stored angles.
func (s *sweep) measure(from, to int) {
	tangents, onGround := s.hull.slopes[from:to], s.hull.heights[from:to]
	vec.MulAdd.Apply(tangents, tangents, vec.Const(float32(linesAtOnce/s.stepMetres)), s.level[from:])
	vec.Max.Apply(tangents, tangents, zero, nil)
	vec.Less.Apply(onGround, tangents, tooSteep, nil)
	vec.Mul.Apply(tangents, tangents, onGround, nil)
	vec.Atan.Apply(tangents, tangents, nil, nil)
	vec.MulAdd.Apply(tangents, tangents, perUnit, half)
	vec.Narrow(s.angles[from:to], tangents)
}
