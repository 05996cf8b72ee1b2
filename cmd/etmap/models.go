package main

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/energy"
)

// modelFlags choose a model and change its equations.
type modelFlags struct {
	model           string
	equations, sets []string
	changes         []*algebra.Model // of --set
}

func (m *modelFlags) define(f flags) {
	names := energy.Models()
	f.Var(parsed{func(text string) (err error) {
		m.model = text
		if !energy.IsModelFile(text) {
			m.model = strings.ToLower(text)
			_, err = energy.Describe(m.model)
		}
		return err
	}, m.model}, "model", "the model, or a FILE.eq of your own: `"+strings.Join(names, "|")+"`")
	f.Lookup("model").Annotations = map[string][]string{extensionAnnotation: {".eq"}}
	_ = f.command.RegisterFlagCompletionFunc("model", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	f.StringArrayVar(&m.sets, "set", nil, "add or replace an equation: `'name=expr'`")
	f.paths(&m.equations, "equations", "a `FILE` of equations that add to or replace the model's")
}

func (m *modelFlags) check() error {
	for _, text := range m.sets {
		change, err := algebra.Parse("--set", text)
		if err != nil {
			return err
		}
		m.changes = append(m.changes, change)
	}
	return nil
}

// readChanges gives those of the files, and then those of --set.
func (m *modelFlags) readChanges() (changes []*algebra.Model, err error) {
	for _, path := range m.equations {
		change, err := readEquations(path)
		if err != nil {
			return nil, err
		}
		changes = append(changes, change)
	}
	return append(changes, m.changes...), nil
}

func readEquations(path string) (*algebra.Model, error) {
	text, err := table.ReadText(path, 1<<20)
	if err != nil {
		return nil, err
	}
	return algebra.Parse(path, text)
}

func (a *app) listModels() error {
	t := table.New("model", "weather", "anchors", "cells", "on_a_table", "tower_mae", "title")
	yes := map[bool]table.Cell{true: table.Text("yes"), false: table.Text("no")}
	for _, name := range energy.Models() {
		info, err := energy.Describe(name)
		if err != nil {
			return err
		}
		cells := []table.Cell{table.Text(name)}
		for _, need := range t.Columns[1:4] {
			cells = append(cells, yes[slices.Contains(info.Needs, need)])
		}
		_, notOnATable := energy.NewRowModel(name, nil)
		t.Add(append(cells, yes[notOnATable == nil], table.Number(cmp.Or(info.Error, math.NaN()), 2), table.Text(info.Title))...)
	}
	return a.print("models", t)
}
