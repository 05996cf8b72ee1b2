package landsat_test

import (
	"context"
	"fmt"
	"log"

	"github.com/etmap/etmap/pkg/landsat"
)

func ExampleOpen() {
	scene, err := landsat.Open(context.Background(), "LC08_L2SP_005069_20150710.tar", nil)
	if err != nil {
		log.Fatal(err)
	}
	defer scene.Close() //nolint:errcheck // only read
	fmt.Println("Landsat", scene.Satellite, scene.Level, scene.Acquired, scene.Problems())
}
