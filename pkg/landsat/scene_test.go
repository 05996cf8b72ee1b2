package landsat

import (
	"archive/tar"
	"bytes"
	"fmt"
	"image"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

func open(t *testing.T, path string) *Scene {
	t.Helper()
	s, err := Open(t.Context(), path, nil)
	testenv.Must(t, err)
	t.Cleanup(func() { testenv.Must(t, s.Close()) })
	return s
}

func compute(t *testing.T, s *Scene, name string) []float32 {
	t.Helper()
	layers, err := s.Layers()
	testenv.Must(t, err)
	model, err := s.Equations()
	testenv.Must(t, err)
	program, err := model.Compile(algebra.Env{Inputs: slices.Collect(maps.Keys(layers))}, name)
	testenv.Must(t, err)
	g := layers["dn_red"].Grid
	var values []float32
	testenv.Must(t, raster.Pass{Grid: g, Tiles: []image.Rectangle{g.Bounds()}}.Run(t.Context(), raster.Work{}, func() func(*raster.Tile) {
		return func(tile *raster.Tile) {
			values = slices.Clone(raster.NewEvaluator(program, layers).Run(tile, nil)[0])
		}
	}))
	return values
}

func TestMendozaAgreesWithUSGS(t *testing.T) {
	dir := testenv.Real(t, "landsat/mendoza-l8")
	s := open(t, dir)
	for name, band := range map[string]int{"blue": 2, "green": 3, "red": 4, "nir": 5, "swir1": 6, "swir2": 7, "tb": 10, "tb2": 11} {
		scale, tolerance := 1e-4, 0.001
		if band >= 10 {
			scale, tolerance = 0.1, 0.15
		}
		l, _, err := raster.OpenLayer(fmt.Sprintf("%s/usgs_toa/LC82320832016040LGN00_toa_band%d.tif", dir, band))
		testenv.Must(t, err)
		want, err := raster.Load(l.Scaled(scale, 0), l.Grid)
		testenv.Must(t, err)
		var worst float64
		for i, got := range compute(t, s, name) {
			worst = max(worst, math.Abs(float64(got-want[i])))
		}
		t.Logf("%s differs by at most %.5f", name, worst)
		testenv.Near(t, name+"'s largest difference", worst, 0, tolerance)
	}
}

func TestEveryBundleGivesPlausibleValues(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Real(t, "landsat/bundles/*"))
	for _, path := range append(paths, testenv.Real(t, "landsat/montana-l8-odd-names"), testenv.Real(t, "landsat/talca-l7")) {
		s, temperature := open(t, path), "tb"
		if s.Level2() {
			temperature = "ts"
		}
		for name, limits := range map[string][2]float32{"broadband": {0.02, 0.7}, temperature: {240, 325}} {
			values := slices.DeleteFunc(compute(t, s, name), func(v float32) bool { return v != v })
			slices.Sort(values)
			if median := values[len(values)/2]; median < limits[0] || median > limits[1] {
				t.Errorf("%s: median %s is %g", path, name, median)
			}
		}
	}
}

func TestEveryMetadataFileReadsAndFormatsAgree(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Real(t, "landsat/mtl/*"))
	equations := map[string]string{}
	for _, path := range paths {
		s := open(t, path)
		if !strings.HasPrefix(filepath.Base(path), s.ID+"_MTL") || s.Path == 0 {
			t.Errorf("%s: %+v", path, s.Metadata)
		}
		text, err := s.equationText()
		switch {
		case s.Level == "L2SR":
			testenv.Fails(t, err, "L2SR product has no surface temperature")
		case s.ID == "LC80100202015018LGN00":
			testenv.Fails(t, err, "no calibration for thermal band 10")
		case err != nil || equations[s.ID] != "" && equations[s.ID] != text:
			t.Errorf("%s: %v, or unlike its twin", path, err)
		case s.Level2() && !strings.Contains(text, "red = 2.75e-05 * dn_red - 0.2\n"):
			t.Errorf("%s took Level-1 factors:\n%s", path, text)
		}
		equations[s.ID] = text
	}
	if len(paths) < 37 {
		t.Errorf("only %d files", len(paths))
	}
}

// oldMTL is a made-up Landsat 5 file in the layout used until 2012.
func oldMTL() string {
	text := "GROUP = PRODUCT_METADATA\nSPACECRAFT_ID = \"Landsat5\"\nACQUISITION_DATE = 2005-07-01\n" +
		"SCENE_CENTER_SCAN_TIME = 14:50:01.5Z\nSUN_ELEVATION = 30\nSUN_AZIMUTH = 40\n"
	for band := 1; band <= 7; band++ {
		text += fmt.Sprintf("LMAX_BAND%d = 15.303\nLMIN_BAND%[1]d = 1.238\nQCALMAX_BAND%[1]d = 255\nQCALMIN_BAND%[1]d = 1\n", band)
	}
	return text
}

