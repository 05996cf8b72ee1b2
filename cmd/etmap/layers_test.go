package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

// layers is the order of docs/architecture.md: a package imports only those after it.
var layers = strings.Fields(`bench/inputs bench/towers cmd/etmap pipelines pkg/pipeline pkg/report internal/results internal/simulate internal/fetch internal/hydro internal/fields pkg/monthly internal/towers internal/pixels pkg/energy internal/gapfill internal/spatial
	pkg/water internal/series internal/pairing pkg/neural pkg/refet pkg/station internal/catalogue pkg/landsat pkg/terrain pkg/raster pkg/algebra pkg/stats pkg/meteo
	internal/cog internal/vec/gen internal/vec internal/coord internal/gridded internal/dates internal/lang internal/table internal/intact internal/gdal
	internal/files internal/sample internal/suggest internal/version internal/testenv`)

func TestImportsPointDownAndOnlyTheBindingUsesC(t *testing.T) {
	t.Parallel()
	const module = "github.com/etmap/etmap/"
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	testenv.Must(t, err)
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		name := strings.TrimPrefix(words[0], module)
		level := slices.Index(layers, name)
		if level < 0 {
			t.Errorf("%s has no place among the layers", name)
		}
		for _, imported := range words[1:] {
			if own, ok := strings.CutPrefix(imported, module); ok && slices.Index(layers, own) <= level || imported == "C" && name != "internal/gdal" {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
}
