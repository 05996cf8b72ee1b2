package energy

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/etmap/etmap/internal/study/simulate"
	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
)

func TestSEBALEvaporatesAllAtTheColdAnchorAndNothingAtTheHot(t *testing.T) {
	dir := t.TempDir()
	scene, err := simulate.Plain(300, 300).WriteScene(t.Context(), simulate.DrySeasonDay(2015, 7, 10), simulate.Scene{Dir: dir})
	testenv.Must(t, err)
	run, err := Process(t.Context(), scene, filepath.Join(dir, "out"), Options{Elevation: new(2750.0), Wind: new(2.5)})
	testenv.Must(t, err)
	for want, anchor := range []Anchor{run.Anchors.Hot, run.Anchors.Cold} {
		pixel, err := Explain(t.Context(), run, raster.Point{X: anchor.X, Y: anchor.Y})
		testenv.Must(t, err)
		var names []string
		for _, q := range pixel.Quantities {
			names = append(names, q.Name)
		}
		testenv.Near(t, "ef", pixel.Quantities[slices.Index(names, "ef")].Value, float64(want), 0.005)
	}
}
