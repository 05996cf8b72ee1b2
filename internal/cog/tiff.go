package cog

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/gdal"
)

var order = binary.LittleEndian

// TIFF's field types, and their sizes in bytes.
const (
	short = 3
	long  = 4
	long8 = 16
)

var typeSizes = map[uint16]int{2: 1, short: 2, long: 4, 12: 8, long8: 8}

const (
	firstGeoTag = 33550 // georeferencing and GDAL's tags come from here on
	noDataTag   = 42113
)

// layoutNotice tells GDAL that the file is laid out as its COG driver does.
const layoutNotice = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n" +
	"BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n "

// framing is the bytes of a tile's leader and trailer.
const framing = 8

// bigFrom is the size of tile data from which the file is a BigTIFF.
var bigFrom int64 = math.MaxUint32 - 1<<26

type field struct {
	tag, kind uint16
	data      []byte
}

func numbers(tag, kind uint16, values ...uint64) field {
	f := field{tag: tag, kind: kind}
	for _, v := range values {
		f.data = appendNumber(f.data, v, typeSizes[kind])
	}
	return f
}

func appendNumber(data []byte, v uint64, size int) []byte {
	return order.AppendUint64(data, v)[:len(data)+size]
}

// Finish writes the file, once every tile has been put.
func (m *Image) Finish(path string, description gdal.Description) error {
	description.NoData = formats[m.kind].noData
	sample, side, err := gdal.DescribedTIFF(description)
	if err == nil && side != nil {
		err = files.Write(path+".aux.xml", files.Bytes(side))
	}
	if err != nil {
		return err
	}
	return files.Write(path, func(w io.Writer) error { return m.write(w, sample) })
}

func (m *Image) write(w io.Writer, sample []byte) error {
	var total int64
	for _, l := range m.levels {
		for _, e := range l.extents {
			total += e.size + framing
		}
	}
	geo, big := geoFields(sample), total >= bigFrom
	header := m.header(geo, big, len(m.header(geo, big, 0)))
	if _, err := w.Write(header); err != nil {
		return err
	}
	var tile []byte
	for _, l := range slices.Backward(m.levels) {
		for _, e := range l.extents {
			tile = slices.Grow(order.AppendUint32(tile[:0], uint32(e.size)), int(e.size))[:4+e.size]
			if _, err := m.spool.file.ReadAt(tile[4:], e.offset); err != nil {
				return err
			}
			if _, err := w.Write(append(tile, tile[e.size:]...)); err != nil {
				return err
			}
		}
	}
	return nil
}

// geoFields copies the descriptive fields of a classic little-endian TIFF.
func geoFields(file []byte) []field {
	directory := file[order.Uint32(file[4:]):]
	var fields []field
	for i := range int(order.Uint16(directory)) {
		entry := directory[2+12*i:]
		f := field{order.Uint16(entry), order.Uint16(entry[2:]), entry[8:]}
		size := typeSizes[f.kind] * int(order.Uint32(entry[4:]))
		if size > 4 {
			f.data = file[order.Uint32(f.data):]
		}
		f.data = f.data[:size]
		if f.tag >= firstGeoTag {
			fields = append(fields, f)
		}
	}
	return fields
}

// header is all that comes before the tiles, which begin at dataStart with the
// smallest overview.
func (m *Image) header(geo []field, big bool, dataStart int) []byte {
	directories := make([][]field, len(m.levels))
	next := uint64(dataStart)
	for depth, l := range slices.Backward(m.levels) {
		var offsets, sizes []uint64
		for _, e := range l.extents {
			offsets, sizes = append(offsets, next+framing/2), append(sizes, uint64(e.size))
			next += uint64(e.size) + framing
		}
		directories[depth] = m.directory(depth, geo, big, offsets, sizes)
	}

	header, word, countSize := []byte{'I', 'I', 42, 0}, 4, 2
	if big {
		header, word, countSize = []byte{'I', 'I', 43, 0, 8, 0, 0, 0}, 8, 8
	}
	notice := even(fmt.Appendf(nil, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s", len(layoutNotice), layoutNotice))
	header = append(appendNumber(header, uint64(len(header)+word+len(notice)), word), notice...)

	valuesStart := len(header)
	for _, fields := range directories {
		valuesStart += countSize + len(fields)*(4+2*word) + word
	}
	var values []byte
	for depth, fields := range directories {
		header = appendNumber(header, uint64(len(fields)), countSize)
		for _, f := range fields {
			header = order.AppendUint16(order.AppendUint16(header, f.tag), f.kind)
			header = appendNumber(header, uint64(len(f.data)/typeSizes[f.kind]), word)
			if len(f.data) <= word {
				header = append(append(header, f.data...), make([]byte, word-len(f.data))...)
				continue
			}
			header = appendNumber(header, uint64(valuesStart+len(values)), word)
			values = even(append(values, f.data...))
		}
		following := len(header) + word
		if depth == len(directories)-1 {
			following = 0
		}
		header = appendNumber(header, uint64(following), word)
	}
	return append(header, values...)
}

func (m *Image) directory(depth int, geo []field, big bool, offsets, sizes []uint64) []field {
	format, size := formats[m.kind], m.levels[depth].size
	offsetKind := uint16(long)
	if big {
		offsetKind = long8
	}
	fields := []field{
		numbers(254, long, uint64(min(depth, 1))), // NewSubfileType: 1 for an overview
		numbers(256, long, uint64(size.X)),
		numbers(257, long, uint64(size.Y)),
		numbers(258, short, uint64(8*format.bytes)),
		numbers(259, short, 8), // Compression: DEFLATE
		numbers(262, short, 1), // PhotometricInterpretation: grey
		numbers(277, short, 1), // SamplesPerPixel
		numbers(284, short, 1), // PlanarConfiguration
		numbers(317, short, format.predictor),
		numbers(322, short, uint64(m.tile)),
		numbers(323, short, uint64(m.tile)),
		numbers(324, offsetKind, offsets...),
		numbers(325, long, sizes...),
		numbers(339, short, format.sampleFormat),
	}
	for _, f := range geo {
		if depth == 0 || f.tag == noDataTag {
			fields = append(fields, f)
		}
	}
	return fields
}

func even(data []byte) []byte { return append(data, make([]byte, len(data)%2)...) }
