package fields

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/etmap/etmap/internal/sample"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/raster"
)

func (f *Filled) newTable(columns ...string) (t *table.Table, add func(field Field, date string, cells ...table.Cell)) {
	named := f.Fields[0].Name != ""
	t = table.New("date")
	if named {
		t.Columns = append(t.Columns, "station")
	}
	t.Columns = append(t.Columns, columns...)
	return t, func(field Field, date string, cells ...table.Cell) {
		key := []table.Cell{table.Text(date)}
		if named {
			key = append(key, table.Text(field.Name))
		}
		t.Add(append(key, cells...)...)
	}
}

// Days has a row for each field and day.
func (f *Filled) Days() *table.Table {
	t, add := f.newTable(f.reference, "rain", "et24", "eta", "observed")
	for _, field := range f.Fields {
		for i, date := range field.Dates {
			add(field, date.Format(time.DateOnly), table.Number(field.Reference[i], 3), table.Number(field.Rain[i], 2),
				table.Number(field.Views[i], 3), table.Number(field.ET[i], 3), table.Count(sample.Count(field.Observed[i])))
		}
	}
	return t
}

// Months has the totals of each whole month.
func (f *Filled) Months() *table.Table {
	t, add := f.newTable(f.reference, "rain", "eta", "views", "observed_pct", "modelled_pct")
	for _, field := range f.Fields {
		for i, date := range field.Dates {
			month := raster.Month(date)
			end := i + int(month.Days())
			if date.Day() != 1 || end > len(field.Dates) {
				continue
			}
			days, views, observed := field.between(i, end), 0, 0
			for k := range days.Dates {
				views, observed = views+sample.Count(!math.IsNaN(days.Views[k])), observed+sample.Count(days.Observed[k])
			}
			share := 100 * float64(observed) / month.Days()
			add(field, month.String(), table.Number(floats.Sum(days.Reference), 2), table.Number(floats.Sum(days.Rain), 2), table.Number(floats.Sum(days.ET), 2),
				table.Count(views), table.Number(share, 1), table.Number(100-share, 1))
		}
	}
	return t
}
