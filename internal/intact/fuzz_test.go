package intact

import (
	"bytes"
	"encoding/binary"
	"testing"
)

// Whatever a header claims, the check ends without a panic, and says the same twice.
func FuzzCheck(f *testing.F) {
	for _, magic := range []string{"\x1f\x8b", "PK\x03\x04", "II*\x00\x08\x00\x00\x00\x01", "II+\x00\x08\x00\x00\x00\x10", "MM\x00*", "CDF\x01", "CDF\x02", "GRIB", "\x89HDF\r\n\x1a\n", "\x0e\x03\x13\x01"} {
		f.Add(append([]byte(magic), make([]byte, 64)...))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		passes := func() bool {
			return check(&source{ReaderAt: bytes.NewReader(data), size: int64(len(data)), order: binary.BigEndian}, "file") == nil
		}
		if first := passes(); first != passes() {
			t.Error("the verdict changes")
		}
	})
}
