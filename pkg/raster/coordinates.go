package raster

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/gridded"
	"github.com/etmap/etmap/internal/lang"
)

var (
	longitudeAxis = regexp.MustCompile(`(?i)(^|/)n?(lon|longitude)$`)
	latitudeAxis  = regexp.MustCompile(`(?i)(^|/)n?(lat|latitude)$`)
)

// loneCell is the width in degrees taken for a grid of one cell that does not state it: ERA5-Land's.
const loneCell = 0.1

// variablePath is a NetCDF variable's name, with its groups.
func (f *File) variablePath() string {
	if f.name == f.Path {
		return f.bands[0].Metadata["NETCDF_VARNAME"]
	}
	return f.name[strings.LastIndexByte(f.name, ':')+1:]
}

// placeByCoordinates places what GDAL does not: a variable stored by longitude
// and then latitude, as IMERG's and TRMM's are, or one of a single row or column.
func (f *File) placeByCoordinates() error {
	switch order := gridded.Suffixed(f.bands[0].Metadata, "DimensionNames"); {
	case f.driver == "HDF5Image" && strings.HasSuffix(order, "lon,lat"):
		lon, lonErr := f.axisBeside("lon")
		lat, latErr := f.axisBeside("lat")
		if lonErr != nil || latErr != nil {
			return errors.New("its variable is stored by longitude, then latitude, and it has no readable lon and lat")
		}
		return f.placeOn(lon, lat, true)
	case f.driver != "netCDF":
		return nil
	}
	axes, err := gdal.Dimensions(f.Path, f.variablePath())
	if err != nil || len(axes) < 2 {
		return nil // GDAL's own placing stands
	}
	rows, columns := axes[len(axes)-2], axes[len(axes)-1]
	transposed := longitudeAxis.MatchString(rows) && latitudeAxis.MatchString(columns)
	if transposed {
		rows, columns = columns, rows
	} else if !f.unplaced || !latitudeAxis.MatchString(rows) || !longitudeAxis.MatchString(columns) {
		return nil
	}
	lon, lonErr := gdal.ReadArray(f.Path, columns)
	lat, latErr := gdal.ReadArray(f.Path, rows)
	if lonErr != nil || latErr != nil {
		return errors.New("it has no readable longitudes and latitudes")
	}
	f.name = gdal.AsStored + f.name
	return f.placeOn(lon, lat, transposed)
}

func (f *File) axisBeside(name string) ([]float64, error) {
	axis, err := open(f.Path, strings.TrimSuffix(f.name, variableName(f.name))+name)
	if err != nil {
		return nil, err
	}
	values, err := Load(axis.rawBand(1), axis.Grid)
	wide := make([]float64, len(values))
	for i, v := range values {
		wide[i] = float64(v)
	}
	return wide, err
}

func (f *File) placeOn(lon, lat []float64, transposed bool) error {
	size := image.Pt(len(lon), len(lat))
	if transposed {
		size = image.Pt(len(lat), len(lon))
	}
	dx, dy := evenStep(lon), evenStep(lat)
	if size != f.Grid.Bounds().Max || !(dx >= 0) || math.IsNaN(dy) {
		return errors.New("its longitudes and latitudes do not make an even grid: regrid it, as gdalwarp -geoloc does")
	}
	f.transposed, f.upsideDown, f.unplaced, f.Notes = transposed, dy > 0, false, nil
	if transposed {
		f.Notes = []string{"is stored by longitude, then latitude: turned upright"}
	}
	stated, _ := strconv.ParseFloat(gridded.Suffixed(f.Metadata, "GRIB_iDirectionIncrementInDegrees"), 64)
	dy = math.Abs(dy)
	if dx+dy+stated == 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("has one cell, taken to be %g° wide", loneCell))
	}
	dx, dy = cmp.Or(dx, dy, stated, loneCell), cmp.Or(dy, dx, stated, loneCell)
	edge := func(v float64) float64 { return math.Round(v*1e4) / 1e4 }
	f.Grid = Grid{CRS: LonLat, Left: edge(lon[0] - dx/2), Top: edge(slices.Max(lat) + dy/2), DX: dx, DY: dy, Width: len(lon), Height: len(lat)}
	return f.Grid.check()
}

// evenStep is the spacing of coordinates: 0 for one, and NaN if it varies by a tenth.
func evenStep(axis []float64) float64 {
	if len(axis) < 2 {
		return 0
	}
	step := (axis[len(axis)-1] - axis[0]) / float64(len(axis)-1)
	for i, v := range axis {
		if math.Abs(v-axis[0]-float64(i)*step) > math.Abs(step)/10 {
			return math.NaN()
		}
	}
	if tidy := math.Round(step*1e3) / 1e3; math.Abs(step-tidy) < 1e-5 { // coordinates are often float32
		return tidy
	}
	return step
}

// checkPlaced blames the raster, and not the points or zones, if it has no coordinates.
func (l *Layer) checkPlaced() error {
	if g := l.Grid; g.CRS == "" && g.Left == 0 && g.Top == 0 && g.DX == 1 && g.DY == 1 {
		return lang.Errorf("%s has no coordinates: export it again as a GeoTIFF, or as NetCDF with lat and lon", l)
	}
	return nil
}
