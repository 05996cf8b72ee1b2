// Command towers fits the scene models to a table of flux towers and scores them. From the
// top of the repository, it rewrites their equation files and its part of the manual.
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/study/towers"
	"github.com/etmap/etmap/pkg/energy"
	"github.com/etmap/etmap/pkg/report"
)

const (
	equationsDir = "pkg/energy/equations"
	page         = "docs/validation.md"
	plot         = "docs/towers.png"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: towers OVERPASSES.csv")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	data, predicted, err := refit(path)
	if err != nil {
		return err
	}
	var series []report.Series
	for _, name := range energy.Models() {
		model, err := energy.NewRowModel(name, nil)
		if err != nil {
			log.Print(err)
			continue
		}
		if predicted[name] == nil {
			if predicted[name], err = evaluate(path, model); err != nil {
				return err
			}
		}
		series = append(series, report.Series{Name: name, Values: predicted[name]})
		mae := data.Score(predicted[name], data.Subsets()[0].Keep).MAE
		if err := rewrite(equationFile(name), `(?m)^(error ).*$`, fmt.Sprintf("%.2f", mae)); err != nil {
			return err
		}
	}
	for _, peer := range []string{"geesebal", "openet"} {
		values, err := data.Numbers(peer)
		if err != nil {
			return err
		}
		series = append(series, report.Series{Name: peer, Values: values})
	}
	shown := []report.Series{{Name: energy.SEBAL, Values: predicted[energy.SEBAL]}, {Name: energy.Blend, Values: predicted[energy.Blend]}}
	figure := report.Scatter(report.Series{Name: "towers", Values: data.Observed}, shown, "mm/day", "en")
	text := scoreTable(data, series)
	fmt.Print(text)
	return cmp.Or(figure.Save(plot, true), rewrite(page, `(?m)(^)\| MAE \(bias, r\)(?:.*\n\|)*.*\n`, text))
}

// refit writes the blend's coefficients, and predicts each group from the others for the models that have some.
func refit(path string) (*towers.Data, map[string][]float64, error) {
	const member, suffix = "ssebop-air", "_ssebop_air"
	model, err := energy.NewRowModel(energy.Blend, nil)
	if err != nil {
		return nil, nil, err
	}
	data, err := towers.Read(path, model)
	if err != nil {
		return nil, nil, err
	}
	fitter, err := towers.NewFitter(model, data, "et24", "et24"+suffix)
	if err != nil {
		return nil, nil, err
	}
	for k, value := range fitter.Fit("") {
		file := equationFile(energy.Blend)
		name, isMembers := strings.CutSuffix(fitter.Names[k], suffix)
		if isMembers {
			file = equationFile(member)
		}
		if err := rewrite(file, `(?m)^(`+name+` = ).*$`, fmt.Sprintf("%.3f", value)); err != nil {
			return nil, nil, err
		}
	}
	heldOut := fitter.HeldOut()
	return data, map[string][]float64{energy.Blend: heldOut[0], member: heldOut[1]}, nil
}

func evaluate(path string, model *energy.RowModel) (values []float64, err error) {
	data, err := towers.Read(path, model)
	if err != nil {
		return nil, err
	}
	for _, row := range data.Rows {
		values = append(values, model.Eval(row)[0])
	}
	return values, nil
}

func scoreTable(data *towers.Data, series []report.Series) string {
	var text strings.Builder
	text.WriteString("| MAE (bias, r) | Rows |")
	for _, s := range series {
		fmt.Fprintf(&text, " `%s` |", s.Name)
	}
	text.WriteString("\n|" + strings.Repeat(" --- |", len(series)+2) + "\n")
	for _, subset := range data.Subsets() {
		fmt.Fprintf(&text, "| %s | %d |", subset.Name, data.Score(data.Observed, subset.Keep).Count)
		for _, s := range series {
			score := data.Score(s.Values, subset.Keep)
			fmt.Fprintf(&text, " %.2f (%+.2f, %.2f) |", score.MAE, score.Bias, score.R)
		}
		text.WriteString("\n")
	}
	return text.String()
}

func equationFile(model string) string { return filepath.Join(equationsDir, model+".eq") }

// rewrite replaces what a pattern matches after its first group.
func rewrite(path, pattern, text string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	place := regexp.MustCompile(pattern)
	if !place.Match(old) {
		return fmt.Errorf("%s has nothing like %s", path, pattern)
	}
	return files.File(path, true, files.Bytes(place.ReplaceAll(old, []byte("${1}"+text))))
}
