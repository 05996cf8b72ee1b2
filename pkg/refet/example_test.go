package refet_test

import (
	"fmt"

	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/refet"
)

// Uccle on 6 July, as in FAO-56's example 18.
func Example() {
	weather := refet.Unobserved()
	weather.TMin, weather.TMax = 12.3, 21.5
	weather.RHMin, weather.RHMax = 63, 84
	weather.Wind, weather.Sunshine = meteo.WindAt2m(2.78, 10), 9.25

	day := refet.Prepare(weather, refet.NewSetting(50.8, 100, 187, 31), &refet.Options{})
	fmt.Printf("%.1f mm/day\n", refet.FAO56(&day))
	// Output: 3.9 mm/day
}
