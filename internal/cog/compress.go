package cog

import (
	"bytes"
	"errors"
	"sync"

	"github.com/klauspost/compress/zlib"

	"github.com/etmap/etmap/internal/gdal"
)

var huffmanWriters = sync.Pool{New: func() any {
	w, _ := zlib.NewWriterLevel(nil, zlib.HuffmanOnly) // the level is valid
	return w
}}

// compress returns raw in zlib format. Searching for repeats takes most of the
// time and finds few in a noisy tile, which is therefore only Huffman-coded.
func (e *Encoder) compress(raw []byte) ([]byte, error) {
	if !noisy(raw) {
		n, err := gdal.Deflate(e.packed, raw)
		return e.packed[:n], err
	}
	w, out := huffmanWriters.Get().(*zlib.Writer), bytes.NewBuffer(e.packed[:0])
	defer huffmanWriters.Put(w)
	w.Reset(out)
	_, err := w.Write(raw)
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
}

// noisy reports whether over a quarter of the bytes differ from the one before, on a sample.
func noisy(raw []byte) bool {
	const spacing = 101 // prime, so that every column and plane is met
	changes := 0
	for i := 1; i < len(raw); i += spacing {
		if raw[i] != raw[i-1] {
			changes++
		}
	}
	return changes*spacing > len(raw)/4
}
