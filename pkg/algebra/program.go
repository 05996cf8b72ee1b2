package algebra

import (
	"math"
	"slices"
)

// Program is a compiled model. It is safe for concurrent use.
type Program struct {
	nodes     []node // only those that the outputs need
	outputs   []id
	inputs    []string
	functions map[string]Function
}

func newProgram(nodes []node, outputs []id, env Env) *Program {
	live := make([]bool, len(nodes))
	for _, output := range outputs {
		live[output] = true
	}
	for i := len(nodes) - 1; i >= 0; i-- {
		for _, arg := range nodes[i].operands() {
			live[arg] = live[arg] || live[i]
		}
	}
	p := &Program{functions: env.Functions}
	moved := make([]id, len(nodes))
	for i, n := range nodes {
		if !live[i] {
			continue
		}
		for k, arg := range n.operands() {
			n.args[k] = moved[arg]
		}
		moved[i] = id(len(p.nodes))
		p.nodes = append(p.nodes, n)
	}
	for _, output := range outputs {
		p.outputs = append(p.outputs, moved[output])
	}
	for _, name := range env.Inputs {
		if slices.Contains(p.nodes, node{kind: inputNode, name: name}) && !slices.Contains(p.inputs, name) {
			p.inputs = append(p.inputs, name)
		}
	}
	return p
}

// Inputs lists the inputs that the program reads, in the order of [Env.Inputs].
func (p *Program) Inputs() []string { return slices.Clone(p.inputs) }

// Outputs is the number of outputs.
func (p *Program) Outputs() int { return len(p.outputs) }

// Eval computes the outputs at one pixel in float64. An input that the map
// lacks is nodata, and so is an infinite output.
func (p *Program) Eval(inputs map[string]float64) []float64 {
	values := make([]float64, len(p.nodes))
	for i, n := range p.nodes {
		a, b, c := values[n.args[0]], values[n.args[1]], values[n.args[2]]
		switch n.kind {
		case constantNode:
			values[i] = math.Float64frombits(n.bits)
		case inputNode:
			v, ok := inputs[n.name]
			if !ok {
				v = math.NaN()
			}
			values[i] = v
		case opNode:
			values[i] = n.op.Eval(a, b, c)
		case functionNode:
			values[i] = p.functions[n.name].Scalar(a, b, c)
		}
	}
	outputs := make([]float64, len(p.outputs))
	for i, output := range p.outputs {
		outputs[i] = values[output]
		if math.IsInf(outputs[i], 0) {
			outputs[i] = math.NaN()
		}
	}
	return outputs
}
