package landsat_test

import (
	"context"
	"fmt"
	"os"

	"github.com/etmap/etmap/internal/simulate"
	"github.com/etmap/etmap/pkg/landsat"
)

func ExampleOpen() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	// A simulated product stands in for a downloaded folder or archive.
	path, err := simulate.Plain(64, 64).WriteScene(ctx, simulate.DrySeasonDay(2015, 7, 10), simulate.Scene{Dir: dir})
	if err != nil {
		panic(err)
	}
	scene, err := landsat.Open(ctx, path, nil)
	if err != nil {
		panic(err)
	}
	defer scene.Close() //nolint:errcheck // only read
	fmt.Println("Landsat", scene.Satellite, scene.Level, scene.Acquired.Format("2006-01-02"), "problems:", len(scene.Problems()))
	// Output: Landsat 8 L2SP 2015-07-10 problems: 0
}
