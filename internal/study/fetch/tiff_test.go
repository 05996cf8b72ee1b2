package fetch

import (
	"encoding/binary"
	"image"
	"io"
	"testing"
)

// oneTile is the header of a TIFF with a tile of 16 × 32 pixels, in 9 bytes at 200.
func oneTile() []byte {
	data := []byte("II*\x00\x08\x00\x00\x00\x04\x00")
	for _, entry := range [][2]uint32{{322, 16}, {323, 32}, {324, 200}, {325, 9}} {
		const long = 4
		for _, word := range []uint32{long<<16 | entry[0], 1, entry[1]} {
			data = binary.LittleEndian.AppendUint32(data, word)
		}
	}
	return append(data, 0, 0, 0, 0)
}

func layoutOf(data []byte) (layout, error) {
	return readLayout(func(at, n int64) ([]byte, error) {
		if size := int64(len(data)); at < 0 || n < 0 || at > size || n > size-at {
			return nil, io.ErrUnexpectedEOF
		}
		return data[at : at+n], nil
	})
}

func TestLayoutOfATiledFile(t *testing.T) {
	l, err := layoutOf(oneTile())
	if err != nil || l.block != image.Pt(16, 32) || l.offsets[0] != 200 || l.counts[0] != 9 || l.link != 58 {
		t.Errorf("got %+v, %v", l, err)
	}
}

func FuzzLayout(f *testing.F) {
	f.Add(oneTile())
	f.Add([]byte("MM\x00+\x00\x08\x00\x00\x00\x00\x00\x00\x00\x00\x00\x10\x00\x00\x00\x00\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		l, err := layoutOf(data)
		if err == nil && (len(l.offsets) != len(l.counts) || l.link+l.linkSize > int64(len(data))) {
			t.Errorf("%+v is taken from %d bytes", l, len(data))
		}
	})
}
