package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/etmap/etmap/internal/lang"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/neural"
	"github.com/etmap/etmap/pkg/station"
)

func (a *app) neuralPredict() *cobra.Command {
	var r recordFlags
	var variants refetFlags
	var path string
	return a.recordVerb(verb{
		use: "predict FILE... --network FILE.json", short: "Estimate reference ET with a trained network",
		long:    "The column neural holds mm a step. Inputs outside the range that the network was trained on are warned of.",
		example: "etmap neural predict other-station.csv --network network.json --lat -7.3",
		table:   "neural.csv",
		run: func(_ context.Context, args []string) error {
			n, err := neural.Read(path)
			if err != nil {
				return err
			}
			records, err := a.read(args, &r)
			if err != nil {
				return err
			}
			t := newRecordTable(records, "neural")
			for _, record := range records {
				if err := a.predict(t, n, a.screened(record), variants); err != nil {
					return err
				}
			}
			a.describeSeries(t.Table, a.result.T("Reference evapotranspiration"), "neural.csv", false, "neural")
			return a.emit("neural", t.Table)
		},
	}, &r, func(f flags) {
		f.path(&path, "network", "the trained network's `FILE`")
		f.require("network")
		variants.defineAll(f)
	})
}

func (a *app) predict(t recordTable, n *neural.Network, r *station.Record, variants refetFlags) error {
	if r.Step == station.SubDaily || r.Step == station.Annual {
		return lang.Errorf("the network takes %s rows, and the record is %s: give --step %[1]s", n.Step, r.Step)
	}
	if r.Step.String() != n.Step {
		a.warn("the network learnt from %s rows, and these are %s", n.Step, r.Step)
	}
	if slices.Contains(n.InputNames(), "ra") && math.IsNaN(r.Latitude) {
		return errors.New("the network needs ra, and so the latitude: give --lat")
	}
	values, warnings, err := n.Predict(neural.Columns(r, new(variants.get())))
	a.tell(nil, nil, prefixed(r.Name, warnings))
	for i, v := range values {
		t.add(r, i, table.Number(v*r.Days(i), 4))
	}
	return err
}
