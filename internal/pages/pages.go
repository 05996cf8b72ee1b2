// Package pages allocates large arrays that are visited in no order of memory.
package pages

import "unsafe"

// Huge makes an array in huge pages, if the system has any. With small ones,
// much of the time goes on faulting them in and on finding them.
func Huge[T uint8 | int32 | float32](n int) []T {
	values := make([]T, n)
	adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), n*int(unsafe.Sizeof(T(0)))))
	return values
}
