package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/study/simulate"
	"github.com/etmap/etmap/pipelines"
	"github.com/etmap/etmap/pkg/pipeline"
)

func (a *app) demoCommand() *cobra.Command {
	var inputsOnly bool
	return a.command(verb{
		use: "demo [DIR]", short: "Simulate an Andean basin, and run a whole study on it",
		long: `DIR (default demo) gets simulated Landsat scenes of an irrigated valley with known
ET, a DEM, temperature, rain and stations; the real tables of the Canaán station;
and pipeline files to adapt. demo.yaml is then run.`,
		example: "etmap demo\netmap demo valle --lang es",
		most:    1,
		run: func(ctx context.Context, args []string) error {
			dir := append(args, "demo")[0]
			path := filepath.Join(dir, "demo.yaml")
			if files.Check(false, path) == nil {
				a.note("simulating a basin in %s", dir)
				err := files.Folder(dir, a.overwrite, []string{"demo.yaml"}, func(stage string) error {
					return cmp.Or(os.CopyFS(stage, pipelines.Files), simulate.Basin(ctx, filepath.Join(stage, "inputs")))
				})
				if err != nil {
					return err
				}
			}
			if inputsOnly {
				return nil
			}
			p, err := pipeline.Load(path, a.program())
			if err == nil {
				err = a.runPipeline(ctx, p, pipeline.Options{}, false)
			}
			if err == nil {
				l := lang.Lang(a.lang)
				fmt.Fprintf(a.stdout, "%s\n%s\n", l.F("The basin is simulated. Its pipeline, to adapt, is %s", path), l.F("report: %s", p.Report()))
			}
			return err
		},
	}, func(f flags) {
		f.BoolVar(&inputsOnly, "inputs-only", false, "write the inputs and pipeline files, and run nothing")
		a.langFlag(f)
	})
}
