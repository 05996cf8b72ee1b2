package raster

import (
	"image"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/testenv"
)

// noise writes whole numbers that every layout below can hold, with a corner of nodata.
func noise(t *testing.T) (path string, g Grid, values []float32) {
	g = Grid{CRS: "EPSG:32718", Left: 500000, Top: 8500000, DX: 30, DY: 30, Width: 333, Height: 290}
	values = make([]float32, g.Width*g.Height)
	for i := range values {
		values[i] = float32(1 + i*i%2039)
		if i%g.Width < 130 && i/g.Width < 130 {
			values[i] = noData
		}
	}
	o := &Output{Path: filepath.Join(t.TempDir(), "noise.tif")}
	testenv.Must(t, Pass{Grid: g, Outputs: []*Output{o}}.Run(t.Context(), Work{}, func() func(*Tile) {
		return func(t *Tile) { t.Write(o, t.Read(InMemory(g, values))) }
	}))
	return o.Path, g, values
}

func TestEveryLayoutOfTilesReadsAlike(t *testing.T) {
	source, g, want := noise(t)
	for layout, quick := range map[string]bool{
		"Float32 PREDICTOR=3": true, "UInt16 PREDICTOR=2": true,
		"Float32 PREDICTOR=3 BLOCKXSIZE=80 BLOCKYSIZE=112": true, "UInt16 PREDICTOR=2 BLOCKXSIZE=512 BLOCKYSIZE=512 BIGTIFF=YES": true,
		"UInt16 PREDICTOR=2 SPARSE_OK=YES BLOCKXSIZE=64 BLOCKYSIZE=64": true,
		"UInt16 PREDICTOR=2 ENDIANNESS=BIG":                            false, "UInt16 NBITS=12": false, "Int16 PREDICTOR=2": false, "UInt16": false,
		"Float32 PREDICTOR=2": false, "Float32 PREDICTOR=3 NBITS=16": false, "Float64 PREDICTOR=3": false,
		"Float32 PREDICTOR=3 COMPRESS=LZW": false, "Float32 PREDICTOR=3 TILED=NO": false,
	} {
		t.Run(layout, func(t *testing.T) {
			words := strings.Fields(layout)
			path, args := filepath.Join(t.TempDir(), "copy.tif"), []string{"-q", "-ot", words[0], "-dstnodata", "0"}
			for _, option := range append(words[1:], "TILED=YES", "COMPRESS=DEFLATE") { // the first of two counts
				args = append(args, "-co", option)
			}
			if out, err := exec.CommandContext(t.Context(), "gdalwarp", append(args, source, path)...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			d, err := gdal.Open(path)
			testenv.Must(t, err)
			defer d.Close()
			if d.HasQuickTiles() != quick {
				t.Errorf("quick tiles: %v", !quick)
			}
			l, _, err := OpenLayer(path)
			testenv.Must(t, err)
			checkWindows(t, l, InMemory(g, want))
		})
	}
}

func checkWindows(t *testing.T, got, want *Layer) {
	s := NewSession()
	defer s.Close()
	decoded.setLimit(300_000) // so that blocks are dropped and their buffers reused
	defer decoded.setLimit(cachePerWorker)
	edge := rapid.OneOf(rapid.IntRange(-5, 340), rapid.SampledFrom([]int{0, 64, 128, 256, 290, 333}))
	rapid.Check(t, func(t *rapid.T) {
		w := image.Rect(edge.Draw(t, "x0"), edge.Draw(t, "y0"), edge.Draw(t, "x1"), edge.Draw(t, "y1"))
		a, b := make([]float32, area(w)), make([]float32, area(w))
		if err := s.Read(got, want.Grid, w, a); err != nil || s.Read(want, want.Grid, w, b) != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(a, b, func(a, b float32) bool { return a == b || math.IsNaN(float64(a)) && math.IsNaN(float64(b)) }) {
			t.Fatalf("window %v differs", w)
		}
	})
}

func TestAChangedByteInATileIsRefused(t *testing.T) {
	path, g, _ := noise(t)
	data, err := os.ReadFile(path)
	testenv.Must(t, err)
	data[len(data)*2/3] ^= 0x10
	testenv.Must(t, os.WriteFile(path, data, 0o666))
	l, _, err := OpenLayer(path)
	if err == nil {
		_, err = Load(l, g)
	}
	if err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("got %v", err)
	}
}
