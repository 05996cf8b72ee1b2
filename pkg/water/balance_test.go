package water

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
)

func TestCachiBalance(t *testing.T) {
	grid := raster.Grid{CRS: "EPSG:32718", Left: 580000, Top: 8540000, DX: 1000, DY: 1000, Width: 2, Height: 1}
	plan, err := ReadPlan(testenv.Table("cachi-crop-plan.csv"))
	testenv.Must(t, err)
	options := BalanceOptions{Plan: plan}
	var rounding float64 // mm: the published basin table takes Kc to two decimals, and etmap does not
	for m, row := range testenv.Rows(t, testenv.Table("cachi-basin-means.csv")) {
		layer := func(name string) *raster.Layer {
			l := raster.InMemory(grid, []float32{float32(row.Number(name)), float32(row.Number(name))})
			l.Name, l.Unit, l.Period = name, "mm", raster.Month(time.Date(2015, time.Month(m+1), 1, 0, 0, 0, 0, time.UTC))
			return l
		}
		kc, _ := plan.Month(time.Month(m + 1))
		rounding += (math.Round(100*kc)/100 - kc) * row.Number("eto")
		options.Rain, options.ET = append(options.Rain, layer("rain")), append(options.ET, layer("eto"))
	}
	dir := t.TempDir()
	_, err = Balance(t.Context(), dir, options)
	testenv.Must(t, err)
	year := testenv.Rows(t, filepath.Join(dir, "balance.csv"))[12]
	testenv.Near(t, "rain less ETo", year.Number("rain_minus_eto"), -634.3, 0.1)
	testenv.Near(t, "rain less ETc", year.Number("rain_minus_etc")-rounding, -313.3, 0.1)
	aridity := testenv.Rows(t, filepath.Join(dir, "aridity.csv"))[0]
	if testenv.Near(t, "aridity", aridity.Number("mean_index"), 0.54, 0.005); aridity["class"] != "dry sub-humid" {
		t.Errorf("aridity: %v", aridity)
	}
}
