package monthly_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/etmap/etmap/pkg/monthly"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

// Reference ET from maps of temperature. [raster.OpenStack] would give the layers of files.
func ExampleGrid() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	grid := raster.Grid{CRS: raster.LonLat, Left: -74.3, Top: -13.1, DX: 0.1, DY: 0.1, Width: 2, Height: 1}
	tmax := raster.InMemory(grid, []float32{24, 19})
	tmax.Period = raster.Month(time.Date(2015, time.June, 1, 0, 0, 0, 0, time.UTC))

	_, err = monthly.Grid(context.Background(), dir, monthly.GridOptions{
		Method: "hargreaves-samani",
		Inputs: map[string][]*raster.Layer{station.TMax: {tmax}, station.TMin: {raster.Constant(5)}},
	})
	if err != nil {
		panic(err)
	}
	eto, _, err := raster.OpenLayer(filepath.Join(dir, "eto_2015-06.tif"))
	if err != nil {
		panic(err)
	}
	fmt.Println(eto.Name, eto.Period, eto.Unit)
	// Output: eto 2015-06 mm/month
}
