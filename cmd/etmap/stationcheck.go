package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/report"
	"github.com/etmap/etmap/pkg/station"
)

func (a *app) stationCheck() *cobra.Command {
	r := recordFlags{needsStandard: true, asRecorded: true}
	return a.recordVerb(verb{
		use: "check FILE...", short: "List impossible and suspect values, gaps, and breaks in homogeneity",
		long: `Values are tested against physical limits, each other and their month's box plot.
Years are tested by the runs test and the single-mass curve, and against the
other stations given by the double-mass curve.`,
		example: "etmap station check station.csv --lat -13.17 --charts charts\netmap station check network.csv --station M0024", table: "findings.csv",
		run: func(ctx context.Context, args []string) error {
			all, chosen, err := a.readAll(args, &r)
			t, counts := table.New("station", "date", "column", "value", "check", "severity", "detail"), map[station.Severity]int{}
			for i := 0; err == nil && i < len(chosen); i++ {
				var record *station.Record
				if record, err = a.atStep(chosen[i], &r); err != nil {
					break
				}
				for _, f := range record.Check(all) {
					var date string
					counts[f.Severity]++
					if !f.Time.IsZero() {
						date = record.Step.Format(f.Time)
					}
					t.Add(table.Text(record.Name), table.Text(date), table.Text(f.Column), table.Number(f.Value, 4), table.Text(f.Check), table.Text(string(f.Severity)), table.Text(f.Detail))
				}
				if i < mostPlaces && a.describing() {
					a.describeQuartiles(record)
				}
				err = cmp.Or(a.checkCharts(record, all), ctx.Err())
			}
			if err != nil {
				return err
			}
			a.note("%d impossible, %d suspect, %d remark(s)", counts[station.Impossible], counts[station.Suspect], counts[station.Remark])
			a.method("Outliers lie three box heights beyond their month's quartiles; a break needs 5 %% significance and a 10 %% change of slope")
			a.describeFindings(t, counts)
			return a.emit("findings", t)
		},
	}, &r, a.chartFlags)
}

func (a *app) checkCharts(r *station.Record, neighbours []*station.Record) (err error) {
	if a.chartDir == "" && a.keep == "" {
		return nil
	}
	for _, name := range standardColumns([]*station.Record{r}) {
		title := a.result.Head(name, "")
		if r.Step <= station.Monthly && r.Has(name) {
			err = errors.Join(err, a.chart(ofPlace(r.Name, a.result.F("%s: box plot by month", title)), func() report.Figure { return report.BoxPlot(r, name, a.lang) }, r.Name, "box", name))
		}
		if curve, ok := r.SingleMass(name); ok {
			err = errors.Join(err, a.chart(ofPlace(r.Name, a.result.F("%s: single-mass curve", title)), func() report.Figure { return report.MassCurve(r, name, curve, false, a.lang) }, r.Name, "single-mass", name))
		}
		if curve, ok := r.DoubleMass(name, neighbours); ok {
			err = errors.Join(err, a.chart(ofPlace(r.Name, a.result.F("%s: double-mass curve", title)), func() report.Figure { return report.MassCurve(r, name, curve, true, a.lang) }, r.Name, "double-mass", name))
		}
	}
	return err
}
