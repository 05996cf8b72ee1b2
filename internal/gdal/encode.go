package gdal

/*
#include <cpl_compressor.h>
#include <cpl_vsi.h>
#include <gdal.h>

// Returns the compressed size, or 0. The compressor is libdeflate where GDAL has it.
static size_t deflateFast(const void *in, size_t inSize, void *out, size_t outSize) {
	static const char *const options[] = {"LEVEL=1", NULL};
	const CPLCompressor *zlib = CPLGetCompressor("zlib");
	if (zlib == NULL || !zlib->pfnFunc(in, inSize, &out, &outSize, (CSLConstList)options, zlib->user_data)) return 0;
	return outSize;
}
*/
import "C"

import (
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"unsafe"
)

// Deflate compresses src in zlib format into dst, which must be somewhat longer
// than src, and returns the number of bytes used.
func Deflate(dst, src []byte) (n int, err error) {
	err = try(func() bool {
		n = int(C.deflateFast(unsafe.Pointer(&src[0]), C.size_t(len(src)), unsafe.Pointer(&dst[0]), C.size_t(len(dst))))
		return n > 0
	})
	return n, err
}

// Description is what a GeoTIFF says of itself, besides its pixels.
type Description struct {
	CRS          string
	GeoTransform [6]float64
	NoData       float64
	Name, Unit   string
	Metadata     map[string]string
	BandMetadata map[string]string
}

var memoryFiles atomic.Int64

// DescribedTIFF returns a little-endian GeoTIFF of one pixel that carries d in its tags.
// side is its .aux.xml, if the tags cannot hold the coordinate system.
func DescribedTIFF(d Description) (file, side []byte, err error) {
	memoryPath := fmt.Sprintf("/vsimem/etmap-%d.tif", memoryFiles.Add(1))
	texts, release := cStringList("GTiff", memoryPath, d.Name, d.Unit, memoryPath+".aux.xml")
	defer release()
	text := unsafe.Slice(texts, 5)
	driver, path, name, unit, sidePath := text[0], text[1], text[2], text[3], text[4]
	options, releaseOptions := cStringList("ENDIANNESS=LITTLE")
	defer releaseOptions()

	transform := d.GeoTransform // C may not be given memory that holds Go pointers
	write := func(srs C.OGRSpatialReferenceH) bool {
		dataset := C.GDALCreate(C.GDALGetDriverByName(driver), path, 1, 1, 1, C.GDT_Float32, options)
		if dataset == nil {
			return false
		}
		band := C.GDALGetRasterBand(dataset, 1)
		if srs != nil {
			C.GDALSetSpatialRef(dataset, srs)
		}
		C.GDALSetGeoTransform(dataset, (*C.double)(&transform[0]))
		C.GDALSetRasterNoDataValue(band, C.double(d.NoData))
		C.GDALSetRasterUnitType(band, unit)
		C.GDALSetDescription(C.GDALMajorObjectH(band), name)
		setMetadata(C.GDALMajorObjectH(dataset), d.Metadata)
		setMetadata(C.GDALMajorObjectH(band), d.BandMetadata)
		C.GDALClose(dataset)
		file, side = takeMemoryFile(path), takeMemoryFile(sidePath)
		return file != nil
	}
	if d.CRS == "" {
		err = try(func() bool { return write(nil) })
	} else {
		err = withCRS(d.CRS, write)
	}
	return file, side, err
}

func takeMemoryFile(path *C.char) []byte {
	var size C.vsi_l_offset
	bytes := C.VSIGetMemFileBuffer(path, &size, 1) // unlinks the file, and hands its memory over
	if bytes == nil {
		return nil
	}
	defer C.VSIFree(unsafe.Pointer(bytes))
	return C.GoBytes(unsafe.Pointer(bytes), C.int(size))
}

func setMetadata(object C.GDALMajorObjectH, items map[string]string) {
	for _, key := range slices.Sorted(maps.Keys(items)) {
		if value := items[key]; value != "" {
			k, v := C.CString(key), C.CString(value)
			C.GDALSetMetadataItem(object, k, v, nil)
			free(k)
			free(v)
		}
	}
}
