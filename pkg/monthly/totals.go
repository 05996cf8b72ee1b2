package monthly

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"github.com/etmap/etmap/internal/study/series"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

// A total is a weighted sum of some of a mosaic's months.
type total struct {
	output  *raster.Output
	weights map[int]float32 // by the month's index
	last    int
}

const etaMeaning = "Actual evapotranspiration"

func mosaicOutput(stage, name, meaning, unit string, period raster.Period) *raster.Output {
	return &raster.Output{Path: filepath.Join(stage, raster.FileName(name, period)), Name: name, Meaning: meaning, Unit: unit, Period: period, Step: series.Step}
}

// planTotals gives the season, and with rain the whole years and the means over years.
func (j *mosaicJob) planTotals(stage string) (totals []total) {
	add := func(unit string, period raster.Period, weight func(m int) float32) {
		t := total{output: mosaicOutput(stage, "eta", etaMeaning, unit, period), weights: map[int]float32{}}
		for m := range j.months {
			if w := weight(m); w != 0 {
				t.weights[m], t.last = w, m
			}
		}
		totals = append(totals, t)
	}
	if len(j.months) > 1 {
		add("mm", raster.Period{Start: j.months[0].Start, End: j.months[len(j.months)-1].End}, func(int) float32 { return 1 })
		totals[0].output.Path = filepath.Join(stage, "eta_season.tif")
	}
	if j.options.Rain == nil {
		return totals
	}
	var counts [13]float32
	for first, month := range j.months {
		counts[month.Start.Month()]++
		if month.Start.Month() == cmp.Or(j.options.YearStart, time.January) && first+12 <= len(j.months) {
			add("mm/year", raster.Period{Start: month.Start, End: j.months[first+11].End}, func(m int) float32 { return only(m >= first && m < first+12) })
		}
	}
	if len(j.months) <= 12 {
		return totals
	}
	for name := time.January; name <= time.December; name++ {
		add("mm/month", raster.NormalMonth(name), func(m int) float32 { return only(j.months[m].Start.Month() == name) / counts[name] })
	}
	add("mm/year", raster.NormalYear(), func(m int) float32 { return 1 / counts[j.months[m].Start.Month()] })
	return totals
}

func only(condition bool) float32 {
	if condition {
		return 1
	}
	return 0
}

// totalsOn returns what adds each month of a tile to the totals, and writes those that it completes.
func totalsOn(t *raster.Tile, totals []total) func(month int, values []float32) {
	sums := make([][]float32, len(totals))
	var spare [][]float32
	return func(month int, values []float32) {
		for k, total := range totals {
			weight, ok := total.weights[month]
			if !ok {
				continue
			}
			if sums[k] == nil {
				if spare == nil {
					spare = append(spare, t.Buffer())
				}
				sums[k], spare = spare[0], nil
				clear(sums[k])
			}
			vec.MulAdd.Apply(sums[k], values, vec.Const(weight), sums[k])
			if month == total.last {
				t.Write(total.output, sums[k])
				spare = [][]float32{sums[k]}
			}
		}
	}
}

// addShares gives each row of a table of means the % of its days that were observed and modelled.
func (j *mosaicJob) addShares(ctx context.Context, means *table.Table, observed []*raster.Output, totals []total) error {
	layers, err := series.Reopen(observed)
	if err != nil {
		return err
	}
	stats, err := raster.Zonal(ctx, j.options.Work, layers, j.area.Zones, nil)
	if err != nil {
		return err
	}
	weights := map[string]map[int]float32{}
	for m, month := range j.months {
		weights[month.String()] = map[int]float32{m: 1}
	}
	for _, t := range totals {
		weights[t.output.Period.String()] = t.weights
	}
	means.Columns = append(means.Columns, "observed_pct", "modelled_pct")
	for r, row := range means.Rows {
		zone := r / (len(means.Rows) / len(j.area.Zones))
		var sum, days float64
		for m, month := range j.months {
			if w := float64(weights[row[1].String()][m]) * month.Days(); w > 0 {
				sum, days = sum+w*stats[m][zone].Mean, days+w
			}
		}
		means.Rows[r] = append(row, table.Number(sum/days, 1), table.Number(100-sum/days, 1))
	}
	return nil
}
