package energy

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

func meanWhere(values []float32, keep func(i int) bool) float64 {
	var sum, n float64
	for i, v := range values {
		if v == v && keep(i) {
			sum, n = sum+float64(v), n+1
		}
	}
	return sum / n
}

func TestAutomaticAnchorsOnRealScenes(t *testing.T) {
	for scene, elevation := range map[string]float64{"mendoza-l8": 927, "talca-l7": 201, "montana-l8-c1": 1200} {
		r := process(t, testenv.Real(t, "landsat/"+scene), Options{Elevation: &elevation, Wind: new(2.5), Layers: []string{"ndvi"}})
		et, ndvi := r.values(t, "et24"), r.values(t, "ndvi")
		fields := meanWhere(et, func(i int) bool { return ndvi[i] > 0.7 })
		// The western third of Mendoza is a town, whose cool roofs are not bare ground.
		inTown := func(i int) bool { return scene == "mendoza-l8" && i%r.Grid.Width < r.Grid.Width/3 }
		bare := meanWhere(et, func(i int) bool { return ndvi[i] > 0.1 && ndvi[i] < 0.25 && !inTown(i) })
		t.Logf("%s: fields %.2f, bare %.2f, mean %.2f, %+v", scene, fields, bare, r.Layers[0].Mean, r.Uncertainty)
		if !(fields > 4.5 && bare < fields/2) || r.Layers[0].Min < 0 || r.flagged(7) > 0 {
			t.Errorf("%s: fields %g, bare ground %g, %+v", scene, fields, bare, r.Layers[0])
		}
	}
}

func TestCloudyScenes(t *testing.T) {
	r := process(t, testenv.Real(t, "landsat/colombia-l8-c2l2"), Options{Elevation: new(300.0), Wind: new(2.0)})
	r.says(t, "no dry anchor")
	qa, _ := filepath.Glob(testenv.Real(t, "landsat/colombia-l8-c2l2/*QA_PIXEL.TIF"))
	bits := load(t, qa[0], r.Grid)
	if underCloud := meanWhere(r.values(t, "et24"), func(i int) bool { return int(bits[i])&0b11111 != 0 }); !math.IsNaN(underCloud) {
		t.Errorf("ET under cloud: %g", underCloud)
	}
	process(t, testenv.Real(t, "landsat/montana-l8-odd-names"), onPlain()).says(t, "no quality band")
	for scene, want := range map[string]string{
		"montana-l7-overcast": "the scene is overcast", "mtl/LC08_L2SR_084024_20160111_20201016_02_T1_MTL.txt": "L2SR product has no surface temperature",
	} {
		_, err := Process(t.Context(), testenv.Real(t, "landsat/"+scene), t.TempDir(), onPlain())
		testenv.Fails(t, err, want)
	}
}

func TestModelsOnRealScenesWithTheirStations(t *testing.T) {
	for scene, c := range map[string]struct {
		options Options
		record  string
		site    station.Site
		wind    float64 // from the rows around the overpass, by hand
	}{
		"mendoza-l8": {Options{Elevation: new(927.0)}, "INTA.csv", station.Site{Latitude: -33.00513, Longitude: -68.86469, Elevation: 927, WindHeight: 2, UTCOffset: -3}, 1.449},
		"talca-l7": {Options{DEM: []string{testenv.Real(t, "landsat/talca-l7/DEM_Talca.tif")}}, "apples.csv",
			station.Site{Latitude: -35.42222, Longitude: -71.38639, Elevation: 201, WindHeight: 2.2, UTCOffset: -3}, (2.2 + 1.07 + 1.71 + 1.95) / 4},
	} {
		dir := testenv.Real(t, "landsat/"+scene)
		c.options.Model, c.options.Weather = Ensemble, weather(t, filepath.Join(dir, c.record), c.site)
		c.options.Layers = []string{"etrf_metric", "rs24", "rn24"}
		r := process(t, dir, c.options)
		testenv.Near(t, "wind", r.Parameters.Wind, c.wind, 0.001)
		testenv.Near(t, "cold fraction", r.at(t, "etrf_metric", raster.Point{X: r.Anchors.Cold.X, Y: r.Anchors.Cold.Y}), 1.05, 0.001)
		testenv.Near(t, "hot fraction", r.at(t, "etrf_metric", raster.Point{X: r.Anchors.Hot.X, Y: r.Anchors.Hot.Y}), 0.1, 0.001)
		checkBoundsAndFlags(t, r)

		var maps [3][]float64
		for k, name := range []string{SEBAL, METRIC, SSEBop} {
			for _, v := range r.values(t, "et24_"+name) {
				if v == v {
					maps[k] = append(maps[k], float64(v))
				}
			}
			c.options.Model, c.options.Layers = name, nil
			if alone := process(t, dir, c.options); !same(alone.values(t, "et24"), r.values(t, "et24_"+name)) {
				t.Errorf("%s: %s alone is not the ensemble's member", scene, name)
			}
		}
		t.Logf("%s: means %.2f %.2f %.2f, median %.2f; r %.2f %.2f %.2f; %+v, Rs24 %.0f, %+v", scene, stat.Mean(maps[0], nil), stat.Mean(maps[1], nil), stat.Mean(maps[2], nil), r.Layers[0].Mean,
			stat.Correlation(maps[0], maps[1], nil), stat.Correlation(maps[0], maps[2], nil), stat.Correlation(maps[1], maps[2], nil), r.Parameters.Station, *r.Parameters.Rs24, r.Anchors)
	}
}

func checkBoundsAndFlags(t *testing.T, r result) {
	flags, solar, net, counts := r.values(t, "flags"), r.values(t, "rs24"), r.values(t, "rn24"), map[int]int{}
	const mmPerWatt = 86400 / 2.38e6 // at 50 °C
	sebal := r.values(t, "et24_sebal")
	for i, et := range r.values(t, "et24") {
		code := int(flags[i])
		counts[code]++
		if (et != et) != (code > 0 && code <= flagOutside || code == flagNoTemperature) || et < 0 || et > solar[i]*mmPerWatt || sebal[i] > 1.1*max(0, net[i])*mmPerWatt+etStep {
			t.Fatalf("pixel %d has ET %g, flag %d and %g W/m²", i, et, code, solar[i])
		}
	}
	for code, n := range counts {
		if r.flagged(code) != n {
			t.Errorf("flag %d is on %d pixels, and counted on %d", code, n, r.flagged(code))
		}
	}
}

func TestPeruvianVariant(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(testenv.Root(), "pipelines", "peru.eq"))
	testenv.Must(t, err)
	options := Options{Elevation: new(927.0), Wind: new(2.5), Changes: []*algebra.Model{mustParse("peru.eq", string(text))}}
	v := explain(t, process(t, testenv.Real(t, "landsat/mendoza-l8"), options), raster.Point{X: 512310, Y: -3651240})
	tb := (v["tb"] + v["tb2"]) / 2
	testenv.Near(t, "ts over full cover", v["ts"], tb/(1+11.5*tb*math.Log(0.99)/14380), 1e-9)
}
