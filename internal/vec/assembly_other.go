//go:build !amd64 && !arm64

package vec

func assemblySets() []*kernelSet { return nil }
