package energy

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/study/simulate"
	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

type result struct {
	*Run
	dir string
}

func process(t *testing.T, scene string, options Options) result {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	_, err := Process(t.Context(), scene, dir, options)
	testenv.Must(t, err)
	run, err := ReadRun(dir)
	testenv.Must(t, err)
	return result{run, dir}
}

func load(t *testing.T, path string, on raster.Grid) []float32 {
	t.Helper()
	l, _, err := raster.OpenLayer(path)
	testenv.Must(t, err)
	values, err := raster.Load(l, on)
	testenv.Must(t, err)
	return values
}

func (r result) values(t *testing.T, name string) []float32 {
	return load(t, filepath.Join(r.dir, name+".tif"), r.Grid)
}

func (r result) at(t *testing.T, name string, p raster.Point) float64 {
	pixel, _ := r.Grid.Pixel(p)
	return float64(load(t, filepath.Join(r.dir, name+".tif"), r.Grid.Crop(image.Rectangle{pixel, pixel.Add(image.Pt(1, 1))}))[0])
}

func (r result) flagged(code int) int {
	if i := slices.IndexFunc(r.Flags, func(f FlagCount) bool { return f.Code == code }); i >= 0 {
		return r.Flags[i].Pixels
	}
	return 0
}

func (r result) says(t *testing.T, text string) {
	t.Helper()
	if said := strings.Join(slices.Concat(r.Notes, r.Warnings), "\n"); !strings.Contains(said, text) {
		t.Errorf("%q is not in\n%s", text, said)
	}
}

func explain(t *testing.T, r result, at raster.Point) map[string]float64 {
	t.Helper()
	e, err := Explain(t.Context(), r.Run, at)
	testenv.Must(t, err)
	values := map[string]float64{}
	for _, q := range e.Quantities {
		values[q.Name] = q.Value
	}
	return values
}

func same(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return x == y || x != x && y != y })
}

// simulated writes a cloudy scene and its DEM.
func simulated(t testing.TB, w simulate.World) (scene, dem string) {
	dir, day := t.TempDir(), simulate.DrySeasonDay(2015, 7, 10)
	day.Cloud = 0.35
	scene, err := w.WriteScene(t.Context(), day, simulate.Scene{Dir: dir, Tilted: w.Level})
	testenv.Must(t, err)
	dem = filepath.Join(dir, "dem.tif")
	testenv.Must(t, w.WriteDEM(t.Context(), dem))
	return scene, dem
}

func weather(t *testing.T, path string, site station.Site) *station.Record {
	reading, err := station.Read([]string{path}, station.Options{})
	testenv.Must(t, err)
	reading.Records[0].Site = site
	return reading.Records[0]
}

func dailyWeather(t *testing.T, date string) *station.Record {
	return weather(t, testenv.File(t, "simulated.csv", "date,tmin,tmax,rh,wind\n"+date+",6,24,41,2.5\n"), station.UnknownSite())
}

func onPlain() Options { return Options{Elevation: new(2750.0), Wind: new(2.5)} }

func TestResultDoesNotDependOnHowItIsAskedFor(t *testing.T) {
	scene, dem := simulated(t, simulate.Valley())
	base := Options{Model: Ensemble, DEM: []string{dem}, Weather: dailyWeather(t, "2015-07-10")}
	want := process(t, scene, base)
	aoi := testenv.File(t, "aoi.geojson", `{"type":"Polygon","coordinates":[[[-74.23,-13.19],[-74.18,-13.18],[-74.2,-13.14],[-74.23,-13.19]]]}`)
	for name, change := range map[string]func(*Options){
		"anchors given back": func(o *Options) {
			o.Cold, o.Hot = &raster.Point{X: want.Anchors.Cold.X, Y: want.Anchors.Cold.Y}, &raster.Point{X: want.Anchors.Hot.Lon, Y: want.Anchors.Hot.Lat}
		},
		"one worker":  func(o *Options) { o.Work.Workers = 1 },
		"small tiles": func(o *Options) { o.Work = raster.Work{Workers: 5, TileSize: 80} },
		"more layers": func(o *Options) { o.Layers = []string{"rn", "etrf_metric", rangeLayer} },
		"area":        func(o *Options) { o.AOI = aoi },
	} {
		options := base
		change(&options)
		got := process(t, scene, options)
		expected, flags := load(t, filepath.Join(want.dir, "et24.tif"), got.Grid), got.values(t, "flags")
		for i := range expected {
			if flags[i] == flagOutside {
				expected[i] = float32(math.NaN())
			}
		}
		if !same(got.values(t, "et24"), expected) || (got.flagged(flagOutside) > 0) != (name == "area") {
			t.Errorf("%s: the map changed", name)
		}
	}
	at := raster.Point{X: want.Anchors.Cold.X + 90, Y: want.Anchors.Cold.Y}
	for name, v := range explain(t, want, at) {
		if _, written := want.Layer(name); written {
			testenv.Near(t, name+" explained", v, want.at(t, name, at), 0.003)
		}
	}
}

