package laplacian

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate asks for huge pages. With small ones, each row that a product reads from a large panel needs its address looked up afresh.
func allocate(length int) []float64 {
	const hugePage = 2 << 20
	panel := make([]float64, length)
	if bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(panel))), 8*length); len(bytes) > hugePage {
		toPage := int(-uintptr(unsafe.Pointer(&bytes[0])) % uintptr(os.Getpagesize()))
		_ = unix.Madvise(bytes[toPage:], unix.MADV_HUGEPAGE) // only advice
	}
	return panel
}
