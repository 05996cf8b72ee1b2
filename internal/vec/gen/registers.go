package main

import "slices"

// An allocator gives each step a register that none of its operands has, and
// takes it back after the step's last use.
type allocator struct {
	*assembler
	free    map[bool][]int // by whether they are mask registers
	lastUse []int
	held    []bool // the constants that stay in registers
}

func newAllocator(a *assembler) *allocator {
	steps := a.kernel.steps
	r := &allocator{assembler: a, free: map[bool][]int{}, lastUse: make([]int, len(steps)), held: make([]bool, len(steps))}
	a.registers = make([]int, len(steps))
	for n := range a.vectors {
		r.free[false] = append(r.free[false], n)
	}
	for n := range a.masks {
		r.free[true] = append(r.free[true], n+1) // mask 0 means no mask
	}
	for i, s := range steps {
		for _, arg := range s.args {
			r.lastUse[arg] = i
		}
	}
	for _, p := range a.kernel.params {
		if p.stored != none {
			r.lastUse[p.stored] = len(steps)
		}
	}
	return r
}

func (r *allocator) inMask(v value) bool { return r.masks > 0 && r.kernel.steps[v].isMask }

func (r *allocator) take(v value) bool {
	free := r.free[r.inMask(v)]
	if len(free) == 0 {
		return false
	}
	r.registers[v], r.free[r.inMask(v)] = free[0], free[1:]
	return true
}

// hold places what is in registers before the body: the elements loaded, and up to n constants.
func (r *allocator) hold(n int) bool {
	for i, s := range r.kernel.steps {
		r.held[i] = s.invariant() && n > 0
		if (r.held[i] || s.op == "load") && !r.take(value(i)) {
			return false
		}
		if r.held[i] {
			r.instruction(value(i))
			n--
		}
	}
	return true
}

// body writes the formula. A constant that is not held is loaded for each use.
func (r *allocator) body() bool {
	steps := r.kernel.steps
	for i, s := range steps {
		if s.invariant() || s.op == "load" {
			continue
		}
		var spent []value
		for _, arg := range slices.Compact(slices.Sorted(slices.Values(s.args))) {
			reloaded := steps[arg].invariant() && !r.held[arg]
			if reloaded {
				if !r.take(arg) {
					return false
				}
				r.instruction(arg)
			}
			if reloaded || !r.held[arg] && r.lastUse[arg] == i {
				spent = append(spent, arg)
			}
		}
		if !r.take(value(i)) {
			return false
		}
		r.instruction(value(i))
		for _, arg := range spent {
			r.free[r.inMask(arg)] = append(r.free[r.inMask(arg)], r.registers[arg])
		}
	}
	return true
}
