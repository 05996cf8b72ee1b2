package neural

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A batch is scaled rows, by column. The last input is the bias's column of ones.
type batch struct {
	inputs [][]float64
	target []float64
}

// A learner fits the weights of one network: those of each hidden neuron in
// turn, then the output's.
type learner struct {
	training, validation batch
	neurons              int
	weights              []float64
	random               *rand.Rand

	activations [chunk * MostHidden]float64
	residuals   [chunk]float64
}

// chunk rows are handled together, so that their Jacobian stays in cache.
const chunk = 256

func newLearner(training, validation batch, neurons int, seed uint64) *learner {
	l := &learner{training: training, validation: validation, neurons: neurons, random: rand.New(rand.NewPCG(seed, 0))}
	for i := range l.outputAt() + neurons + 1 {
		reach := 2 / math.Sqrt(float64(len(training.inputs)))
		if i >= l.outputAt() {
			reach = 0.3
		}
		l.weights = append(l.weights, reach*(2*l.random.Float64()-1))
	}
	return l
}

func (l *learner) outputAt() int { return l.neurons * len(l.training.inputs) }

func (l *learner) activation(neuron, rows int) []float64 { return l.activations[neuron*chunk:][:rows] }

// forward returns the target less the output over some rows, and leaves the activations.
func (l *learner) forward(weights []float64, b batch, from, to int) []float64 {
	residuals := l.residuals[:to-from]
	copy(residuals, b.target[from:to])
	floats.AddConst(-weights[len(weights)-1], residuals)
	for h := range l.neurons {
		a := l.activation(h, to-from)
		clear(a)
		for k, input := range b.inputs {
			floats.AddScaled(a, weights[h*len(b.inputs)+k], input[from:to])
		}
		for i, v := range a {
			a[i] = logistic(v)
		}
		floats.AddScaled(residuals, -weights[l.outputAt()+h], a)
	}
	return residuals
}

func (l *learner) loss(weights []float64, b batch) (sum float64) {
	for from := 0; from < len(b.target); from += chunk {
		residuals := l.forward(weights, b, from, min(from+chunk, len(b.target)))
		sum += floats.Dot(residuals, residuals)
	}
	return sum
}

// derivatives fills a row of the Jacobian for each weight, after forward on the same rows.
func (l *learner) derivatives(jacobian [][]float64, from, to int) {
	n, inputs := to-from, l.training.inputs
	for h := range l.neurons {
		a, slope := l.activation(h, n), jacobian[(h+1)*len(inputs)-1][:n]
		for i, v := range a {
			slope[i] = l.weights[l.outputAt()+h] * v * (1 - v)
		}
		for k, input := range inputs[:len(inputs)-1] {
			floats.MulTo(jacobian[h*len(inputs)+k][:n], slope, input[from:to])
		}
		copy(jacobian[l.outputAt()+h], a)
	}
	copy(jacobian[len(jacobian)-1], inputs[len(inputs)-1][from:to])
}

func (l *learner) newJacobian() [][]float64 {
	jacobian := make([][]float64, len(l.weights))
	for i := range jacobian {
		jacobian[i] = make([]float64, chunk)
	}
	return jacobian
}

// An algorithm takes one epoch, and reports whether it could improve anything.
type algorithm struct {
	epoch               func() bool
	maxEpochs, patience int
}

// run keeps the weights with the least validation error, and stops when that
// has not fallen by a thousandth for some epochs.
func (l *learner) run(ctx context.Context, a algorithm) (epochs int, err error) {
	best, least, sinceProgress := slices.Clone(l.weights), l.loss(l.weights, l.validation), 0
	for epoch := 1; epoch <= a.maxEpochs && sinceProgress < a.patience && ctx.Err() == nil && a.epoch(); epoch++ {
		loss := l.loss(l.weights, l.validation)
		sinceProgress++
		if loss < 0.999*least {
			sinceProgress = 0
		}
		if loss < least {
			best, least, epochs = slices.Clone(l.weights), loss, epoch
		}
	}
	l.weights = best
	return epochs, ctx.Err()
}

func (l *learner) levenbergMarquardt() algorithm {
	size, damping, jacobian := len(l.weights), 1.0, l.newJacobian()
	curvature, damped, gradient := mat.NewSymDense(size, nil), mat.NewSymDense(size, nil), mat.NewVecDense(size, nil)
	var factors mat.Cholesky
	var step mat.VecDense
	return algorithm{maxEpochs: 200, patience: 6, epoch: func() bool {
		curvature.Zero()
		gradient.Zero()
		var loss float64
		for from := 0; from < len(l.training.target); from += chunk {
			to := min(from+chunk, len(l.training.target))
			residuals := l.forward(l.weights, l.training, from, to)
			l.derivatives(jacobian, from, to)
			loss += floats.Dot(residuals, residuals)
			for i, row := range jacobian {
				gradient.RawVector().Data[i] += floats.Dot(row[:to-from], residuals)
				for k, other := range jacobian[i:] {
					curvature.RawSymmetric().Data[i*size+i+k] += floats.Dot(row[:to-from], other[:to-from])
				}
			}
		}
		for ; damping < 1e10; damping *= 4 {
			damped.CopySym(curvature)
			for i := range size {
				damped.SetSym(i, i, curvature.At(i, i)+damping)
			}
			if !factors.Factorize(damped) || factors.SolveVecTo(&step, gradient) != nil {
				continue
			}
			if trial := floats.AddTo(make([]float64, size), l.weights, step.RawVector().Data); l.loss(trial, l.training) < loss {
				l.weights, damping = trial, max(damping/5, 1e-9)
				return true
			}
		}
		return false
	}}
}

// backpropagation learns from one row at a time, in random order, with momentum.
func (l *learner) backpropagation(rate, momentum float64) algorithm {
	change, jacobian := make([]float64, len(l.weights)), l.newJacobian()
	return algorithm{maxEpochs: 500, patience: 30, epoch: func() bool {
		for _, row := range l.random.Perm(len(l.training.target)) {
			residual := l.forward(l.weights, l.training, row, row+1)[0]
			l.derivatives(jacobian, row, row+1)
			for i := range change {
				change[i] = momentum*change[i] + rate*residual*jacobian[i][0]
				l.weights[i] += change[i]
			}
		}
		return !floats.HasNaN(l.weights)
	}}
}
