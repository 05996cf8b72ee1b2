package raster

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestSumsOfAWrittenMapAreThoseOfReadingIt(t *testing.T) {
	g := Grid{CRS: LonLat, Left: -75, Top: 60, DX: 0.05, DY: 0.05, Width: 700, Height: 900}
	values := make([]float32, g.Width*g.Height)
	for i := range values {
		values[i] = float32(i/g.Width) + float32(i%7)/3
		if i%11 == 0 {
			values[i] = noData
		}
	}
	o := &Output{Path: filepath.Join(t.TempDir(), "map.tif"), Step: 0.25}
	testenv.Must(t, Pass{Grid: g, Window: g.Bounds().Inset(9), Outputs: []*Output{o}}.Run(t.Context(), Work{}, func() func(*Tile) {
		return func(t *Tile) { t.Write(o, t.Read(InMemory(g, values))) }
	}))
	summed, err := o.Open()
	testenv.Must(t, err)
	read, _, err := OpenLayer(o.Path)
	testenv.Must(t, err)
	if summed.written == nil {
		t.Fatal("the sums were not kept")
	}
	zones := []Zone{Extent("all", g), Extent("part", g.Crop(g.Bounds().Inset(100)))}
	stats, err := Zonal(t.Context(), Work{}, []*Layer{read, summed, summed.Scaled(2, 0)}, zones, nil)
	testenv.Must(t, err)
	for z, want := range stats[0] {
		got, doubled := stats[1][z], stats[2][z]
		off := math.Abs(got.Mean-want.Mean) + math.Abs(got.Std-want.Std) + math.Abs(got.Area/want.Area-1) + math.Abs(doubled.Mean-2*want.Mean)
		if got.Count != want.Count || got.Min != want.Min || got.Max != want.Max || !(off < 1e-8) {
			t.Errorf("%s: got %+v and %+v, want %+v", zones[z].Name, got, doubled, want)
		}
	}
}
