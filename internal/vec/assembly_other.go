//go:build !amd64

package vec

func assemblyKernels() *[opCount]kernel { return nil }
