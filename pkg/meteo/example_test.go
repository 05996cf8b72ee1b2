package meteo_test

import (
	"fmt"

	"github.com/etmap/etmap/pkg/meteo"
)

// The sun on 3 September at 20° S, as in FAO-56's examples 8 and 9.
func Example() {
	sun := meteo.NewSunPath(-20, 246)
	fmt.Printf("%.1f MJ/m² in %.1f hours\n", sun.Extraterrestrial(), sun.DayLength())
	// Output: 32.2 MJ/m² in 11.7 hours
}
