package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/energy"
	"github.com/etmap/etmap/pkg/raster"
)

func (a *app) explainCommand() *cobra.Command {
	var at *raster.Point
	var moved energy.Inputs
	return a.command(verb{
		use: "explain DIR --at X,Y", short: "Show every quantity at one pixel, with its equation, value and unit",
		long:    "DIR is a folder that etmap scene wrote. Its stored equations are evaluated again on the scene's files.",
		example: "etmap explain july --at -74.206,-13.167",
		least:   1, most: 1, table: "explain.csv",
		run: func(ctx context.Context, args []string) error {
			run, err := energy.ReadRun(args[0])
			if err != nil {
				return err
			}
			run.Inputs.Relocate(args[0])
			run.Inputs.Scene = cmp.Or(moved.Scene, run.Inputs.Scene)
			if moved.DEM != nil && run.Parameters.Elevation == nil {
				run.Inputs.DEM = moved.DEM
			}
			e, err := energy.Explain(ctx, run, *at)
			if err != nil {
				return err
			}
			a.note("pixel %.10g,%.10g (longitude %.5f, latitude %.5f): %s", e.Centre.X, e.Centre.Y, e.LonLat.X, e.LonLat.Y, e.Flag)
			if text := e.Disagreement(args[0]); text != "" {
				a.warn("%s", text)
			}
			if a.keep != "" {
				a.result.Add(a.result.Plain(explanationTable(e, false), a.result.T("Every quantity at the pixel."), "explain.csv", "name", "value", "unit", "meaning"))
			}
			return a.emit("explain", explanationTable(e, a.output == "" && isTerminal(a.stdout)))
		},
	}, func(f flags) {
		f.point(&at, "at", "the point, as `X,Y` or longitude,latitude")
		f.require("at")
		f.path(&moved.Scene, "scene", "the scene's `PATH`, if it has moved")
		f.paths(&moved.DEM, "dem", "the DEM's `FILE`, if it has moved")
		a.tableOutput(f)
	})
}

// explanationTable puts the equation last, after the meaning, so that on a
// terminal its length disturbs nothing.
func explanationTable(e *energy.Explanation, brief bool) *table.Table {
	t := table.New("name", "value", "unit", "meaning", "equation")
	for _, q := range e.Quantities {
		if runes := []rune(q.Meaning); brief && len(runes) > 44 {
			q.Meaning = string(runes[:43]) + "…"
		}
		t.Add(table.Text(q.Name), table.Figures(q.Value, 7), table.Text(q.Unit), table.Text(q.Meaning), table.Text(strings.Join(strings.Fields(q.Equation), " ")))
	}
	return t
}
