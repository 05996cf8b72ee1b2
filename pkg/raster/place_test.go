package raster

import (
	"fmt"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestUnitsAndTotalsAreNotPlaces(t *testing.T) {
	places, err := ReadPlaces(testenv.File(t, "points.csv", "Estación;Este;Norte\n;(m);(m)\nA;586000;8544000\nB;587000;8545000\nTotal;1173000;17089000\n"), PlaceOptions{})
	testenv.Must(t, err)
	if got := fmt.Sprintf("%.0f", []Point{places[0].Point, places[len(places)-1].Point}); got != "[{586000 8544000} {587000 8545000}]" {
		t.Error(got)
	}
}
