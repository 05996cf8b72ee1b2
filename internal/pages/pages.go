// Package pages puts memory in huge pages.
package pages

import (
	"runtime"
	"unsafe"
)

// Huge makes an array in huge pages, if the system has any. With small ones,
// much of the time goes on faulting them in and on finding them.
func Huge[T uint8 | int32 | float32](n int) []T {
	values := make([]T, n)
	adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), n*int(unsafe.Sizeof(T(0)))))
	return values
}

// HugeHeap puts about the next bytes of Go's heap in huge pages: the advice
// outlives the array that it was given for. Only pages in use become resident.
func HugeHeap(bytes int) {
	Huge[uint8](bytes)
	runtime.GC()
}