func TestEveryWindGivesAWholeMap(t *testing.T) {
	scene, _ := simulated(t, simulate.Plain(150, 150))
	for _, wind := range []float64{0, 0.3, 1, 1.6, 2, 4, 8, 15} {
		r := process(t, scene, Options{Elevation: new(2750.0), Wind: &wind})
		if r.flagged(7) > 0 || r.Layers[0].Min < 0 || r.Layers[0].Max > 9 {
			t.Errorf("wind %g: %+v, %+v", wind, r.Layers[0], r.Flags)
		}
		if wind < 1.5 {
			r.says(t, "too calm")
		}
	}
}

func TestUsersEquations(t *testing.T) {
	scene, _ := simulated(t, simulate.Plain(400, 400))
	with := func(text string, layers ...string) Options {
		o := onPlain()
		o.Changes, o.Layers = []*algebra.Model{mustParse("--set", text)}, layers
		return o
	}
	plain, doubled := process(t, scene, onPlain()), process(t, scene, with("rn24 = 2 * rn24\nlitres = 900 * et24", "litres"))
	testenv.Near(t, "doubled", doubled.Layers[0].Mean, 2*plain.Layers[0].Mean, 0.001)
	testenv.Near(t, "litres", doubled.Layers[2].Mean, 1800*plain.Layers[0].Mean, 1)
	if u := plain.Uncertainty; u.Pairs < 4 || !(u.Low < plain.Layers[0].Mean && plain.Layers[0].Mean < u.High) {
		t.Errorf("%+v around %g", u, plain.Layers[0].Mean)
	}
	for text, want := range map[string]string{
		"albdo = 0.2": "nothing uses albdo (did you mean albedo?)", "g = 0.1 * rnn": "--set:1:11: unknown name", "et24 = nan": "would be empty",
	} {
		_, err := Process(t.Context(), scene, t.TempDir(), with(text))
		testenv.Fails(t, err, want)
	}
}

func TestBadInputGivesOneSentenceAndNoOutput(t *testing.T) {
	band := func(scene string) string { return filepath.Join(scene, filepath.Base(scene)+"_SR_B5.TIF") }
	dem := func(window image.Rectangle) func(string, *Options) error {
		return func(scene string, o *Options) error {
			w := simulate.Plain(150, 150)
			w.Grid, o.Elevation, o.DEM = w.Grid.Crop(window), nil, []string{filepath.Join(scene, "dem.tif")}
			return w.WriteDEM(t.Context(), o.DEM[0])
		}
	}
	for want, spoil := range map[string]func(scene string, o *Options) error{
		"no file was found for SR_B5 (nir)":     func(scene string, _ *Options) error { return os.Remove(band(scene)) },
		"SR_B5.TIF is damaged or cut short":     func(scene string, _ *Options) error { return os.Truncate(band(scene), 9000) },
		"dem.tif does not cover the scene, ":    dem(image.Rect(900, 0, 950, 50)),
		"% of the clear land has no elevation":  dem(image.Rect(0, 0, 150, 70)),
		"has no value (outside the image)":      func(_ string, o *Options) error { o.Hot = &raster.Point{X: 580020, Y: -1449720}; return nil },
		"--cold 1000,1000 is outside the scene": func(_ string, o *Options) error { o.Cold = &raster.Point{X: 1000, Y: 1000}; return nil },
		"is not 2 K above the cold one": func(_ string, o *Options) error {
			o.Changes = []*algebra.Model{mustParse("--set", "ts = 300 + 0 * ndvi")}
			return nil
		},
		"2015-07-10 14:58 UTC or 2015-07-10 10:01 at the station, is not in the weather record, which runs from 2015-07-11": func(_ string, o *Options) error {
			o.Weather = dailyWeather(t, "2015-07-11")
			return nil
		},
	} {
		scene, _ := simulated(t, simulate.Plain(150, 150))
		options, root := onPlain(), t.TempDir()
		testenv.Must(t, spoil(scene, &options))
		_, err := Process(t.Context(), scene, filepath.Join(root, "out"), options)
		testenv.Fails(t, err, want)
		if left, _ := os.ReadDir(root); len(left) > 0 || strings.Contains(fmt.Sprint(err), "\n") {
			t.Errorf("%v left %v", err, left)
		}
	}
}

func TestNoHandleOutlivesARun(t *testing.T) {
	scene, dem := simulated(t, simulate.Plain(100, 100))
	before := gdal.OpenHandles()
	explain(t, process(t, scene, Options{Model: Ensemble, DEM: []string{dem}, Weather: dailyWeather(t, "2015-07-10")}), raster.Point{X: 581500, Y: -1451200})
	if _, err := Process(t.Context(), scene, t.TempDir(), Options{DEM: []string{dem}, Wind: new(2.0), Hot: &raster.Point{}}); err == nil || gdal.OpenHandles() != before {
		t.Errorf("%v, with %d handles open", err, gdal.OpenHandles()-before)
	}
}
