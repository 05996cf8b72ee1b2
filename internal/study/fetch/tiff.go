package fetch

import (
	"cmp"
	"errors"
	"image"
	"slices"
)

// A layout says where the blocks of a TIFF's first image are.
type layout struct {
	block           image.Point
	offsets, counts []int64
	link, linkSize  int64 // of the pointer to the next image
}

var errNotTIFF = errors.New("it is damaged or not a GeoTIFF")

// typeSizes are the bytes of each of TIFF's field types.
var typeSizes = [19]int64{1: 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 16: 8, 8, 8}

// readLayout reads every tag's value, so that a copy made through read has them all.
func readLayout(read func(at, n int64) ([]byte, error)) (l layout, err error) {
	head, err := read(0, 16)
	if err != nil {
		return l, err
	}
	number := func(b []byte) (n int64) {
		for i := range b {
			if head[0] == 'I' {
				i = len(b) - 1 - i
			}
			n = n<<8 | int64(b[i])
		}
		return n
	}
	word, countSize, first := int64(4), int64(2), number(head[4:8])
	switch number(head[2:4]) {
	case 42:
	case 43:
		word, countSize, first = 8, 8, number(head[8:16])
	default:
		return l, errNotTIFF
	}
	count, err := read(first, countSize)
	if err != nil {
		return l, err
	}
	entrySize, entries := 4+2*word, number(count)&0xffff
	directory, err := read(first+countSize, entries*entrySize+word)
	if err != nil {
		return l, err
	}
	l.link, l.linkSize = first+countSize+entries*entrySize, word
	tags := map[int64][]int64{}
	for entry := range slices.Chunk(directory[:entries*entrySize], int(entrySize)) {
		kind, n, data := number(entry[2:4]), number(entry[4:4+word]), entry[4+word:]
		if kind >= int64(len(typeSizes)) || typeSizes[kind] == 0 || n < 0 || n > 1<<22 {
			return l, errNotTIFF
		}
		size := typeSizes[kind]
		if n*size > word {
			if data, err = read(number(data), n*size); err != nil {
				return l, err
			}
		}
		var values []int64
		for value := range slices.Chunk(data[:n*size], int(size)) {
			values = append(values, number(value))
		}
		tags[number(entry[:2])] = values
	}
	one := func(tag int64) int { return int(append(tags[tag], 0)[0]) }
	const width, height, stripOffsets, stripRows, stripCounts, tileWidth, tileHeight, tileOffsets, tileCounts = 256, 257, 273, 278, 279, 322, 323, 324, 325
	l.block, l.offsets, l.counts = image.Pt(one(tileWidth), one(tileHeight)), tags[tileOffsets], tags[tileCounts]
	if l.offsets == nil {
		l.block, l.offsets, l.counts = image.Pt(one(width), cmp.Or(one(stripRows), one(height))), tags[stripOffsets], tags[stripCounts]
	}
	if l.block.X <= 0 || l.block.Y <= 0 || len(l.offsets) == 0 || len(l.offsets) != len(l.counts) {
		return l, errNotTIFF
	}
	return l, nil
}