func folderOf(t *testing.T, names ...string) string {
	dir := filepath.Dir(testenv.File(t, "scene_MTL.txt", oldMTL()))
	for _, name := range names {
		testenv.Must(t, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
	}
	return dir
}

func TestOldMetadataAndRenamedBands(t *testing.T) {
	names := []string{"B1.tif", "recorte_banda 2.TIF", "b03_clip.tiff", "x_B4_utm18.img", "2005B5.tif", "x_band7.tif", "x_B6.tif"}
	s := open(t, folderOf(t, append(names, "x_sr_band4.tif", "B1.tif.aux.xml", "club1.tif", "LT05_L1TP_001001_19990101_20200101_02_T1_B5.TIF")...))
	for i, name := range names {
		if s.Bands[i].File != name {
			t.Errorf("%+v, want %s", s.Bands[i], name)
		}
	}
	model, err := s.Equations()
	testenv.Must(t, err)
	program, err := model.Compile(algebra.Env{Inputs: []string{"dn_red", "dn_thermal"}}, "red", "tb")
	testenv.Must(t, err)
	got := program.Eval(map[string]float64{"dn_red": 255, "dn_thermal": 255})
	testenv.Near(t, "red", got[0], math.Pi*15.303/(1536*0.5*0.967), 1e-5)
	testenv.Near(t, "tb", got[1], 1260.56/math.Log(607.76/15.303+1), 1e-3)

	problems := open(t, folderOf(t, append(names[1:], "other_B4.tif")...)).Problems()
	testenv.Fails(t, problems[0], "B4 could be other_B4.tif or x_B4_utm18.img", "--band nir=FILE")
	testenv.Fails(t, problems[1], "no file was found for B1 (blue)")
}

// The values are those that USGS's product guides list for each condition.
func TestQualityBits(t *testing.T) {
	for _, c := range []struct {
		collection, qa int
		want           [3]float64 // cloud, shadow, snow
	}{
		{2, 21824, [3]float64{}}, {2, 21952, [3]float64{}}, {2, 22280, [3]float64{1, 0, 0}}, {2, 21826, [3]float64{1, 0, 0}},
		{2, 23888, [3]float64{0, 1, 0}}, {2, 30048, [3]float64{0, 0, 1}}, {2, 54596, [3]float64{1, 0, 0}},
		{1, 2720, [3]float64{}}, {1, 2800, [3]float64{1, 0, 0}}, {1, 2976, [3]float64{0, 1, 0}}, {1, 3744, [3]float64{0, 0, 1}}, {1, 6816, [3]float64{1, 0, 0}},
		{0, 20480, [3]float64{}}, {0, 53248, [3]float64{1, 0, 0}}, {0, 23552, [3]float64{0, 0, 1}}, {0, 28672, [3]float64{1, 0, 0}},
	} {
		var w equationWriter
		(&Scene{Metadata: Metadata{Collection: c.collection}, Bands: []Band{{Role: qualityRole, File: "qa"}}}).addMasks(&w)
		model, err := algebra.Parse("masks", w.String())
		testenv.Must(t, err)
		program, err := model.Compile(algebra.Env{Inputs: []string{"qa"}}, "cloud", "shadow", "snow")
		testenv.Must(t, err)
		if got := program.Eval(map[string]float64{"qa": float64(c.qa)}); [3]float64(got) != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestBadArchivesAreRefused(t *testing.T) {
	for want, header := range map[string]tar.Header{
		"a path outside itself": {Name: "../x_B1.TIF"},
		"passes the limits":     {Name: "x_B1.TIF", Size: 1 << 40},
		"damaged or cut short":  {Name: "x_B1.TIF", Size: 9999},
	} {
		var data bytes.Buffer
		testenv.Must(t, tar.NewWriter(&data).WriteHeader(&header))
		_, err := Open(t.Context(), testenv.File(t, "scene.tar", data.String()), nil)
		testenv.Fails(t, err, "scene.tar", want)
	}
}

func FuzzMetadata(f *testing.F) {
	f.Add([]byte(oldMTL()))
	f.Add([]byte(`{"A": {"B": {"SPACECRAFT_ID": "LANDSAT_8", "SUN_ELEVATION": 40}}}`))
	f.Add([]byte(`<A><B><SPACECRAFT_ID>LANDSAT_9</SPACECRAFT_ID></B></A>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		s := &Scene{folder: &folder{chosen: "mtl", texts: map[string][]byte{"mtl": data}}}
		if s.load(nil) != nil {
			return
		}
		if text, err := s.equationText(); err == nil && (strings.Contains(text, "NaN") || strings.Contains(text, "Inf")) {
			t.Fatal(text)
		}
	})
}

func TestLandsat7DriftIsWarnedOf(t *testing.T) {
	// At 74° W, solar time is 4 h 56 min behind UTC.
	for moment, isEarly := range map[string]bool{"2015-06-16 15:00": false, "2022-03-15 13:45": true} {
		acquired, err := time.Parse("2006-01-02 15:04", moment)
		testenv.Must(t, err)
		s := Scene{Metadata: Metadata{Satellite: 7, Acquired: acquired}}
		if got := s.Drift(-74, -13); (got != "") != isEarly {
			t.Errorf("%s: %q", moment, got)
		}
	}
}
