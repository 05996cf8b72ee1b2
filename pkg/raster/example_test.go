package raster_test

import (
	"context"
	"fmt"

	"github.com/etmap/etmap/pkg/raster"
)

// A map in UTM is read at a station given in degrees. [OpenLayer] would give a file's layer.
func ExampleExtract() {
	grid := raster.Grid{CRS: "EPSG:32718", Left: 580_000, Top: 8_550_000, DX: 10_000, DY: 10_000, Width: 2, Height: 2}
	kelvin := raster.InMemory(grid, []float32{293.15, 283.15, 273.15, 263.15})
	canaan := raster.Place{Name: "Canaán", Point: raster.Point{X: -74.2, Y: -13.16}, CRS: raster.LonLat}

	samples, err := raster.Extract(context.Background(), raster.Work{}, []*raster.Layer{kelvin.Scaled(1, -273.15)}, []raster.Place{canaan}, 1)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s: %.0f °C\n", canaan.Name, samples[0][0].Value)
	// Output: Canaán: 20 °C
}
