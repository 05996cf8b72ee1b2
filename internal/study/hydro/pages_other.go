//go:build !linux

package hydro

func cellsOf[T uint8 | int32 | float32](n int) []T { return make([]T, n) }
