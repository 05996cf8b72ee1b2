package cog

import "github.com/etmap/etmap/internal/gdal"

// compress returns raw in zlib format. Only a smooth map of numbers, such as one
// enlarged from coarse pixels, has repeats that are worth a search.
func (e *Encoder) compress(kind Type, raw []byte) ([]byte, error) {
	if kind == Byte || noisy(raw, e.pixels) {
		return deflateRuns(e.packed, raw), nil
	}
	n, err := gdal.Deflate(e.packed, raw)
	return e.packed[:n], err
}

// noisy reports whether over a quarter of the valid pixels' bytes differ from the one before, on a sample.
func noisy(raw []byte, pixels []float32) bool {
	const spacing = 101 // prime, so that every column and plane is met
	changes, valid := 0, 0
	for i := 1; i < len(raw); i += spacing {
		if raw[i] != raw[i-1] {
			changes++
		}
	}
	for i := 0; i < len(pixels); i += spacing {
		if pixels[i] == pixels[i] {
			valid++
		}
	}
	return changes > valid*len(raw)/len(pixels)/4
}
