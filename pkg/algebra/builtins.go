package algebra

import (
	"math"

	"github.com/etmap/etmap/internal/vec"
)

// negation names the prefix minus, apart from subtraction.
const negation = "-x"

var namedConstants = map[string]float64{"pi": math.Pi, "nan": math.NaN(), "nodata": math.NaN()}

// A builtin is an operator or function, written in terms of the vector kernels.
type builtin struct {
	arity  int
	orMore bool
	build  func(g *graph, args []id) id
}

var builtins = map[string]builtin{
	"+": kernel(vec.Add), "-": kernel(vec.Sub), "*": kernel(vec.Mul), "/": kernel(vec.Div),
	"^": kernel(vec.Pow), negation: kernel(vec.Neg),
	"<": kernel(vec.Less), "<=": kernel(vec.LessEqual), ">": swapped(vec.Less), ">=": swapped(vec.LessEqual),
	"==": kernel(vec.Equal), "!=": kernel(vec.NotEqual),
	"and": kernel(vec.And), "or": kernel(vec.Or), "not": kernel(vec.Not),

	"where": kernel(vec.Select), "if": kernel(vec.Select), "con": kernel(vec.Select),
	"isnan": kernel(vec.IsNaN), "abs": kernel(vec.Abs), "sqrt": kernel(vec.Sqrt), "pow": kernel(vec.Pow),
	"exp": kernel(vec.Exp), "log": kernel(vec.Log), "ln": kernel(vec.Log), "floor": kernel(vec.Floor),
	"sin": kernel(vec.Sin), "cos": kernel(vec.Cos), "atan": kernel(vec.Atan),

	"min":      folding(func(g *graph, a, b id) id { return g.op(vec.Min, a, b) }),
	"max":      folding(func(g *graph, a, b id) id { return g.op(vec.Max, a, b) }),
	"coalesce": folding(func(g *graph, a, b id) id { return g.op(vec.Select, g.op(vec.IsNaN, a), b, a) }),
	"clamp":    {arity: 3, build: func(g *graph, a []id) id { return g.op(vec.Min, g.op(vec.Max, a[0], a[1]), a[2]) }},
	"atan2":    {arity: 2, build: atan2},
	"bits":     {arity: 3, build: bitField},

	"radians": unary(func(g *graph, a id) id { return g.op(vec.Mul, a, g.constant(math.Pi/180)) }),
	"degrees": unary(func(g *graph, a id) id { return g.op(vec.Mul, a, g.constant(180/math.Pi)) }),
	"log10":   unary(func(g *graph, a id) id { return g.op(vec.Mul, g.op(vec.Log, a), g.constant(math.Log10E)) }),
	"ceil":    unary(func(g *graph, a id) id { return g.op(vec.Neg, g.op(vec.Floor, g.op(vec.Neg, a))) }),
	"round":   unary(func(g *graph, a id) id { return g.op(vec.Quantize, a, g.constant(1)) }),
	"tan":     unary(func(g *graph, a id) id { return g.op(vec.Div, g.op(vec.Sin, a), g.op(vec.Cos, a)) }),
	"asin":    unary(asin),
	"acos":    unary(acos),
}

func kernel(op vec.Op) builtin {
	return builtin{arity: op.Arity(), build: func(g *graph, args []id) id { return g.op(op, args...) }}
}

func swapped(op vec.Op) builtin {
	return builtin{arity: 2, build: func(g *graph, args []id) id { return g.op(op, args[1], args[0]) }}
}

func unary(build func(g *graph, a id) id) builtin {
	return builtin{arity: 1, build: func(g *graph, args []id) id { return build(g, args[0]) }}
}

func folding(pair func(g *graph, a, b id) id) builtin {
	return builtin{arity: 2, orMore: true, build: func(g *graph, args []id) id {
		result := args[0]
		for _, arg := range args[1:] {
			result = pair(g, result, arg)
		}
		return result
	}}
}

func asin(g *graph, a id) id {
	one := g.constant(1)
	cosine := g.op(vec.Sqrt, g.op(vec.Mul, g.op(vec.Sub, one, a), g.op(vec.Add, one, a)))
	return g.op(vec.Atan, g.op(vec.Div, a, cosine))
}

func acos(g *graph, a id) id {
	one := g.constant(1)
	halfTangent := g.op(vec.Sqrt, g.op(vec.Div, g.op(vec.Sub, one, a), g.op(vec.Add, one, a)))
	return g.op(vec.Mul, g.constant(2), g.op(vec.Atan, halfTangent))
}

func atan2(g *graph, args []id) id {
	y, x, zero := args[0], args[1], g.constant(0)
	atOrigin := g.op(vec.Not, g.op(vec.Or, x, y))
	toRight := g.op(vec.Atan, g.op(vec.Select, atOrigin, zero, g.op(vec.Div, y, g.op(vec.Abs, x))))
	halfTurn := g.op(vec.Select, g.op(vec.Less, y, zero), g.constant(-math.Pi), g.constant(math.Pi))
	return g.op(vec.Select, g.op(vec.Less, x, zero), g.op(vec.Sub, halfTurn, toRight), toRight)
}

// bitField is bits(x, first, count): the number in count bits of x from bit first.
func bitField(g *graph, args []id) id {
	powerOfTwo := func(n id) id { return g.op(vec.Quantize, g.op(vec.Pow, g.constant(2), n), g.constant(1)) }
	shifted := g.op(vec.Floor, g.op(vec.Div, args[0], powerOfTwo(args[1])))
	size := powerOfTwo(args[2])
	return g.op(vec.MulAdd, g.op(vec.Floor, g.op(vec.Div, shifted, size)), g.op(vec.Neg, size), shifted)
}
