package energy_test

import (
	"context"
	"fmt"
	"log"

	"github.com/etmap/etmap/pkg/energy"
	"github.com/etmap/etmap/pkg/raster"
)

// SEBAL on a downloaded scene, and then every quantity at its cold anchor.
func Example() {
	ctx := context.Background()
	run, err := energy.Process(ctx, "LC08_L2SP_005069_20150710.tar", "july", energy.Options{Elevation: new(2750.0), Wind: new(2.5)})
	if err != nil {
		log.Fatal(err)
	}
	pixel, err := energy.Explain(ctx, run, raster.Point{X: run.Anchors.Cold.X, Y: run.Anchors.Cold.Y})
	if err != nil {
		log.Fatal(err)
	}
	for _, q := range pixel.Quantities {
		fmt.Println(q.Name, q.Value)
	}
}
