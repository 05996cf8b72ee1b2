package raster

import "github.com/etmap/etmap/pkg/algebra"

// Evaluator runs a program on the tiles of one worker.
type Evaluator struct {
	machine *algebra.Machine
	layers  []*Layer
	inputs  [][]float32
	outputs [][]float32
}

// NewEvaluator binds a program to the layers that its inputs name.
func NewEvaluator(program *algebra.Program, layers map[string]*Layer) *Evaluator {
	e := &Evaluator{machine: program.NewMachine(), outputs: make([][]float32, program.Outputs())}
	for _, name := range program.Inputs() {
		e.layers = append(e.layers, layers[name])
	}
	e.inputs = make([][]float32, len(e.layers))
	return e
}

// Run returns the outputs over a tile, which last until the visit ends. If the
// layer essential is an input and is empty there, Run reads no more and returns nil.
func (e *Evaluator) Run(t *Tile, essential *Layer) [][]float32 {
	clear(e.inputs)
	for i, l := range e.layers {
		if l == essential {
			e.inputs[i] = t.Read(l)
			if Empty(e.inputs[i]) {
				return nil
			}
		}
	}
	for i, l := range e.layers {
		if e.inputs[i] == nil {
			e.inputs[i] = t.Read(l)
		}
	}
	for i := range e.outputs {
		e.outputs[i] = t.Buffer()
	}
	e.machine.Run(e.outputs, e.inputs)
	return e.outputs
}

// Inputs returns what the last Run read, in the program's order.
func (e *Evaluator) Inputs() [][]float32 { return e.inputs }
