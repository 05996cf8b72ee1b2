package pages

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHuge(memory []byte) {
	toPage := int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory))) % uintptr(os.Getpagesize()))
	if toPage < len(memory) {
		_ = unix.Madvise(memory[toPage:], unix.MADV_HUGEPAGE) // only a hint
	}
}
