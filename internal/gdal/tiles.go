package gdal

/*
#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>

static int readAt(VSILFILE *file, vsi_l_offset offset, void *dst, size_t size) {
	return VSIFSeekL(file, offset, SEEK_SET) == 0 && VSIFReadL(dst, 1, size, file) == size;
}

static GUIntBig blockItem(GDALRasterBandH band, const char *item, int x, int y) {
	char key[64];
	snprintf(key, sizeof key, "BLOCK_%s_%d_%d", item, x, y);
	const char *text = GDALGetMetadataItem(band, key, "TIFF");
	return text == NULL ? 0 : strtoull(text, NULL, 10);
}

// Reports whether the tile is stored, and fills dst exactly. packed has room for twice dst.
static int inflateTile(GDALRasterBandH band, VSILFILE *file, int x, int y, void *packed, void *dst, size_t size) {
	GUIntBig offset = blockItem(band, "OFFSET", x, y), length = blockItem(band, "SIZE", x, y);
	size_t written = 0;
	return offset != 0 && length > 2 && length <= 2 * size && readAt(file, offset, packed, length) &&
		CPLZLibInflate(packed, length, dst, size, &written) != NULL && written == size;
}
*/
import "C"

import (
	"encoding/binary"
	"image"
	"math"
	"strings"
	"sync"
	"unsafe"

	"github.com/etmap/etmap/internal/vec"
)

// libtiff spends as long undoing a predictor as inflating, or longer. So the two
// layouts that Landsat, the DEMs and etmap itself use are undone here. Any other
// file, and any tile that does not inflate cleanly, goes through libtiff.

// Tiles outside these sizes are left to GDAL and its cache.
const leastTilePixels, mostTilePixels = 64 * 64, 1024 * 1024

// tileReader is a second handle on a GeoTIFF, for its compressed tiles.
type tileReader struct {
	file   *C.VSILFILE
	size   image.Point
	floats bool // float32 with predictor 3; or else uint16 with predictor 2
}

// tiles is nil unless the dataset has one of the two layouts.
func (d *Dataset) tiles() *tileReader {
	if !d.examined {
		d.examined, d.reader = true, d.openTiles()
	}
	return d.reader
}

func (d *Dataset) openTiles() *tileReader {
	archived := strings.HasPrefix(d.name, "/vsi") && !strings.HasPrefix(d.name, "/vsisubfile/")
	if d.Driver() != "GTiff" || d.Bands() != 1 || archived {
		return nil
	}
	band, structure := C.GDALGetRasterBand(d.handle, 1), d.Metadata("IMAGE_STRUCTURE")
	stored, size := C.GDALGetRasterDataType(band), blockSize(band)
	r := &tileReader{size: size, floats: stored == C.GDT_Float32 && structure["PREDICTOR"] == "3"}
	counts := stored == C.GDT_UInt16 && structure["PREDICTOR"] == "2"
	switch pixels := size.X * size.Y; {
	case !r.floats && !counts, structure["COMPRESSION"] != "DEFLATE":
		return nil
	case metadata(C.GDALMajorObjectH(band), "IMAGE_STRUCTURE")["NBITS"] != "":
		return nil
	case size.X%16 != 0 || size.Y%16 != 0 || pixels < leastTilePixels || pixels > mostTilePixels:
		return nil
	}
	name, mode := C.CString(d.name), C.CString("rb")
	defer free(name)
	defer free(mode)
	if r.file = C.VSIFOpenL(name, mode); r.file == nil {
		return nil
	}
	var order [2]byte
	if C.readAt(r.file, 0, unsafe.Pointer(&order), 2) == 0 || string(order[:]) != "II" {
		r.close()
		return nil
	}
	return r
}

func (r *tileReader) close() {
	if r != nil {
		C.VSIFCloseL(r.file)
	}
}

// HasQuickTiles reports whether [Dataset.ReadBlock] is much faster than reading through GDAL's cache.
func (d *Dataset) HasQuickTiles() bool { return d.tiles() != nil }

var tileBuffers = sync.Pool{New: func() any { return new([]byte) }}

// read reports whether it filled dst.
func (r *tileReader) read(band C.GDALRasterBandH, at image.Point, dst []float32) bool {
	size, undo := 2*len(dst), undoDifferences
	if r.floats {
		size, undo = 4*len(dst), vec.FromPlanes
	}
	buffer := tileBuffers.Get().(*[]byte)
	defer tileBuffers.Put(buffer)
	if len(*buffer) < 3*size {
		*buffer = make([]byte, 3*size)
	}
	raw, packed := (*buffer)[:size], (*buffer)[size:]
	if C.inflateTile(band, r.file, C.int(at.X), C.int(at.Y), unsafe.Pointer(&packed[0]), unsafe.Pointer(&raw[0]), C.size_t(size)) == 0 {
		return false
	}
	rowBytes := size / r.size.Y
	for y := range r.size.Y {
		undo(dst[y*r.size.X:][:r.size.X], raw[y*rowBytes:][:rowBytes])
	}
	return true
}

// undoDifferences reads a row of 16-bit integers, each stored as its difference
// from the one before. Its length is a multiple of 4.
func undoDifferences(row []float32, raw []byte) {
	var sum uint64
	for ; len(row) >= 4 && len(raw) >= 8; row, raw = row[4:], raw[8:] {
		word := binary.LittleEndian.Uint64(raw)
		a := sum + word
		b := a + word>>16
		c := b + word>>32
		sum = c + word>>48
		row[0], row[1], row[2], row[3] = count(a), count(b), count(c), count(sum)
	}
}

// count converts the low 16 bits, by placing them in the mantissa of 2^23.
func count(bits uint64) float32 { return math.Float32frombits(uint32(uint16(bits))|0x4b000000) - 1<<23 }
