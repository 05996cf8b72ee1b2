package stats

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
)

func column(rows []testenv.Row, name string) (values []float64) {
	for _, row := range rows {
		values = append(values, row.Number(name))
	}
	return values
}

func compare(t *testing.T, observed, predicted []float64) Fit {
	t.Helper()
	f, err := Compare(observed, predicted)
	testenv.Must(t, err)
	return f
}

func TestCanaanIndices(t *testing.T) {
	rows := testenv.Rows(t, testenv.Table("canaan-calibrated-normals.csv"))
	perDay := func(name string) []float64 {
		values := column(rows, name)
		for m, days := range []float64{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31} {
			values[m] /= days
		}
		return values
	}
	for name, want := range map[string][5]float64{
		"pan": {-2.483, 0.452, 12.69, 0.342, 0.016}, "fao56": {0.742, 0.205, 4.39, 0.920, 0.839},
		"hargreaves_rs": {0.606, 0.212, 4.59, 0.903, 0.827}, "hargreaves_mf": {0.666, 0.386, 10.47, 0.848, 0.794},
	} {
		f := compare(t, column(rows, name), column(rows, "satellite"))
		testenv.Near(t, name+" NSE", f.NSE, want[0], 0.001)
		testenv.Near(t, name+" RMSE a day", compare(t, perDay(name), perDay("satellite")).RMSE, want[1], 0.001)
		testenv.Near(t, name+" MAPE", f.MAPE, want[2], 0.01)
		testenv.Near(t, name+" d", f.D, want[3], 0.001)
		testenv.Near(t, name+" c", f.C, want[4], 0.001)
	}
}

func TestHuancaneValidations(t *testing.T) {
	rows := testenv.Rows(t, testenv.Table("huancane-pan-and-sebal.csv"))
	for i, want := range [][3]float64{{0.26, 0.97, 0.81}, {0.25, 0.97, 0.83}, {0.13, 0.97, 0.82}, {0.14, 0.93, 0.82}} {
		group := rows[12*i:][:12]
		f := compare(t, column(group, "pan_et"), column(group, "sebal_et"))
		for k, got := range []float64{f.RMSE, f.R2, f.NSE} {
			testenv.Near(t, group[0]["station"]+" "+group[0]["pasture"], got, want[k], 0.01)
		}
	}
}

func TestIndicesByHandAndWhereUndefined(t *testing.T) {
	nan := math.NaN()
	f := compare(t, []float64{0, 2, nan, 4, 9}, []float64{1, 5, 7, 9, nan})
	for name, pair := range map[string][2]float64{
		"n": {float64(f.N), 3}, "bias": {f.Bias, 3}, "MAE": {f.MAE, 3}, "MSE": {f.MSE, 35.0 / 3}, "NMSE": {f.NMSE, 2.0 / 3 * 35 / 8},
		"MAPE": {f.MAPE, 137.5}, "r": {f.R, 1}, "KGE": {f.KGE, 1 - math.Sqrt(1+1.5*1.5)}, "d": {f.D, 1 - 35.0/99},
	} {
		testenv.Near(t, name, pair[0], pair[1], 1e-12)
	}
	for want, f := range map[string]Fit{
		"leaves out 1 observation": f, "observations are constant": compare(t, []float64{2, 2, 2}, []float64{1, 2, 3}),
		"predictions are constant": compare(t, []float64{1, 2, 3}, []float64{2, 2, 2}), "average zero": compare(t, []float64{-1, -1, 2}, []float64{1, 2, 3}),
	} {
		if !strings.Contains(strings.Join(f.Notes, ";"), want) || math.IsInf(f.NSE+f.KGE+f.NMSE, 0) {
			t.Errorf("%s: %+v", want, f)
		}
	}
	_, err := Compare([]float64{1, 2, nan}, []float64{1, 2, 3})
	testenv.Fails(t, err, "2 pair(s) of values are too few")
}

func TestClassLimits(t *testing.T) {
	f := Fit{NSE: 0.8, R2: 0.95, C: 0.85}
	if got := []string{f.NSEMolnar(), f.NSERitter(), f.R2Andersen(), f.CCamargo(), Fit{C: math.NaN()}.CCamargo()}; !slices.Equal(got, []string{"excellent", "good", "good", "very good", ""}) {
		t.Errorf("%q", got)
	}
}

