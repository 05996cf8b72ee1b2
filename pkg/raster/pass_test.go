package raster

import (
	"context"
	"errors"
	"image"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/testenv"
)

var utm = Grid{CRS: "EPSG:32718", Left: 580000, Top: 8550000, DX: 30, DY: 30, Width: 400, Height: 300}

func field(g Grid, f func(Point) float64) *Layer {
	values := make([]float32, g.Width*g.Height)
	for i := range values {
		values[i] = float32(f(g.Centre(image.Pt(i%g.Width, i/g.Width))))
	}
	return InMemory(g, values)
}

func save(t *testing.T, l *Layer, on Grid, work Work, o *Output) *Layer {
	t.Helper()
	o.Path = filepath.Join(t.TempDir(), "map.tif")
	testenv.Must(t, Pass{Grid: on, Outputs: []*Output{o}}.Run(t.Context(), work, func() func(*Tile) {
		return func(tile *Tile) { tile.Write(o, tile.Read(l)) }
	}))
	saved, _, err := OpenLayer(o.Path)
	testenv.Must(t, err)
	return saved
}

func load(t *testing.T, l *Layer, on Grid) []float32 {
	t.Helper()
	values, err := Load(l, on)
	testenv.Must(t, err)
	return values
}

func TestOutputCarriesItsDescription(t *testing.T) {
	period, _ := ParsePeriod("2016-02")
	o := &Output{Name: "eta", Unit: "mm/month", Period: period}
	saved := save(t, field(utm, func(p Point) float64 { return math.Floor((p.X - utm.Left) / 30) }), utm, Work{}, o)
	if saved.Grid != utm || saved.Name != "eta" || saved.Unit != "mm/month" || saved.Period != period {
		t.Errorf("%+v", saved)
	}
	if o.Stats.Count != 120000 || o.Stats.Mean != 199.5 || o.Stats.Max != 399 {
		t.Errorf("%+v", o.Stats)
	}
	g, values, err := saved.Preview(200)
	testenv.Must(t, err)
	if g.DX != 60 || values[1] != 2.5 {
		t.Errorf("preview of %v starts %v", g, values[:2])
	}
}

// A plane in longitude and latitude must survive reprojection, whatever the tiles.
func TestAlignmentAcrossSystems(t *testing.T) {
	plane := func(p Point) float64 { return 1000*(p.X+74.2) - 700*(p.Y+13.15) }
	s := NewSession()
	defer s.Close()
	for _, resolution := range []float64{0.0001, 0.0003, 0.01} {
		n := int(0.2 / resolution)
		source := field(Grid{LonLat, -74.3, -13.05, resolution, resolution, n, n}, plane)
		first := load(t, save(t, source, utm, Work{Workers: 1, TileSize: 512}, &Output{}), utm)
		second := load(t, save(t, source, utm, Work{Workers: 3, TileSize: 80}, &Output{}), utm)
		for i := range first {
			if first[i] != second[i] {
				t.Fatalf("pixel %d is %g or %g, by the tiles", i, first[i], second[i])
			}
			if i%997 == 0 {
				p, _ := s.LonLat(utm, image.Pt(i%utm.Width, i/utm.Width))
				testenv.Near(t, "value", float64(first[i]), plane(p), 0.01)
			}
		}
	}
}

func TestLargerPixelsAreMeansOfValidOnes(t *testing.T) {
	g := Grid{utm.CRS, 0, 60, 30, 30, 6, 2}
	got := load(t, InMemory(g, []float32{1, 2, 4, noData, 9, noData, 3, 6, 8, noData, noData, noData}), g.Scaled(2))
	if got[0] != 3 || got[1] != 6 || got[2] == got[2] {
		t.Errorf("got %v, want 3, 6 and nodata", got)
	}
}

func TestMosaicAndOutside(t *testing.T) {
	left, right := utm.Crop(image.Rect(0, 0, 2, 1)), utm.Crop(image.Rect(1, 0, 4, 1))
	joined, err := Mosaic(InMemory(right, []float32{noData, 3, 4}), InMemory(left, []float32{1, 2}))
	testenv.Must(t, err)
	if got := load(t, joined, utm.Crop(image.Rect(0, 0, 5, 1))); [4]float32(got) != [4]float32{1, 2, 3, 4} || got[4] == got[4] {
		t.Errorf("got %v", got)
	}
}

func TestFileScaleOffsetNoDataAndOrientation(t *testing.T) {
	grid := testenv.File(t, "a.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n10 20\n-1 40\n")
	l, _, err := OpenLayer(testenv.File(t, "a.vrt", `<VRTDataset rasterXSize="2" rasterYSize="2"><GeoTransform>-75,1,0,-14,0,1</GeoTransform>
		<VRTRasterBand dataType="Int16" band="1"><NoDataValue>-1</NoDataValue><Scale>0.5</Scale><Offset>100</Offset>
		<SimpleSource><SourceFilename>`+grid+`</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`))
	testenv.Must(t, err)
	if got := load(t, l, l.Grid); got[0] == got[0] || [3]float32(got[1:]) != [3]float32{120, 105, 110} || l.Grid.Top != -12 || l.Grid.CRS != LonLat {
		t.Errorf("got %v on %+v", got, l.Grid)
	}
	_, err = Open(testenv.File(t, "huge.vrt", `<VRTDataset rasterXSize="2000000000" rasterYSize="2000000000"><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>`))
	testenv.Fails(t, err, "pass the limits")
}

func TestCancellationLeavesNothing(t *testing.T) {
	source, handles := save(t, Constant(1), utm, Work{}, &Output{}), gdal.OpenHandles()
	ctx, cancel := context.WithCancel(t.Context())
	dir, visits := t.TempDir(), 0
	o := &Output{Path: filepath.Join(dir, "a.tif")}
	err := Pass{Grid: utm, Outputs: []*Output{o}}.Run(ctx, Work{Workers: 1, TileSize: 64}, func() func(*Tile) {
		return func(tile *Tile) {
			tile.Write(o, tile.Read(source))
			visits++
			cancel()
		}
	})
	if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || visits != 1 || len(left) > 0 || gdal.OpenHandles() != handles {
		t.Errorf("%v after %d visits; left %v and %d handles", err, visits, left, gdal.OpenHandles()-handles)
	}
}

func TestPeriodsReadBack(t *testing.T) {
	for text, days := range map[string]float64{"2016-02-09": 1, "2016-02": 29, "2016": 366, "normal-02": 28, "normal": 365, "2016-01-01/2016-01-08": 8} {
		if p, err := ParsePeriod(text); err != nil || p.String() != text || p.Days() != days {
			t.Errorf("%s: %v of %g days, %v", text, p, p.Days(), err)
		}
	}
}
