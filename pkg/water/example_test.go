package water_test

import (
	"fmt"

	"github.com/etmap/etmap/pkg/water"
)

func ExampleSoil_Step() {
	soil := water.Soil{Capacity: 100, Storage: 100}
	actual, surplus := soil.Step(20, 120) // mm of rain, and of demand
	fmt.Printf("ET %.1f mm, surplus %.0f mm, %.1f mm left\n", actual, surplus, soil.Storage)
	// Output: ET 83.2 mm, surplus 0 mm, 36.8 mm left
}
