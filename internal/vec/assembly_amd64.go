package vec

import "golang.org/x/sys/cpu"

// assemblySets lists those that this processor can run, the fastest first.
func assemblySets() (sets []*kernelSet) {
	// VBMI2 leaves out the first processors with AVX-512, whose clock it slows.
	if x := cpu.X86; x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI2 {
		sets = append(sets, avx512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, avx2)
	}
	return sets
}
