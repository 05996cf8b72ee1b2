package monthly

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/refet"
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

func TestGriddedMethodsEqualTheStationsAtEachPixel(t *testing.T) {
	g := raster.Grid{CRS: raster.LonLat, Left: -75, Top: -5, DX: 1, DY: 10, Width: 1, Height: 2}
	names, base := []string{"tmin", "tmax", "rh", "wind", "sunshine"}, []float32{4, 19, 45, 1.5, 5}
	value := func(input, month, pixel int) float32 { return base[input] + float32(month+2*pixel)*0.75 }
	inputs := map[string][]*raster.Layer{}
	for i, name := range names {
		for m := range 3 {
			l := raster.InMemory(g, []float32{value(i, m, 0), value(i, m, 1)})
			l.Period = raster.Month(time.Date(2016, time.Month(1+m), 1, 0, 0, 0, 0, time.UTC))
			inputs[name] = append(inputs[name], l)
		}
	}
	for method, layer := range map[string]string{"fao56": "eto", "asce-etr": "etr", "hargreaves-samani": "eto"} {
		dir := t.TempDir()
		_, err := Grid(t.Context(), dir, GridOptions{Method: method, Inputs: inputs, Elevation: new(2750.0)})
		testenv.Must(t, err)
		for pixel, latitude := range []float64{-10, -20} {
			text := "date," + strings.Join(names, ",")
			for m := range 3 {
				text += fmt.Sprintf("\n2016-%02d", m+1)
				for i := range names {
					text += fmt.Sprint(",", value(i, m, pixel))
				}
			}
			record := readRecord(t, text)
			record.Latitude, record.Elevation = latitude, 2750
			want, err := refet.Compute(record, []string{method}, refet.Options{})
			testenv.Must(t, err)
			for m := range 3 {
				got := values(t, filepath.Join(dir, fmt.Sprintf("%s_2016-%02d.tif", layer, m+1)))[pixel]
				testenv.Near(t, fmt.Sprint(method, " at ", latitude, " in month ", m+1), float64(got), want.Values[method][m], 0.01)
			}
		}
	}
}
