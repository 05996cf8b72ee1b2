package terrain_test

import (
	"context"
	"fmt"
	"os"

	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/terrain"
)

// Ground that rises 30 m in each 30 m to the east. [OpenDEM] would give a file's elevations.
func ExampleNewSolar() {
	grid := raster.Grid{CRS: "EPSG:32718", Left: 500_000, Top: 8_550_000, DX: 30, DY: 30, Width: 3, Height: 3}
	dem := raster.InMemory(grid, []float32{3000, 3030, 3060, 3000, 3030, 3060, 3000, 3030, 3060})

	solar, err := terrain.NewSolar(context.Background(), raster.Work{}, dem, grid, 2015, terrain.Sky{}, os.TempDir())
	if err != nil {
		panic(err)
	}
	for _, layer := range []*raster.Layer{solar.Slope, solar.Aspect} {
		values, err := raster.Load(layer, grid)
		if err != nil {
			panic(err)
		}
		fmt.Printf("%.0f°\n", values[4])
	}
	if err := solar.Close(); err != nil {
		panic(err)
	}
	// Output:
	// 45°
	// 270°
}
