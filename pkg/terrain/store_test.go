package terrain

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

func TestAStoreSavesWorkAndChangesNothing(t *testing.T) {
	g := raster.Grid{CRS: "EPSG:32718", Left: 480015, Top: 8560005, DX: 30, DY: 30, Width: 1300, Height: 1200}
	hills := shaped(g, func(x, y float64) float64 { return 3000 + 600*math.Sin(x/900)*math.Cos(y/700) })
	var reads atomic.Int64
	dem := hills.Then(func([]float32) { reads.Add(1) })
	file := filepath.Join(t.TempDir(), "dem.tif")
	testenv.Must(t, os.WriteFile(file, []byte("first"), 0o666))

	light := func(s *Store, scene image.Rectangle, day int) (values []float32, demReads int64) {
		reads.Store(0)
		d, err := s.Daylight(t.Context(), raster.Work{}, []string{file}, dem, g.Crop(scene), day, 40)
		testenv.Must(t, err)
		for _, l := range []*raster.Layer{d.Elevation, d.East, d.North, d.Horizon, d.SkyView, d.Beam} {
			part, err := raster.Load(l, g.Crop(image.Rect(300, 300, 700, 620)))
			testenv.Must(t, err)
			values = append(values, part...)
		}
		return values, reads.Load()
	}
	store := &Store{}
	defer store.Close()
	first, further := image.Rect(10, 0, 1290, 1180), image.Rect(40, 30, 1300, 1200) // of one path and row
	light(store, first, 20)
	kept, demReads := light(store, further, 180)
	if alone, _ := light(nil, further, 180); raster.Empty(alone) || !slices.Equal(vec.Bytes(kept), vec.Bytes(alone)) {
		t.Error("the further scene differs from one on its own")
	}
	if demReads != 0 {
		t.Errorf("the further scene read the DEM %d times", demReads)
	}
	testenv.Must(t, os.WriteFile(file, []byte("another DEM"), 0o666))
	if _, demReads = light(store, further, 180); demReads == 0 {
		t.Error("a changed DEM was not read")
	}
}

func TestDatesOfAPathAndRowShareAnExtent(t *testing.T) {
	wide := raster.Derived(raster.Grid{CRS: "EPSG:32618", Left: 300000, Top: -1200000, DX: 90, DY: 90, Width: 6000, Height: 6000}, nil)
	scene := raster.Grid{CRS: "EPSG:32618", Left: 450585, Top: -1321185, DX: 30, DY: 30, Width: 7611, Height: 7741}
	first, err := extentOf(wide, scene)
	testenv.Must(t, err)
	further, err := extentOf(wide, scene.Crop(image.Rect(-50, 10, 7571, 7761)))
	testenv.Must(t, err)
	if first != further || first.cells.DX != 210 || first.cells.Left > scene.Left-shadowReach {
		t.Errorf("%+v, then %+v", first, further)
	}
}
