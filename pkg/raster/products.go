package raster

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	qualityName  = regexp.MustCompile(`QC_(Day|Night)`)
	surfaceName  = regexp.MustCompile(`LST_(Day|Night)(_1km|_6km|_CMG)?`)
	supportName  = regexp.MustCompile(`(?i)(_bnds|_bounds|^(lat|lon|latitude|longitude|time|crs))$`)
	usualChoices = []string{"LST_Day", "precipitation", "precipitationCal"}
)

// variableName is the last part of GDAL's name for a subdataset.
func variableName(subdataset string) string {
	return subdataset[strings.LastIndexAny(subdataset, ":/")+1:]
}

// layersOf opens the bands of a file, or of its chosen variable.
func (s *Stack) layersOf(path string, options StackOptions) ([]*Layer, error) {
	whole, err := Open(path)
	if err != nil {
		return nil, err
	}
	f, name := whole, ""
	if whole.Bands() == 0 {
		if f, name, err = whole.variable(options); err != nil {
			return nil, err
		}
		if len(whole.variables) > 1 {
			s.note("reading the variable %s", name)
		}
	}
	if f.Bands() == 0 {
		return nil, fmt.Errorf("%s holds no map", path)
	}
	if err := f.turnLonLatUpright(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, note := range f.Notes {
		s.note("a raster %s", note)
	}
	name = cmp.Or(f.Metadata["layer"], name, f.bands[0].Metadata["NETCDF_VARNAME"], surfaceName.FindString(filepath.Base(path)), nameWithoutDate(path))
	quality, err := whole.qualityOf(name)
	if err != nil {
		return nil, err
	}
	periods := f.periods(whole.Metadata)
	layers := make([]*Layer, f.Bands())
	for i := range layers {
		l, _ := f.Band(i + 1)
		if f.Metadata["layer"] == "" {
			l = l.Without(-9999).Without(-9999.9) // often left untagged
		}
		l.Name, l.Period, l.Unit = name, periods[i], cmp.Or(options.Unit, l.Unit, attribute(f.bands[i].Metadata, "_units"))
		if surfaceName.MatchString(name) && options.Unit == "" {
			l.Unit = cmp.Or(l.Unit, "K")
			l = l.Then(unpackKelvin)
		}
		if quality != nil && quality.Bands() == f.Bands() && quality.Grid == f.Grid {
			l = withQuality(l, quality.rawBand(i+1), options.GoodOnly)
			s.note("MODIS quality bits applied")
		}
		layers[i] = l
	}
	return layers, nil
}

// attribute is the value of the first key with a suffix, as HDF5 prefixes each with its path.
func attribute(metadata map[string]string, suffix string) string {
	for _, key := range slices.Sorted(maps.Keys(metadata)) {
		if strings.HasSuffix(key, suffix) {
			return strings.TrimSpace(metadata[key])
		}
	}
	return ""
}

func (f *File) variable(options StackOptions) (*File, string, error) {
	var names, subdatasets []string
	for _, subdataset := range f.variables {
		if name := variableName(subdataset); !supportName.MatchString(name) {
			names, subdatasets = append(names, name), append(subdatasets, subdataset)
		}
	}
	options.Prefer = slices.Concat(options.Prefer, usualChoices)
	name := options.pick(names)
	if len(names) == 1 && options.Variable == "" {
		name = names[0]
	}
	if name == "" {
		return nil, "", fmt.Errorf("%s holds the variables %s: choose one with --variable, or as FILE:VARIABLE", f.Path, abridged(names))
	}
	chosen, err := open(f.Path, subdatasets[slices.Index(names, name)])
	return chosen, name, err
}

// qualityOf finds MODIS's quality bits in the same file or, as AppEEARS ships them, beside it.
func (f *File) qualityOf(name string) (*File, error) {
	m := surfaceName.FindStringSubmatch(name)
	if m == nil {
		return nil, nil
	}
	if i := slices.IndexFunc(f.variables, func(v string) bool { return strings.HasSuffix(v, "QC_"+m[1]) }); i >= 0 {
		return open(f.Path, f.variables[i])
	}
	beside := filepath.Join(filepath.Dir(f.Path), surfaceName.ReplaceAllString(filepath.Base(f.Path), "QC_$1"))
	if _, err := os.Stat(beside); err != nil || beside == filepath.Clean(f.Path) {
		return nil, nil
	}
	return Open(beside)
}

// unpackKelvin scales MODIS's stored counts where a file has lost their factor.
func unpackKelvin(values []float32) {
	for i, v := range values {
		if v >= 7500 {
			values[i] = v / 50
		} else if v == 0 {
			values[i] = noData
		}
	}
}

// withQuality reads bits 0 and 1: good, doubtful, and two kinds of absent. Their
// nodata tag is ignored, since some files give it the value that means good.
func withQuality(l, quality *Layer, goodOnly bool) *Layer {
	worst := 1
	if goodOnly {
		worst = 0
	}
	checked := *l
	checked.read = func(s *Session, on Grid, w image.Rectangle, dst []float32) error {
		bits := s.Borrow(len(dst))
		defer s.Return(bits)
		if err := cmp.Or(l.read(s, on, w, dst), quality.read(s, on, w, bits)); err != nil {
			return err
		}
		for i, b := range bits {
			if b == b && int(b)&3 > worst {
				dst[i] = noData
			}
		}
		return nil
	}
	return &checked
}

// turnLonLatUpright places a variable stored as (time, lon, lat), as IMERG's
// is, by the file's own coordinates.
func (f *File) turnLonLatUpright() error {
	metadata := f.bands[0].Metadata
	order := cmp.Or(attribute(metadata, "DimensionNames"), attribute(metadata, "coordinates"))
	if !strings.HasSuffix(strings.ReplaceAll(order, " ", ","), "lon,lat") || f.driver != "HDF5Image" && attribute(metadata, "DimensionNames") == "" {
		return nil
	}
	if f.driver == "netCDF" { // a subset: the HDF5 driver reads it as stored
		variable := metadata["NETCDF_VARNAME"]
		if f.name != f.Path {
			variable = strings.TrimPrefix(f.name[strings.LastIndexByte(f.name, ':')+1:], "/")
		}
		f.name = fmt.Sprintf(`HDF5:"%s"://%s`, f.Path, variable)
	}
	var axes [2][]float32
	for i, axis := range []string{"lon", "lat"} {
		coordinates, err := open(f.Path, strings.TrimSuffix(f.name, variableName(f.name))+axis)
		if err != nil || coordinates.Grid.Width < 2 {
			return fmt.Errorf("its variable is stored by longitude, then latitude, and it has no readable %s", axis)
		}
		if axes[i], err = Load(coordinates.rawBand(1), coordinates.Grid); err != nil {
			return err
		}
	}
	step := func(axis []float32) float64 {
		return math.Round(float64(axis[len(axis)-1]-axis[0])/float64(len(axis)-1)*1e4) / 1e4
	}
	edge := func(centre float32, half float64) float64 { return math.Round((float64(centre)+half)*1e4) / 1e4 }
	lon, lat := axes[0], axes[1]
	if len(lat) != f.Grid.Width || len(lon) != f.Grid.Height {
		return errors.New("its lon and lat do not match its variable")
	}
	dx, dy := step(lon), math.Abs(step(lat))
	f.Grid = Grid{LonLat, edge(lon[0], -dx/2), edge(slices.Max(lat), dy/2), dx, dy, len(lon), len(lat)}
	f.transposed, f.upsideDown, f.Notes = true, step(lat) > 0, []string{"is stored by longitude, then latitude: turned upright"}
	return f.Grid.check()
}
