package raster

import (
	"image"
	"os"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestKeeperDecodesCountsOnceAndLosesNothing(t *testing.T) {
	g, dir, s := Grid{CRS: "EPSG:32718", DX: 30, DY: 30, Width: 2, Height: 1}, t.TempDir(), NewSession()
	defer s.Close()
	keeper, err := NewKeeper(dir)
	testenv.Must(t, err)
	for value, wantReads := range map[float32]int{65535: 1, 0: 2, 1.5: 2} {
		reads := 0
		kept := keeper.Keep(Derived(g, func(_ *Session, _ image.Rectangle, dst []float32) error {
			reads++
			dst[0], dst[1] = value, noData
			return nil
		}))
		for range 2 {
			got := make([]float32, 2)
			testenv.Must(t, s.Read(kept, g, g.Bounds(), got))
			if got[0] != value || !Empty(got[1:]) {
				t.Errorf("%g and nodata came back as %v", value, got)
			}
		}
		if reads != wantReads {
			t.Errorf("%g was decoded %d times, want %d", value, reads, wantReads)
		}
	}
	testenv.Must(t, keeper.Close())
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
