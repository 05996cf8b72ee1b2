package raster

import (
	"errors"
	"image"
	"math"
	"regexp"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/lang"
)

func (s *Session) transform(from, to string) (*gdal.Transform, error) {
	key := [2]string{from, to}
	if t, ok := s.transforms[key]; ok {
		return t, nil
	}
	if from == "" || to == "" {
		return nil, errors.New("no coordinate system is stated: write a copy that has one, as gdal_translate -a_srs EPSG:32718 FILE copy.tif does")
	}
	t, err := gdal.NewTransform(from, to)
	if err != nil {
		return nil, lang.Errorf("cannot convert coordinates from %.40s to %.40s: %w", from, to, err)
	}
	s.transforms[key] = t
	return t, nil
}

func (s *Session) project(from, to string, x, y []float64) error {
	if from == to {
		return nil
	}
	t, err := s.transform(from, to)
	if err == nil {
		t.Apply(x, y)
	}
	return err
}

// Project converts a point between coordinate systems. One without an image becomes NaN.
func (s *Session) Project(p Point, from, to string) (Point, error) {
	x, y := []float64{p.X}, []float64{p.Y}
	err := s.project(from, to, x, y)
	return Point{x[0], y[0]}, err
}

// LonLat is the longitude and latitude of a pixel's centre.
func (s *Session) LonLat(g Grid, pixel image.Point) (Point, error) {
	return s.Project(g.Centre(pixel), g.CRS, LonLat)
}

var utmCode = regexp.MustCompile(`^EPSG:32[67]\d\d$`)

// Locate finds the pixel of a point whose coordinate system is crs. If that is
// "", small numbers are longitude and latitude, and others the grid's own. A
// northing may then be of either hemisphere's UTM zone: Landsat uses the north
// zones south of the equator, where surveyors add 10,000 km.
func (s *Session) Locate(g Grid, p Point, crs string) (pixel image.Point, inside bool, err error) {
	if crs == "" && g.CRS != "" && math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 {
		crs = LonLat
	}
	if crs != "" {
		p, err = s.Project(p, crs, g.CRS)
		pixel, inside = g.Pixel(p)
		return pixel, inside, err
	}
	if g.Geographic() {
		return pixel, false, lang.Errorf("%.10g,%.10g is projected and the raster is in degrees: give --crs, such as EPSG:32718", p.X, p.Y)
	}
	pixel, inside = g.Pixel(p)
	if !inside && utmCode.MatchString(g.CRS) && p.Y*g.Top < 0 {
		pixel, inside = g.Pixel(Point{p.X, p.Y - math.Copysign(1e7, p.Y)})
	}
	return pixel, inside, nil
}

// Footprint is the window of g's lattice that covers other. It may reach outside g.
func (s *Session) Footprint(g, other Grid) (image.Rectangle, error) {
	const steps = 32
	var x, y []float64
	for i := range (steps + 1) * (steps + 1) {
		p := other.at(float64(i%(steps+1)*other.Width)/steps, float64(i/(steps+1)*other.Height)/steps)
		x, y = append(x, p.X), append(y, p.Y)
	}
	if err := s.toPixels(other.CRS, g, x, y); err != nil {
		return image.Rectangle{}, err
	}
	return enclose(x, y), nil
}

// toPixels converts coordinates in place to positions on g.
func (s *Session) toPixels(crs string, g Grid, x, y []float64) error {
	if err := s.project(crs, g.CRS, x, y); err != nil {
		return err
	}
	geographic := g.Geographic()
	for i := range x {
		x[i], y[i] = g.position(Point{x[i], y[i]}, geographic)
	}
	return nil
}

// enclose is the least window around the positions that are not NaN.
func enclose(x, y []float64) image.Rectangle {
	const slack, far = 1e-6, 1e9
	left, top, right, bottom := far, far, -far, -far
	for i := range x {
		if !math.IsNaN(x[i] + y[i]) {
			left, top, right, bottom = min(left, x[i]), min(top, y[i]), max(right, x[i]), max(bottom, y[i])
		}
	}
	if left > right {
		return image.Rectangle{}
	}
	corner := image.Pt(int(math.Floor(max(left, -far)+slack)), int(math.Floor(max(top, -far)+slack)))
	return image.Rectangle{corner, image.Pt(
		max(corner.X+1, int(math.Ceil(min(right, far)-slack))), max(corner.Y+1, int(math.Ceil(min(bottom, far)-slack))))}
}

// A mesh gives coordinates at every pixel centre of a window, interpolated
// between nodes about a kilometre apart, which errs by centimetres. The nodes
// belong to the grid, so the window does not affect the result.
type mesh struct {
	window image.Rectangle
	step   int
	nodes  image.Rectangle // in steps
	x, y   []float64
}

func newMesh(g Grid, w image.Rectangle) *mesh {
	_, metres := g.PixelMetres(0)
	step := max(1, min(32, int(1000/metres)))
	floor := func(v int) int { return int(math.Floor(float64(v) / float64(step))) }
	m := &mesh{window: w, step: step, nodes: image.Rect(floor(w.Min.X), floor(w.Min.Y), floor(w.Max.X-1)+2, floor(w.Max.Y-1)+2)}
	for row := m.nodes.Min.Y; row < m.nodes.Max.Y; row++ {
		for column := m.nodes.Min.X; column < m.nodes.Max.X; column++ {
			p := g.Centre(image.Pt(column*step, row*step))
			m.x, m.y = append(m.x, p.X), append(m.y, p.Y)
		}
	}
	return m
}

// meshRow interpolates m.x or m.y along a row of the window.
func meshRow[F float32 | float64](m *mesh, nodes []float64, row int, dst []F) {
	width, down := m.nodes.Dx(), row-m.nodes.Min.Y*m.step
	upper := nodes[down/m.step*width:][:2*width]
	fraction := float64(down%m.step) / float64(m.step)
	between := func(i int) float64 { return upper[i] + fraction*(upper[width+i]-upper[i]) }

	first := m.window.Min.X - m.nodes.Min.X*m.step
	for cell := 0; len(dst) > 0; cell, first = cell+1, 0 {
		start := between(cell)
		slope := (between(cell+1) - start) / float64(m.step)
		run, k := dst[:min(len(dst), m.step-first)], float64(first)
		for i := range run {
			run[i] = F(start + slope*k)
			k++
		}
		dst = dst[len(run):]
	}
}

// Latitude is each pixel's latitude in degrees, on whatever grid it is read.
func Latitude() *Layer { return coordinate("lat", func(m *mesh) []float64 { return m.y }) }

// Longitude is each pixel's longitude in degrees, on whatever grid it is read.
func Longitude() *Layer { return coordinate("lon", func(m *mesh) []float64 { return m.x }) }

func coordinate(name string, axis func(*mesh) []float64) *Layer {
	return &Layer{Name: name, Unit: "°", read: func(s *Session, on Grid, w image.Rectangle, dst []float32) error {
		m := newMesh(on, w)
		if err := s.project(on.CRS, LonLat, m.x, m.y); err != nil {
			return err
		}
		for y := range w.Dy() {
			meshRow(m, axis(m), w.Min.Y+y, dst[y*w.Dx():][:w.Dx()])
		}
		return nil
	}}
}
