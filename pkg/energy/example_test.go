package energy_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/etmap/etmap/internal/simulate"
	"github.com/etmap/etmap/pkg/energy"
	"github.com/etmap/etmap/pkg/raster"
)

// SEBAL on a scene, and then the evaporative fraction at its two anchors.
func Example() {
	ctx := context.Background()
	dir := must(os.MkdirTemp("", "example"))
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	// A simulated product stands in for a downloaded folder or archive.
	scene := must(simulate.Plain(300, 300).WriteScene(ctx, simulate.DrySeasonDay(2015, 7, 10), simulate.Scene{Dir: dir}))
	run := must(energy.Process(ctx, scene, filepath.Join(dir, "out"), energy.Options{Elevation: new(2750.0), Wind: new(2.5)}))

	for _, anchor := range []energy.Anchor{run.Anchors.Cold, run.Anchors.Hot} {
		for _, q := range must(energy.Explain(ctx, run, raster.Point{X: anchor.X, Y: anchor.Y})).Quantities {
			if q.Name == "ef" {
				fmt.Printf("%s = %.2f\n", q.Name, q.Value)
			}
		}
	}
	// Output:
	// ef = 1.00
	// ef = 0.00
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
