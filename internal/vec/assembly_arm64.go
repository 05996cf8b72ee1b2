package vec

func assemblySets() []*kernelSet { return []*kernelSet{neon} }
