package hydro

import (
	"image"
	"math"
	"path/filepath"
	"testing"

	"github.com/etmap/etmap/internal/sample"
	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/terrain"
)

func delineate(t *testing.T, dem string, lon, lat float64) (*Study, error) {
	t.Helper()
	l, _, err := terrain.OpenDEM(testenv.Real(t, dem))
	testenv.Must(t, err)
	return Delineate(t.Context(), l, []raster.Point{{X: lon, Y: lat}}, Options{})
}

func TestRealBasinsMatchTheirPublishedOutlines(t *testing.T) {
	for _, c := range []struct {
		dem, outline   string
		lon, lat, area float64
	}{
		{"grids/pisco-tumbes/dem.tif", "grids/pisco-tumbes/roi.shp", -80.51875, -3.56875, 5379},
		{"watersheds/logan/dem-100m.tif", "watersheds/logan/taudem-basin-30m.geojson", -111.78398, 41.74355, 554},
		{"dem/asterDem18S.tif", "watersheds/ayacucho/grass-basin.geojson", -73.95024, -14.79766, 69},
	} {
		s, err := delineate(t, c.dem, c.lon, c.lat)
		testenv.Must(t, err)
		dir := t.TempDir()
		testenv.Must(t, s.WriteVectors(dir))
		var masks [2][]float32
		session := raster.NewSession()
		for i, path := range []string{filepath.Join(dir, "basin.geojson"), testenv.Real(t, c.outline)} {
			zone, err := raster.ReadArea(path)
			testenv.Must(t, err)
			outline, err := zone.Outline(session, s.Grid)
			testenv.Must(t, err)
			masks[i], err = raster.Load(outline.Mask(), s.Grid)
			testenv.Must(t, err)
		}
		session.Close()
		var both, either float64
		for i, ours := range masks[0] {
			if ours == 1 && masks[1][i] == 1 {
				both++
			}
			if ours == 1 || masks[1][i] == 1 {
				either++
			}
		}
		t.Logf("%s: %.1f km², intersection over union %.3f; %v", c.dem, s.Measures[0].Area, both/either, s.Warnings)
		testenv.Near(t, "area", s.Measures[0].Area/c.area, 1, 0.02)
		testenv.Near(t, "intersection over union", both/either, 1, 0.05)
	}
	_, err := delineate(t, "dem/asterDem18S.tif", -73.84082, -14.94013)
	testenv.Fails(t, err, "touches the edge")
}

func TestATiltedTroughByHand(t *testing.T) {
	// A trough 1,100 m wide and 2,000 m long falls 2 m a cell to the south, inside a rim that falls away outwards.
	g := raster.Grid{CRS: "EPSG:32718", Left: 500_000, Top: 8_500_000, DX: 100, DY: 100, Width: 21, Height: 30}
	z := make([]float32, g.Width*g.Height)
	for i := range z {
		x, y := i%g.Width, i/g.Width
		across := max(x-10, 10-x)
		z[i] = float32(3000 - 2*y + 100*across)
		if beyond := max(across-5, 5-y, y-24); beyond > 0 {
			z[i] = float32(2000 - beyond)
		}
		if across == 5 || y == 5 || y == 24 && across > 0 {
			z[i] += 5000 * float32(sample.Count(across <= 5 && y >= 5 && y <= 24))
		}
	}
	outlets := []raster.Point{g.Centre(image.Pt(10, 24)), g.Centre(image.Pt(10, 14))}
	s, err := Delineate(t.Context(), raster.InMemory(g, z), outlets, Options{Threshold: 0.15})
	testenv.Must(t, err)
	// The rim drains outwards, which leaves 9 by 18 cells and the outlet.
	testenv.Near(t, "area", s.Measures[0].Area, 1.63, 0.011)
	// Each cell drains to its lowest neighbour, so one that is k from the axis meets it k rows down: 9 + 2 (8 + 7 + 6 + 5) cells.
	if m := s.Measures[1]; math.Abs(m.Area-0.61) > 0.001 || m.Order != 1 || len(s.Rings(0, false)) != 1 {
		t.Errorf("the upper half is %.2f km², of order %d", m.Area, m.Order)
	}
	_, err = Delineate(t.Context(), raster.InMemory(g, z), []raster.Point{outlets[1], outlets[0]}, Options{Threshold: 0.15})
	testenv.Fails(t, err, "not upstream")
}