func canaanPairs(t *testing.T, observed ...string) (data []Pair) {
	for _, row := range testenv.Rows(t, testenv.Table("canaan-satellite-and-station.csv")) {
		date, _ := time.Parse("2006-01", row["date"])
		p := Pair{Predicted: row.Number("satellite"), Year: date.Year(), Month: date.Month()}
		for _, name := range observed {
			p.Observed += row.Number(name) / float64(len(observed))
		}
		data = append(data, p)
	}
	return data
}

func TestCanaanCalibration(t *testing.T) {
	c, err := Calibrate(canaanPairs(t, "pan", "fao56", "hargreaves_rs", "hargreaves_mf"), CalibrationOptions{Normals: true})
	testenv.Must(t, err)
	testenv.Near(t, "slope", c.Slope, 0.580, 0.0005)
	testenv.Near(t, "intercept", c.Intercept, 44.77, 0.005)
	testenv.Near(t, "NSE on years left out, by a separate NumPy fit", *c.LeftOut.NSE, -0.602, 0.001)
	fao56 := column(testenv.Rows(t, testenv.Table("canaan-satellite-and-station.csv")), "fao56")
	testenv.Near(t, "the same against FAO-56", compare(t, fao56, c.Unseen).NSE, -0.31, 0.005)
	c.Unseen = nil

	path := filepath.Join(t.TempDir(), "c.json")
	testenv.Must(t, c.Save(path, false))
	if back, err := ReadCalibration(path); err != nil || !reflect.DeepEqual(back, c) {
		t.Errorf("read back %+v, %v", back, err)
	}
	if c.LeftOutBy != "year" || len(c.Warnings()) != 1 {
		t.Errorf("by %s: %q", c.LeftOutBy, c.Warnings())
	}
}

func TestLeftOutStationsShowWhatTheFitHides(t *testing.T) {
	var data []Pair
	for x := 1.0; x <= 3; x++ {
		data = append(data, Pair{x, 2 * x, "a", 0, 0}, Pair{x, 4 * x, "b", 0, 0})
	}
	c, err := Calibrate(data, CalibrationOptions{ThroughOrigin: true})
	testenv.Must(t, err)
	testenv.Near(t, "slope", c.Slope+c.Intercept, 3, 1e-12)
	testenv.Near(t, "fitted RMSE", c.Fitted.RMSE, math.Sqrt(14.0/3), 1e-12)
	testenv.Near(t, "left-out RMSE", c.LeftOut.RMSE, 2*math.Sqrt(14.0/3), 1e-12)
	_, err = Calibrate([]Pair{{Predicted: 1}, {Predicted: 1}, {Predicted: 1}}, CalibrationOptions{})
	testenv.Fails(t, err, "all the same")
}

func TestAnalysisOfVarianceAndDuncan(t *testing.T) {
	rows := testenv.Rows(t, testenv.Table("anova-effective-rain.csv"))
	a, err := TwoWay([][]float64{column(rows, "usbr"), column(rows, "fao"), column(rows, "pan"), column(rows, "serruto"), column(rows, "setzer")})
	testenv.Must(t, err)
	testenv.Near(t, "SS", a.Methods.SS, 4396.6, 0.05)
	testenv.Near(t, "F", a.Methods.F, 2.969, 0.0005)
	testenv.Near(t, "p", a.Methods.P, 0.030, 0.0005)
	testenv.Near(t, "error SS", a.Error.SS, 16287, 1)
	groups := a.Duncan(0.05)
	if a.Error.DF != 44 || len(groups) != 2 || !slices.Equal(groups[0].Methods, []int{4}) || len(groups[1].Methods) != 4 {
		t.Fatalf("%+v", groups)
	}
	testenv.Near(t, "the group's p", groups[1].P, 0.370, 0.0005)
	testenv.Near(t, "Tukey's table, 3 means and 10 df", studentizedRange(3.877, 3, 10), 0.95, 1e-4)
}
