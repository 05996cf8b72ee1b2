package coord

import (
	"math"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestParseAngle(t *testing.T) {
	for text, want := range map[string]float64{
		"-13.175": -13.175, "13,175 S": -13.175, `13°10'30"S`: -13.175, "13º 10′ 30″ Sur": -13.175, "S 13 10 30": -13.175,
		"13°10.5'": 13.175, "-13:10:30": -13.175, "74°12'36'' O": -74.21, "74d12m36W": -74.21, `-0°30'`: -0.5, "74.21°E": 74.21,
	} {
		got, err := ParseAngle(text)
		testenv.Must(t, err)
		testenv.Near(t, text, got.Degrees, want, 1e-12)
	}
	for _, text := range []string{"", "13°75'", "N 13 S", "512310", "Canaán"} {
		_, err := ParseAngle(text)
		testenv.Fails(t, err, text)
	}
}

func TestParsePair(t *testing.T) {
	for text, want := range map[string][2]float64{
		"512310,-3651240": {512310, -3651240}, "13°30'S, 74°15'W": {-74.25, -13.5}, "-74,25; -13,5": {-74.25, -13.5},
	} {
		if x, y, err := ParsePair(text); err != nil || [2]float64{x, y} != want {
			t.Errorf("%s: %g, %g, %v", text, x, y, err)
		}
	}
	for _, text := range []string{"1", "nan,1", "13S,14S", "-74,25,-13,5"} {
		_, _, err := ParsePair(text)
		testenv.Fails(t, err)
	}
}

func FuzzParsePair(f *testing.F) {
	f.Add(`13°10'30"S,74 12 W`)
	f.Fuzz(func(t *testing.T, text string) {
		if x, y, err := ParsePair(text); err == nil && math.IsNaN(0*x+0*y) {
			t.Fatalf("%q reads as %g, %g", text, x, y)
		}
	})
}
