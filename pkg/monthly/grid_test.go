package monthly

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

func readRecord(t *testing.T, text string) *station.Record {
	t.Helper()
	reading, err := station.Read([]string{testenv.File(t, "weather.csv", text)}, station.Options{})
	testenv.Must(t, err)
	return reading.Records[0]
}

func TestSatelliteHargreavesGivesTheCachiMeans(t *testing.T) {
	for _, row := range testenv.Rows(t, testenv.Table("cachi-basin-means.csv")) {
		got := satelliteHargreaves(float32(row.Number("tmean")), float32(row.Number("rs_cal_cm2_day")*41840/3600))
		testenv.Near(t, "month "+row["month"], float64(got), row.Number("eto"), 0.01*row.Number("eto"))
	}
}

// FAO-56's example 17 is Bangkok in April: 5.72 mm/day with a soil heat flux of 0.14 MJ.
func TestGriddedFAO56GivesExample17(t *testing.T) {
	g := raster.Grid{CRS: raster.LonLat, Left: 100.5, Top: 13.7333 + 0.005, DX: 0.01, DY: 0.01, Width: 1, Height: 1}
	inputs := map[string][]*raster.Layer{}
	for name, months := range map[string][2]float32{"tmax": {33.8, 34.8}, "tmin": {24.6, 25.6}, "ea": {2.85, 2.85}, "wind": {2, 2}, "sunshine": {8.5, 8.5}} {
		for m, v := range months {
			l := raster.InMemory(g, []float32{v})
			l.Period = raster.Month(time.Date(2015, time.Month(3+m), 1, 0, 0, 0, 0, time.UTC))
			inputs[name] = append(inputs[name], l)
		}
	}
	dir := t.TempDir()
	_, err := Grid(t.Context(), dir, GridOptions{Method: "fao56", Inputs: inputs, Elevation: new(2.0)})
	testenv.Must(t, err)
	testenv.Near(t, "April", float64(values(t, filepath.Join(dir, "eto_2015-04.tif"))[0])/30, 5.72, 0.01)
}

func TestGapsTakeTheirNeighboursMean(t *testing.T) {
	row := []float32{2, float32(cloud), 4, float32(cloud), float32(cloud)}
	if gaps := fillGaps(row, 5); fmt.Sprint(row, gaps) != "[2 3 4 4 4] [1 3 4]" {
		t.Error(row, gaps)
	}
}
