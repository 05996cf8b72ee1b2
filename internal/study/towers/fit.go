package towers

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/energy"
)

// A Fitter varies the equations of a model whose source is "fitted".
type Fitter struct {
	Names  []string
	Start  []float64 // their values in the files
	data   *Data
	output []string
	// inputs holds a value for each row, and varied the place of each coefficient among them.
	inputs  [][]float32
	varied  []int
	machine *algebra.Machine
}

// NewFitter fits the first output, and predicts the others too.
func NewFitter(model *energy.RowModel, data *Data, outputs ...string) (*Fitter, error) {
	f := &Fitter{data: data, output: outputs}
	var fixed strings.Builder
	for _, e := range model.Equations.Needed(outputs...) {
		if e.Source != "fitted" {
			fixed.WriteString(e.String())
			continue
		}
		value, err := strconv.ParseFloat(e.Text, 64)
		if err != nil {
			return nil, fmt.Errorf("%s is marked as fitted, and is not a number", e.Name)
		}
		f.Names, f.Start = append(f.Names, e.Name), append(f.Start, value)
	}
	equations, err := algebra.Parse(model.Name, fixed.String())
	if err != nil {
		return nil, err
	}
	rows := make([]map[string]float64, len(data.Rows))
	for i, row := range data.Rows {
		rows[i] = model.Inputs(row)
	}
	free := slices.DeleteFunc(slices.Collect(maps.Keys(rows[0])), func(name string) bool { return slices.Contains(equations.Names(), name) })
	program, err := equations.Compile(algebra.Env{Inputs: slices.Concat(f.Names, free)}, outputs...)
	if err != nil {
		return nil, err
	}
	for _, name := range program.Inputs() {
		values := make([]float32, len(rows))
		for i, row := range rows {
			values[i] = float32(row[name])
		}
		f.inputs = append(f.inputs, values)
	}
	for _, name := range f.Names {
		f.varied = append(f.varied, slices.Index(program.Inputs(), name))
	}
	f.machine = program.NewMachine()
	return f, nil
}

// Predict gives each output at every row.
func (f *Fitter) Predict(coefficients []float64) [][]float64 {
	for k, input := range f.varied {
		vec.Fill(f.inputs[input], float32(coefficients[k]))
	}
	narrow, wide := make([][]float32, len(f.output)), make([][]float64, len(f.output))
	for i := range narrow {
		narrow[i], wide[i] = make([]float32, len(f.data.Rows)), make([]float64, len(f.data.Rows))
	}
	f.machine.Run(narrow, f.inputs)
	for i, values := range narrow {
		for row, v := range values {
			wide[i][row] = float64(v)
		}
	}
	return wide
}

// rounding, in mm/day, smooths the absolute error at zero so that it has a slope everywhere.
const rounding = 0.4

// weights keep the few groups with hundreds of rows from deciding the fit.
func (f *Fitter) weights(without string) []float64 {
	sizes := map[string]float64{}
	for _, group := range f.data.Groups {
		sizes[group]++
	}
	weights := make([]float64, len(f.data.Groups))
	for i, group := range f.data.Groups {
		if group != without {
			weights[i] = math.Pow(sizes[group], -0.25)
		}
	}
	return weights
}

func (f *Fitter) loss(predicted, weights []float64) (sum float64) {
	for i, p := range predicted {
		if e := p - f.data.Observed[i]; !math.IsNaN(e) {
			sum += weights[i] * math.Hypot(e, rounding)
		}
	}
	return sum
}

// Fit finds the least absolute error without one group, or with all if that is "".
// It takes reweighted Levenberg-Marquardt steps.
func (f *Fitter) Fit(without string) []float64 {
	weights, c := f.weights(without), slices.Clone(f.Start)
	predicted := f.Predict(c)[0]
	for damping := 1e-6; damping < 1e3; {
		trial := f.step(c, predicted, weights, damping)
		next := f.Predict(trial)[0]
		before := f.loss(predicted, weights)
		gain := before - f.loss(next, weights)
		if !(gain > 0) {
			damping *= 10
			continue
		}
		c, predicted, damping = trial, next, damping/3
		if gain < 1e-7*before && damping < 1e-5 {
			break
		}
	}
	return c
}

func (f *Fitter) step(c, predicted, weights []float64, damping float64) []float64 {
	n := len(c)
	slopes, residuals := mat.NewDense(len(predicted), n, nil), mat.NewVecDense(len(predicted), nil)
	for k := range c {
		const h = 0.01
		moved := slices.Clone(c)
		moved[k] += h
		for i, p := range f.Predict(moved)[0] {
			if e := f.data.Observed[i] - predicted[i]; !math.IsNaN(e) {
				root := math.Sqrt(weights[i] / math.Hypot(e, rounding))
				slopes.Set(i, k, root*(p-predicted[i])/h)
				residuals.SetVec(i, root*e)
			}
		}
	}
	var normal mat.Dense
	var gradient, change mat.VecDense
	normal.Mul(slopes.T(), slopes)
	gradient.MulVec(slopes.T(), residuals)
	for k := range n {
		normal.Set(k, k, normal.At(k, k)*(1+damping)+1e-9)
	}
	if change.SolveVec(&normal, &gradient) != nil {
		return c
	}
	return floats.AddTo(make([]float64, n), c, change.RawVector().Data)
}

// HeldOut predicts each group by a fit to the others.
func (f *Fitter) HeldOut() [][]float64 {
	predicted := f.Predict(f.Start)
	for _, group := range slices.Compact(slices.Sorted(slices.Values(f.data.Groups))) {
		for output, values := range f.Predict(f.Fit(group)) {
			for row, v := range values {
				if f.data.Groups[row] == group {
					predicted[output][row] = v
				}
			}
		}
	}
	return predicted
}
