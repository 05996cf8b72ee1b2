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

	ground, tangents [linesAtOnce][]float32
	hull             []hullPoint
}

type hullPoint struct{ at, height float32 }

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
	for k := range s.ground {
		s.ground[k], s.tangents[k] = make([]float32, s.steps), make([]float32, s.steps)
	}
	return s
}

// run stores each pixel's horizon in units of horizonUnit, from 0 upwards.
func (s *sweep) run(ctx context.Context, horizons []uint8) error {
	reach := int(math.Round(s.drift * float64(s.steps-1)))
	scale := vec.Const(1 / horizonUnit)
	for line := min(0, -reach); line < s.across+max(0, -reach); line += linesAtOnce {
		if err := ctx.Err(); err != nil {
			return err
		}
		from, to := s.gather(line)
		for k := range s.ground {
			angles := s.tangents[k][from:to]
			s.trace(s.ground[k][from:to], angles)
			vec.Atan.Apply(angles, angles, nil, nil)
			vec.Mul.Apply(angles, angles, scale, nil)
		}
		for step := from; step < to; step++ {
			nearest := line + int(math.Round(s.drift*float64(step)))
			for k := max(0, -nearest); k < min(linesAtOnce, s.across-nearest); k++ {
				horizons[s.first+step*s.along+(nearest+k)*s.lateral] = uint8(s.tangents[k][step] + 0.5)
			}
		}
	}
	return nil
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
		base := s.first + step*s.along
		previous := s.elevation(base, start)
		for k := range s.ground {
			next := s.elevation(base, start+k+1)
			if s.ground[k][step] = previous; fraction != 0 {
				s.ground[k][step] += fraction * (next - previous)
			}
			previous = next
		}
	}
	return min(from, to), to
}

func (s *sweep) elevation(base, position int) float32 {
	if uint(position) >= uint(s.across) {
		return float32(math.NaN())
	}
	return s.z[base+position*s.lateral]
}

// trace finds the tangent of the horizon, at least 0, at each point of a line.
// The Earth's curvature is a parabola subtracted from the ground.
func (s *sweep) trace(ground, tangents []float32) {
	hull := s.hull[:0]
	bend, perMetre := float32(s.stepMetres*s.stepMetres/(2*earthRadius)), float32(1/s.stepMetres)
	for i, z := range ground {
		if tangents[i] = 0; z != z {
			continue
		}
		at := float32(i - len(ground)/2)
		p := hullPoint{at, z - bend*at*at}
		n := len(hull)
		for ; n > 1 && (hull[n-2].height-p.height)*(at-hull[n-1].at) >= (hull[n-1].height-p.height)*(at-hull[n-2].at); n-- {
		}
		if n > 0 {
			rise := (hull[n-1].height-p.height)/(at-hull[n-1].at) - 2*bend*at
			tangents[i] = max(0, rise*perMetre)
		}
		hull = append(hull[:n], p)
	}
	s.hull = hull
}
