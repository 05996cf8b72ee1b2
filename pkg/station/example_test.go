package station_test

import (
	"fmt"

	"github.com/etmap/etmap/pkg/station"
)

// A year of daily sheets, as the station keeps them, becomes months.
func Example() {
	reading, err := station.Read([]string{"../../testdata/tables/canaan-2015-daily-sheets.txt"}, station.Options{})
	if err != nil {
		panic(err)
	}
	months, err := reading.Records[0].Aggregated(station.Monthly, 0)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s: highs of %.1f °C\n", months.Step.Format(months.Times[0]), months.At(station.TMax, 0))
	// Output: 2015-01: highs of 23.6 °C
}
