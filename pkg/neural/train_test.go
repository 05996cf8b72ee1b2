package neural

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/refet"
	"github.com/etmap/etmap/pkg/station"
)

func cajamarca(t testing.TB, inputs []string) *Lesson {
	reading, err := station.Read([]string{testenv.Real(t, "stations/cajamarca/daily.csv")}, station.Options{})
	testenv.Must(t, err)
	r := reading.Records[0]
	r.Latitude, r.Elevation = -7.167, 2660
	lesson, err := NewLesson(r, "fao56", inputs, &refet.Options{})
	testenv.Must(t, err)
	return lesson
}

func train(t testing.TB, data *Data, inputs []string, options Options) *Network {
	n, err := Train(t.Context(), data, inputs, options)
	testenv.Must(t, err)
	return n
}

func TestCajamarca(t *testing.T) {
	five := UsualInputs("fao56")
	for least, inputs := range map[float64][]string{0.83: five, 0.995: append(slices.Clone(five), "ra")} {
		n := train(t, &cajamarca(t, inputs).Data, inputs, Options{})
		t.Logf("%v: %d neurons, test NSE %.4f, RMSE %.3f on %d days", inputs, len(n.Hidden), *n.Test.NSE, n.Test.RMSE, n.Test.N)
		if *n.Test.NSE < least {
			t.Errorf("%v: NSE %g", inputs, *n.Test.NSE)
		}
	}
}

// simulated has a target that depends on a and b, and not on noise.
func simulated() *Data {
	random := rand.New(rand.NewPCG(7, 7))
	d := &Data{Columns: map[string][]float64{}, TargetName: "y"}
	for range 300 {
		a, b := random.Float64(), random.Float64()
		d.Target = append(d.Target, 3+math.Sin(3*a)+b*b+0.01*random.NormFloat64())
		for name, v := range map[string]float64{"a": a, "b": b} {
			d.Columns[name] = append(d.Columns[name], v)
		}
		d.Columns["noise"] = append(d.Columns["noise"], random.Float64())
	}
	return d
}

func TestTestRowsAffectNeitherScalingNorStoppingNorSelection(t *testing.T) {
	search := func(d *Data) []*Network {
		networks, err := Search(t.Context(), d, []string{"a", "b", "noise"}, Options{Hidden: []int{2, 5}, Seed: 3})
		testenv.Must(t, err)
		return networks
	}
	spoiled := simulated()
	for i := 255; i < 300; i++ {
		spoiled.Target[i], spoiled.Columns["a"][i], spoiled.Columns["noise"][i] = float64(i), -50, 1000
	}
	want, got := search(simulated()), search(spoiled)
	if want[0].Test.RMSE > 0.05 || got[0].Test.RMSE < 100 || len(want) != 14 || !slices.Contains(want[0].InputNames(), "b") {
		t.Fatalf("test errors %g and %g, of %v", want[0].Test.RMSE, got[0].Test.RMSE, want[0].InputNames())
	}
	if want[0].Test, got[0].Test = nil, nil; !reflect.DeepEqual(got, want) {
		t.Error("the test rows changed the networks or their order")
	}
	spoiled.Target[254] += 5 // a validation row, which must matter
	if got = search(spoiled); got[0].Validation.RMSE == want[0].Validation.RMSE {
		t.Error("a validation row changed nothing")
	}
}

func TestSeedsAlgorithmsAndStoring(t *testing.T) {
	d, inputs := simulated(), []string{"a", "b"}
	n := train(t, d, inputs, Options{Hidden: []int{4}, Seed: 1})
	if !reflect.DeepEqual(n, train(t, d, inputs, Options{Hidden: []int{4}, Seed: 1})) || reflect.DeepEqual(n.Hidden, train(t, d, inputs, Options{Hidden: []int{4}, Seed: 2}).Hidden) {
		t.Error("the seed does not decide the network")
	}
	testenv.Near(t, "NSE by backpropagation", *train(t, d, inputs, Options{Hidden: []int{6}, Backpropagation: true}).Test.NSE, 1, 0.05)

	path := filepath.Join(t.TempDir(), "n.json")
	testenv.Must(t, n.Save(path, false))
	back, err := Read(path)
	testenv.Must(t, err)
	values, warnings, err := back.Predict(map[string][]float64{"a": {0.5, 2, math.NaN()}, "b": {0.5, 0.5, 0.5}})
	testenv.Must(t, err)
	testenv.Near(t, "prediction", values[0], 3+math.Sin(1.5)+0.25, 0.03)
	if !math.IsNaN(values[2]) || len(warnings) != 1 {
		t.Errorf("%v, %q", values, warnings)
	}
	_, _, err = back.Predict(map[string][]float64{"a": {1}})
	testenv.Fails(t, err, "needs b")
	d.Columns["a"] = make([]float64, 300)
	_, err = Train(t.Context(), d, inputs, Options{})
	testenv.Fails(t, err, "a does not vary")
}

func FuzzNetworkFile(f *testing.F) {
	seed, _ := json.Marshal(train(f, simulated(), []string{"a"}, Options{Hidden: []int{2}}))
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		n := &Network{}
		if files.DecodeJSON(data, networkStamp, n) != nil || n.check() != nil {
			return
		}
		if values, _, err := n.Predict(map[string][]float64{"a": {0.5}}); err == nil && (len(values) != 1 || values[0] < 0) {
			t.Fatalf("predicts %v", values)
		}
	})
}

func BenchmarkSearchOfFiveInputs(b *testing.B) {
	lesson := cajamarca(b, UsualInputs("fao56"))
	for b.Loop() {
		_, err := Search(b.Context(), &lesson.Data, UsualInputs("fao56"), Options{})
		testenv.Must(b, err)
	}
}
