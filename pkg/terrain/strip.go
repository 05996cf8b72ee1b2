package terrain

import (
	"image"
	"math"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

// A strip is part of a row of ground, with what the sun's sums need of it.
type strip struct {
	surface
	cosSlope []float32
	skyView  []float32             // set by findSkyView
	horizons [directions][]float32 // radians above the horizontal
	stored   []uint8
	beam     *vec.Beam // set by sumBeam
}

func newStrip(width int) *strip {
	buffer := func() []float32 { return make([]float32, width) }
	p := &strip{cosSlope: buffer(), skyView: buffer(), stored: make([]uint8, width), beam: vec.NewBeam(width)}
	for d := range p.horizons {
		p.horizons[d] = buffer()
	}
	return p
}

// eachStrip loads each row of a window of the relief's grid into p, and calls
// visit with the offset of the row's first pixel in the window.
func (r *relief) eachStrip(s *raster.Session, w image.Rectangle, p *strip, visit func(row, offset int)) error {
	n, width := w.Dx()*w.Dy(), w.Dx()
	buffer := s.Borrow(3 * n)
	defer s.Return(buffer)
	whole := surface{z: buffer[:n], east: buffer[n : 2*n], north: buffer[2*n:]}
	if err := whole.read(s, r.dem, r.grid, w); err != nil {
		return err
	}
	for row, offset := w.Min.Y, 0; row < w.Max.Y; row, offset = row+1, offset+width {
		p.surface = surface{z: whole.z[offset:][:width], east: whole.east[offset:][:width], north: whole.north[offset:][:width]}
		cosines(p.cosSlope, p.east, p.north)
		for d, angles := range p.horizons {
			stored := p.stored
			if r.spill == nil {
				stored = r.horizons[d][row*r.grid.Width+w.Min.X:]
			} else if _, err := r.spill.ReadAt(stored, int64((row*directions+d)*r.grid.Width+w.Min.X)); err != nil {
				return err
			}
			vec.Widen(angles, stored, horizonUnit)
		}
		visit(row, offset)
	}
	return nil
}

var one, perDirection = vec.Const(1), vec.Const(1.0 / directions)

// cosines gives those of the slopes that rise by east and north.
func cosines(dst, east, north []float32) {
	vec.MulAdd.Apply(dst, east, east, one)
	vec.MulAdd.Apply(dst, north, north, dst)
	vec.Sqrt.Apply(dst, dst, nil, nil)
	vec.Div.Apply(dst, one, dst, nil)
}

// findSkyView integrates a uniform sky over the slope.
func (p *strip) findSkyView() {
	clear(p.skyView)
	for d, towards := range compass {
		vec.AddSky(p.skyView, p.east, p.north, p.horizons[d], towards.east, towards.north)
	}
	vec.Mul.Apply(p.skyView, p.skyView, p.cosSlope, nil)
	vec.Mul.Apply(p.skyView, p.skyView, perDirection, nil)
}

var compass = func() (c [directions]struct{ east, north float32 }) {
	for d := range c {
		sin, cos := math.Sincos(2 * math.Pi * float64(d) / directions)
		c[d].east, c[d].north = float32(sin), float32(cos)
	}
	return c
}()
