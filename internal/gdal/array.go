package gdal

/*
#include <gdal.h>
*/
import "C"

import (
	"errors"
	"strings"
	"unsafe"
)

// maxArrayValues bounds what [ReadArray] loads, which is meant for coordinates.
const maxArrayValues = 4_000_000

// withArray opens a variable of a NetCDF file, by its name or its path, for the time of use.
func withArray(file, variable string, use func(array C.GDALMDArrayH, dimensions []C.GDALDimensionH) bool) error {
	texts, release := cStringList(file, "/"+strings.TrimPrefix(variable, "/"))
	defer release()
	drivers, releaseDrivers := cStringList("netCDF")
	defer releaseDrivers()
	hdf.Lock()
	defer hdf.Unlock()
	return try(func() bool {
		silenceHDF5()
		names := unsafe.Slice(texts, 2)
		dataset := C.GDALOpenEx(names[0], C.GDAL_OF_MULTIDIM_RASTER, drivers, nil, nil)
		if dataset == nil {
			return false
		}
		defer C.GDALClose(dataset)
		root := C.GDALDatasetGetRootGroup(dataset)
		defer C.GDALGroupRelease(root)
		array := C.GDALGroupOpenMDArrayFromFullname(root, names[1], nil)
		if array == nil {
			return false
		}
		defer C.GDALMDArrayRelease(array)
		var count C.size_t
		dimensions := C.GDALMDArrayGetDimensions(array, &count)
		defer C.GDALReleaseDimensions(dimensions, count)
		return use(array, unsafe.Slice(dimensions, count))
	})
}

// Dimensions names a NetCDF variable's dimensions, the slowest first.
func Dimensions(file, variable string) (names []string, err error) {
	err = withArray(file, variable, func(_ C.GDALMDArrayH, dimensions []C.GDALDimensionH) bool {
		for _, d := range dimensions {
			names = append(names, C.GoString(C.GDALDimensionGetFullName(d)))
		}
		return true
	})
	return names, err
}

// ReadArray reads the whole of a small NetCDF variable, as stored.
func ReadArray(file, variable string) (values []float64, err error) {
	err = withArray(file, variable, func(array C.GDALMDArrayH, dimensions []C.GDALDimensionH) bool {
		total := C.GDALMDArrayGetTotalElementsCount(array)
		if total == 0 || total > maxArrayValues {
			return true
		}
		starts, counts := make([]C.GUInt64, len(dimensions)+1), make([]C.size_t, len(dimensions)+1)
		for i, d := range dimensions {
			counts[i] = C.size_t(C.GDALDimensionGetSize(d))
		}
		doubles := C.GDALExtendedDataTypeCreate(C.GDT_Float64)
		defer C.GDALExtendedDataTypeRelease(doubles)
		values = make([]float64, total)
		return C.GDALMDArrayRead(array, &starts[0], &counts[0], nil, nil, doubles, unsafe.Pointer(&values[0]), nil, 0) != 0
	})
	if err == nil && values == nil {
		err = errors.New("it is empty or too long")
	}
	return values, err
}
