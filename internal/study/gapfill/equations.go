package gapfill

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/algebra"
)

//go:embed gapfill.eq
var equations string

// A formula is some of the equations, with its inputs in the order that it is given them.
type formula struct {
	machines sync.Pool
	order    []int
}

func newFormula(inputs, outputs string) func() *formula {
	return sync.OnceValue(func() *formula {
		names := strings.Fields(inputs)
		model, err := algebra.Parse("gapfill.eq", equations)
		if err != nil {
			panic(err)
		}
		var undefined strings.Builder // a quantity that is given is not computed again
		for _, e := range model.Equations() {
			if !slices.Contains(names, e.Name) {
				undefined.WriteString(e.String())
			}
		}
		if model, err = algebra.Parse("gapfill.eq", undefined.String()); err != nil {
			panic(err)
		}
		program, err := model.Compile(algebra.Env{Inputs: names}, strings.Fields(outputs)...)
		if err != nil {
			panic(err)
		}
		f := &formula{machines: sync.Pool{New: func() any { return program.NewMachine() }}}
		for _, name := range program.Inputs() {
			f.order = append(f.order, slices.Index(names, name))
		}
		return f
	})
}

func (f *formula) run(outputs [][]float32, inputs ...[]float32) {
	ordered := make([][]float32, len(f.order))
	for i, k := range f.order {
		ordered[i] = inputs[k]
	}
	machine := f.machines.Get().(*algebra.Machine)
	defer f.machines.Put(machine)
	machine.Run(outputs, ordered)
}

const sumNames = "sum_weight sum_fraction sum_bucket sum_dry sum_dry_fraction most"

var (
	adding     = newFormula(sumNames+" fraction bucket reference", "new_weight new_fraction new_bucket new_dry new_dry_fraction new_most")
	concluding = newFormula(sumNames, "level following new_decay new_growth")
	bridging   = newFormula("following last_residual last_day next_residual next_day today days", "fading growing seen")
)

// sums are a pixel's over its views, in the order of sumNames.
type sums struct {
	now, next [][]float32
	spare     [2][]float32
}

func newSums(buffer func() []float32) *sums {
	s := &sums{spare: [2][]float32{buffer(), buffer()}}
	for range strings.Fields(sumNames) {
		s.now, s.next = append(s.now, buffer()), append(s.next, buffer())
		clear(s.now[len(s.now)-1])
	}
	const usualMost = 1.3
	vec.Fill(s.now[len(s.now)-1], usualMost)
	return s
}

// spread gives a value for each pixel.
func spread(values, spare []float32) []float32 {
	if len(values) == len(spare) {
		return values
	}
	vec.Fill(spare, values[0])
	return spare
}

func (s *sums) add(v view) {
	adding().run(s.next, slices.Concat(s.now, [][]float32{v.fraction, spread(v.bucket, s.spare[0]), spread(v.reference, s.spare[1])})...)
	s.now, s.next = s.next, s.now
}

func (s *sums) conclude(f *Filler) {
	concluding().run([][]float32{f.level, f.follows, f.decay, f.growth}, s.now...)
	copy(f.most, s.now[len(s.now)-1])
	f.today = s.spare[0]
}

// bridge sets the residual's two parts for some days from today.
func (f *Filler) bridge(days int) {
	vec.Fill(f.today, float32(f.day))
	vec.Fill(f.scratch, float32(days))
	bridging().run([][]float32{f.fading, f.growing, f.seen}, f.follows, f.lastResidual, f.lastDay, f.nextResidual, f.nextDay, f.today, f.scratch)
}
