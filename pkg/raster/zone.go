package raster

import (
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/vec"
)

// Zone is a named area of one or more polygons.
type Zone struct {
	Name  string
	parts []zonePart
}

type zonePart struct {
	crs   string // "" for that of the raster
	rings []gdal.Path
}

// ReadZones reads the polygons of a vector file. nameField names them, and ""
// looks for a likely field. Features of the same name make one zone.
func ReadZones(path, nameField string) ([]Zone, error) {
	features, names, err := readFeatures(path, nameField, "polygons", func(f gdal.Feature) bool { return len(f.Polygons) > 0 })
	if err != nil {
		return nil, err
	}
	var zones []Zone
	index := map[string]int{}
	for i, feature := range features {
		if _, ok := index[names[i]]; !ok {
			index[names[i]] = len(zones)
			zones = append(zones, Zone{Name: names[i]})
		}
		zone := &zones[index[names[i]]]
		for _, rings := range feature.Polygons {
			zone.parts = append(zone.parts, zonePart{shortCRS(feature.CRS), rings})
		}
	}
	return zones, nil
}

// ReadArea reads all the polygons of a vector file as one zone.
func ReadArea(path string) (Zone, error) {
	zones, err := ReadZones(path, "")
	whole := Zone{Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))}
	for _, zone := range zones {
		whole.parts = append(whole.parts, zone.parts...)
	}
	return whole, err
}

// Extent is the zone that a grid covers.
func Extent(name string, g Grid) Zone {
	far := g.at(float64(g.Width), float64(g.Height))
	ring := gdal.Path{X: []float64{g.Left, far.X, far.X, g.Left}, Y: []float64{g.Top, g.Top, far.Y, far.Y}}
	return Zone{name, []zonePart{{g.CRS, []gdal.Path{ring}}}}
}

// Placed reports whether the zone's file states its coordinate system.
func (z Zone) Placed() bool { return len(z.parts) > 0 && z.parts[0].crs != "" }

// Outline is a zone laid on a grid.
type Outline struct {
	// Window encloses the zone, and may reach outside the grid.
	Window   image.Rectangle
	grid     Grid
	polygons [][]gdal.Path // in pixels
}

// Outline lays the zone on a grid.
func (z Zone) Outline(s *Session, g Grid) (*Outline, error) {
	o := &Outline{grid: g}
	for _, part := range z.parts {
		var rings []gdal.Path
		for _, ring := range part.rings {
			crs := part.crs
			if crs == "" {
				crs = g.CRS
				if len(ring.X) > 0 && g.CRS != "" && math.Abs(ring.X[0]) <= 360 && math.Abs(ring.Y[0]) <= 90 {
					crs = LonLat
				}
			}
			ring = densified(ring, crs != g.CRS)
			if part.crs == "" && utmCode.MatchString(crs) && len(ring.Y) > 0 && ring.Y[0]*g.Top < 0 && math.Abs(ring.Y[0]-g.Top) > 5e6 {
				shift := math.Copysign(1e7, ring.Y[0]) // the other hemisphere's northings, as for points
				for i := range ring.Y {
					ring.Y[i] -= shift
				}
			}
			if err := s.toPixels(crs, g, ring.X, ring.Y); err != nil {
				return nil, lang.Errorf("cannot place %s on the raster: %w", z.Name, err)
			}
			if !slices.ContainsFunc(ring.X, math.IsNaN) {
				rings, o.Window = append(rings, ring), o.Window.Union(enclose(ring.X, ring.Y))
			}
		}
		o.polygons = append(o.polygons, rings)
	}
	return o, nil
}

// densified copies a ring, with more vertices if it has few and its sides will bend.
func densified(ring gdal.Path, bends bool) (dense gdal.Path) {
	pieces := 1
	if bends {
		pieces += 128 / max(1, len(ring.X))
	}
	for i := range ring.X {
		next := (i + 1) % len(ring.X)
		for k := range pieces {
			f := float64(k) / float64(pieces)
			dense.X = append(dense.X, ring.X[i]+f*(ring.X[next]-ring.X[i]))
			dense.Y = append(dense.Y, ring.Y[i]+f*(ring.Y[next]-ring.Y[i]))
		}
	}
	return dense
}

// Rings lists the boundaries, in the grid's coordinates.
func (o *Outline) Rings() [][]Point {
	var rings [][]Point
	for _, ring := range slices.Concat(o.polygons...) {
		points := make([]Point, len(ring.X))
		for i := range points {
			points[i] = o.grid.at(ring.X[i], ring.Y[i])
		}
		rings = append(rings, points)
	}
	return rings
}

// Pixels of this many metres or more are shared out by area: a basin may hold
// only a few of them.
const coarsePixel = 500

// Coverage is [Outline.Shares], except that pixels under
// 500 m belong wholly or not at all, by their centre.
func (o *Outline) Coverage() *Layer {
	if _, metres := o.grid.PixelMetres(0); metres >= coarsePixel {
		return o.Shares()
	}
	return &Layer{Grid: o.grid, Nearest: true, read: func(_ *Session, _ Grid, w image.Rectangle, dst []float32) error {
		clear(dst)
		if w.Overlaps(o.Window) {
			o.coverCentres(w, dst)
		}
		return nil
	}}
}

// Mask is 1 at the pixels that [Outline.Coverage] gives a share, and nodata elsewhere.
func (o *Outline) Mask() *Layer { return o.Coverage().Then(toMask) }

// coverCentres scans each row of pixels along its middle.
func (o *Outline) coverCentres(w image.Rectangle, dst []float32) {
	crossings := make([][]float64, w.Dy())
	column := func(x float64) int { return int(max(0, min(math.Ceil(x-0.5)-float64(w.Min.X), float64(w.Dx())))) }
	for _, rings := range o.polygons {
		for _, ring := range rings {
			addCrossings(crossings, ring, w.Min.Y)
		}
		for row, xs := range crossings {
			slices.Sort(xs)
			for i := 0; i+1 < len(xs); i += 2 {
				vec.Fill(dst[row*w.Dx():][column(xs[i]):column(xs[i+1])], 1)
			}
			crossings[row] = xs[:0]
		}
	}
}

func addCrossings(crossings [][]float64, ring gdal.Path, top int) {
	firstBelow := func(y float64) int { return int(max(0, min(math.Ceil(y-float64(top)-0.5), float64(len(crossings))))) }
	for i := range ring.X {
		next := (i + 1) % len(ring.X)
		x0, y0, x1, y1 := ring.X[i], ring.Y[i], ring.X[next], ring.Y[next]
		for row, end := firstBelow(min(y0, y1)), firstBelow(max(y0, y1)); row < end; row++ {
			y := float64(top+row) + 0.5
			crossings[row] = append(crossings[row], x0+(y-y0)/(y1-y0)*(x1-x0))
		}
	}
}
