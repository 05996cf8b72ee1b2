// Package terrain derives slope, aspect, horizons, sky view and insolation from
// an elevation model in metres, on a projected or geographic grid.
//
// Angles are in degrees, and azimuths run clockwise from north.
package terrain

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/etmap/etmap/pkg/raster"
)

const radian = math.Pi / 180

// The range of ground on Earth, in metres. Values outside it are untagged voids.
const (
	lowestGround  = -500
	highestGround = 9000
)

// OpenDEM joins one or more elevation files, and says what it had to assume.
func OpenDEM(paths ...string) (dem *raster.Layer, notes []string, err error) {
	if len(paths) == 0 {
		return nil, nil, errors.New("no elevation model was given")
	}
	tiles := make([]*raster.Layer, len(paths))
	for i, path := range paths {
		tile, assumed, err := raster.OpenLayer(path)
		if err != nil {
			return nil, nil, err
		}
		if tile.Grid.CRS == "" {
			return nil, nil, fmt.Errorf("%s has no coordinate system: write a copy that has its own, as with: gdal_translate -a_srs EPSG:32718 %[1]s placed.tif", path)
		}
		for _, note := range assumed {
			notes = append(notes, path+" "+note)
		}
		if unit := strings.ToLower(tile.Unit); unit == "ft" || strings.Contains(unit, "foot") || strings.Contains(unit, "feet") {
			tile = tile.Scaled(0.3048, 0)
		}
		tile.Nearest = false
		tile = tile.Then(dropVoids)
		isVoid, seen, err := zeroIsVoid(tile)
		if err != nil {
			return nil, nil, err
		}
		if tiles[i] = tile; isVoid {
			tiles[i] = tile.Without(0)
		}
		if isVoid && seen {
			notes = append(notes, path+zerosNote)
		}
	}
	dem, err = raster.Mosaic(tiles...)
	return dem, notes, err
}

func dropVoids(elevations []float32) {
	for i, z := range elevations {
		if z < lowestGround || z > highestGround {
			elevations[i] = float32(math.NaN())
		}
	}
}

// surface is elevation and its gradient over a window.
type surface struct {
	z           []float32
	east, north []float32 // rise over run
}

// read fills the surface by Horn's method, from the DEM aligned to g.
func (f surface) read(s *raster.Session, dem *raster.Layer, g raster.Grid, w image.Rectangle) error {
	around := w.Inset(-1)
	z := s.Borrow(around.Dx() * around.Dy())
	defer s.Return(z)
	if err := s.Read(dem, g, around, z); err != nil {
		return err
	}
	width, stride := w.Dx(), around.Dx()
	for y := range w.Dy() {
		dx, dy := g.PixelMetres(w.Min.Y + y)
		perX, perY := float32(1/(8*dx)), float32(1/(8*dy))
		above, level, below := z[y*stride:][:width+2], z[(y+1)*stride:][:width+2], z[(y+2)*stride:][:width+2]
		east, north := f.east[y*width:][:width], f.north[y*width:][:width]
		copy(f.z[y*width:], level[1:width+1])
		for x := range east {
			rising, falling := above[x+2]-below[x], below[x+2]-above[x]
			e, n := rising+falling+2*(level[x+2]-level[x]), rising-falling+2*(above[x+1]-below[x+1])
			if check := e + n + level[x+1]; check != check {
				e, n = 8*difference(level[x], level[x+1], level[x+2]), 8*difference(below[x+1], level[x+1], above[x+1])
			}
			east[x], north[x] = e*perX, n*perY
		}
	}
	return nil
}

// difference is the rise a pixel, from whichever neighbours exist.
func difference(before, here, after float32) float32 {
	for _, d := range [...]float32{(after-before)/2 + 0*here, after - here, here - before} {
		if d == d {
			return d
		}
	}
	return 0 * here
}

// slopeAspect gives the direction that the ground faces, which level ground lacks.
func slopeAspect(east, north float64) (slope, aspect float64) {
	if east == 0 && north == 0 {
		return 0, math.NaN()
	}
	return math.Atan(math.Sqrt(east*east+north*north)) / radian, math.Mod(math.Atan2(-east, -north)/radian+360, 360)
}
