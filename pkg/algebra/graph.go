package algebra

import (
	"math"

	"github.com/etmap/etmap/internal/vec"
)

type nodeKind uint8

const (
	constantNode nodeKind = iota
	inputNode
	opNode
	functionNode
)

// An id is a node's place in its graph. Operands come before their users.
type id int32

type node struct {
	kind  nodeKind
	op    vec.Op
	arity int
	args  [3]id
	bits  uint64 // of a constant, so that NaN equals itself
	name  string // of an input or a function
}

func (n *node) operands() []id { return n.args[:n.arity] }

// graph holds each distinct computation once, simplified as it is added.
type graph struct {
	nodes []node
	known map[node]id
}

func (g *graph) intern(n node) id {
	if existing, ok := g.known[n]; ok {
		return existing
	}
	g.known[n] = id(len(g.nodes))
	g.nodes = append(g.nodes, n)
	return g.known[n]
}

func (g *graph) constant(v float64) id {
	return g.intern(node{kind: constantNode, bits: math.Float64bits(v)})
}

func (g *graph) value(i id) (float64, bool) {
	return math.Float64frombits(g.nodes[i].bits), g.nodes[i].kind == constantNode
}

func (g *graph) is(i id, v float64) bool {
	value, ok := g.value(i)
	return ok && value == v
}

// call adds n applied to args, or its value if they are all constant.
func (g *graph) call(n node, eval func(a, b, c float64) float64, args []id) id {
	var values [3]float64
	constant := true
	for i, arg := range args {
		var ok bool
		values[i], ok = g.value(arg)
		constant = constant && ok
	}
	if constant {
		return g.constant(eval(values[0], values[1], values[2]))
	}
	n.arity = copy(n.args[:], args)
	return g.intern(n)
}

func (g *graph) op(op vec.Op, args ...id) id {
	if simpler, ok := g.simplify(op, args); ok {
		return simpler
	}
	return g.call(node{kind: opNode, op: op}, op.Eval, args)
}

// simplify never drops a variable operand whose nodata would have shown, and
// looks only at the operands, so a quantity rounds the same whatever else is
// computed beside it.
func (g *graph) simplify(op vec.Op, args []id) (id, bool) {
	switch op {
	case vec.Select:
		switch condition, ok := g.value(args[0]); {
		case ok && math.IsNaN(condition):
			return args[0], true
		case ok && condition != 0:
			return args[1], true
		case ok:
			return args[2], true
		}
	case vec.Add:
		for i, arg := range args {
			if g.is(arg, 0) {
				return args[1-i], true
			}
		}
		for i, arg := range args {
			if n := g.nodes[arg]; n.kind == opNode && n.op == vec.Mul {
				return g.op(vec.MulAdd, n.args[0], n.args[1], args[1-i]), true
			}
		}
	case vec.Mul:
		for i, arg := range args {
			if g.is(arg, 1) {
				return args[1-i], true
			}
		}
	case vec.Sub:
		return args[0], g.is(args[1], 0)
	case vec.Div:
		divisor, ok := g.value(args[1])
		if fraction, _ := math.Frexp(divisor); ok && fraction == 0.5 {
			return g.op(vec.Mul, args[0], g.constant(1/divisor)), true
		}
	case vec.Pow:
		if exponent, ok := g.value(args[1]); ok {
			return g.power(args[0], exponent)
		}
	default:
	}
	return 0, false
}

// power turns small whole powers into products, and halves and quarters into roots.
func (g *graph) power(base id, exponent float64) (id, bool) {
	switch {
	case exponent == 1:
		return base, true
	case exponent == 0.5:
		return g.op(vec.Sqrt, base), true
	case exponent == 0.25:
		return g.op(vec.Sqrt, g.op(vec.Sqrt, base)), true
	case exponent < 2 || exponent > 16 || exponent != math.Floor(exponent):
		return 0, false
	}
	half, _ := g.power(base, math.Floor(exponent/2))
	result := g.op(vec.Mul, half, half)
	if math.Mod(exponent, 2) == 1 {
		result = g.op(vec.Mul, result, base)
	}
	return result, true
}
