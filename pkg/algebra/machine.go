package algebra

import (
	"math"
	"slices"

	"github.com/etmap/etmap/internal/vec"
)

// stripLength is the number of pixels that go through the whole program
// together: enough to hide the cost of a call, few enough to stay in cache.
const stripLength = 1024

// Machine runs a [Program] over slices of float32. It owns its buffers, so each
// goroutine needs one of its own.
type Machine struct {
	program *Program
	values  [][]float32 // of each node, for the current strip
	inputs  []id        // the node of each input
	steps   []id        // the nodes to compute
}

// NewMachine allocates the program's buffers. A buffer is reused once its last
// reader has run.
func (p *Program) NewMachine() *Machine {
	m := &Machine{program: p, values: make([][]float32, len(p.nodes)), inputs: make([]id, len(p.inputs))}
	lastReader := make([]int, len(p.nodes))
	for i, n := range p.nodes {
		for _, arg := range n.operands() {
			lastReader[arg] = i
		}
	}
	for _, output := range p.outputs {
		lastReader[output] = len(p.nodes)
	}
	var free [][]float32
	for i, n := range p.nodes {
		switch n.kind {
		case constantNode:
			m.values[i] = vec.Repeated(float32(math.Float64frombits(n.bits)), stripLength)
			continue
		case inputNode:
			m.inputs[slices.Index(p.inputs, n.name)] = id(i)
			continue
		case functionNode:
			m.spreadConstants(n.operands())
		case opNode:
		}
		if len(free) == 0 {
			free = append(free, make([]float32, stripLength))
		}
		m.values[i], free = free[len(free)-1], free[:len(free)-1]
		m.steps = append(m.steps, id(i))
		for k, arg := range n.operands() {
			if lastReader[arg] == i && p.nodes[arg].kind >= opNode && !slices.Contains(n.args[:k], arg) {
				free = append(free, m.values[arg])
			}
		}
	}
	return m
}

// spreadConstants gives constants the full length that a Function expects.
func (m *Machine) spreadConstants(operands []id) {
	for _, arg := range operands {
		if m.program.nodes[arg].kind == constantNode {
			m.values[arg] = slices.Repeat(m.values[arg][:1], stripLength)
		}
	}
}

// Run fills outputs, which are in the order given to [Model.Compile], from
// inputs in the order of [Program.Inputs]. All have the same length. Infinite
// results become NaN.
func (m *Machine) Run(outputs, inputs [][]float32) {
	if len(outputs) == 0 {
		return
	}
	for from, total := 0, len(outputs[0]); from < total; from += stripLength {
		to := min(from+stripLength, total)
		for k, input := range m.inputs {
			m.values[input] = inputs[k][from:to]
		}
		for _, step := range m.steps {
			n, dst := &m.program.nodes[step], m.values[step][:to-from]
			if n.kind == functionNode {
				m.call(n, dst)
				continue
			}
			n.op.Kernel()(dst, m.values[n.args[0]], m.values[n.args[1]], m.values[n.args[2]])
		}
		for k, output := range m.program.outputs {
			vec.Finite.Apply(outputs[k][from:to], m.values[output], nil, nil)
		}
	}
}

func (m *Machine) call(n *node, dst []float32) {
	var args [3][]float32
	for k := range args {
		args[k] = m.values[n.args[min(k, n.arity-1)]][:len(dst)]
	}
	f := m.program.functions[n.name]
	if f.Vector != nil {
		f.Vector(dst, args[0], args[1], args[2])
		return
	}
	for i := range dst {
		dst[i] = float32(f.Scalar(float64(args[0][i]), float64(args[1][i]), float64(args[2][i])))
	}
}
