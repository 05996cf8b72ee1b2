// Package towers scores the scene models against flux towers, and fits their coefficients.
package towers

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/etmap/etmap/internal/study/pixels"
	"github.com/etmap/etmap/pkg/energy"
)

// Data are overpasses at towers.
type Data struct {
	*pixels.Table
	Observed []float64 // mm/day
	Groups   []string  // of neighbouring sites, which are left out together
}

// Read takes the columns that a model needs, and et_obs and group.
func Read(path string, model *energy.RowModel) (*Data, error) {
	t, err := pixels.Read(path, model, pixels.Options{})
	if err != nil {
		return nil, err
	}
	if t.Column("et_obs") < 0 || t.Column("group") < 0 {
		return nil, fmt.Errorf("%s needs the columns et_obs and group", path)
	}
	observed, err := t.Numbers("et_obs")
	return &Data{t, observed, t.Texts("group")}, err
}

// Score is how far predictions are from the towers, in mm/day.
type Score struct {
	Count        int
	MAE, Bias, R float64
}

// Score covers the rows that keep accepts, and that have both values.
func (d *Data) Score(predicted []float64, keep func(row int) bool) Score {
	var s Score
	var x, y []float64
	for i, p := range predicted {
		if e := p - d.Observed[i]; keep(i) && !math.IsNaN(e) {
			s.MAE, s.Bias = s.MAE+math.Abs(e), s.Bias+e
			x, y = append(x, d.Observed[i]), append(y, p)
		}
	}
	n := float64(len(x))
	return Score{Count: len(x), MAE: s.MAE / n, Bias: s.Bias / n, R: stat.Correlation(x, y, nil)}
}

// A Subset is some of the rows.
type Subset struct {
	Name string
	Keep func(row int) bool
}

// Subsets are all the rows, those of each land cover, and those of three heights.
func (d *Data) Subsets() []Subset {
	subsets := []Subset{{"all", func(int) bool { return true }}}
	covers := d.Texts("cover")
	for _, cover := range slices.Compact(slices.Sorted(slices.Values(covers))) {
		subsets = append(subsets, Subset{cover, func(row int) bool { return covers[row] == cover }})
	}
	between := func(low, high float64) func(int) bool {
		return func(row int) bool { return d.Rows[row].Values["z"] > low && d.Rows[row].Values["z"] <= high }
	}
	return append(subsets, Subset{"to 500 m", between(-500, 500)}, Subset{"500 to 1,500 m", between(500, 1500)}, Subset{"above 1,500 m", between(1500, 9000)})
}
