package hydro

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// cellsOf allocates a value for each cell, in huge pages if the system has any.
// Water visits cells in no order of memory, and with small pages most of the time goes on finding them.
func cellsOf[T uint8 | int32 | float32](n int) []T {
	cells := make([]T, n)
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(cells))), n*int(unsafe.Sizeof(T(0))))
	if skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory))) % uintptr(os.Getpagesize())); skip < len(memory) {
		_ = unix.Madvise(memory[skip:], unix.MADV_HUGEPAGE) // only a hint
	}
	return cells
}
