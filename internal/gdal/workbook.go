package gdal

/*
#include <gdal.h>
#include <ogr_api.h>
#include <cpl_conv.h>
#include <cpl_error.h>
*/
import "C"

// ReadWorkbook calls visit with each row of each sheet of an .xls or .ods file,
// as text, until it returns false. The file's name must have that extension.
func ReadWorkbook(name string, visit func(sheet string, cells []string) bool) error {
	path := C.CString(name)
	defer free(path)
	drivers, release := cStringList("XLS", "ODS")
	defer release()
	return try(func() bool {
		defer configureThread("OGR_XLS_HEADERS", "DISABLE")()
		defer configureThread("OGR_ODS_HEADERS", "DISABLE")()
		defer configureThread("OGR_XLS_FIELD_TYPES", "STRING")()
		defer configureThread("OGR_ODS_FIELD_TYPES", "STRING")()
		dataset := C.GDALOpenEx(path, C.GDAL_OF_VECTOR|C.GDAL_OF_VERBOSE_ERROR, drivers, nil, nil)
		if dataset == nil {
			return false
		}
		defer C.GDALClose(dataset)
		for i := range C.GDALDatasetGetLayerCount(dataset) {
			if !visitRows(C.GDALDatasetGetLayer(dataset, i), visit) {
				break
			}
		}
		return C.CPLGetLastErrorType() < C.CE_Failure
	})
}

func visitRows(layer C.OGRLayerH, visit func(sheet string, cells []string) bool) bool {
	sheet := C.GoString(C.OGR_L_GetName(layer))
	for {
		record := C.OGR_L_GetNextFeature(layer)
		if record == nil {
			return true
		}
		cells := make([]string, C.OGR_F_GetFieldCount(record))
		for k := range cells {
			cells[k] = C.GoString(C.OGR_F_GetFieldAsString(record, C.int(k)))
		}
		C.OGR_F_Destroy(record)
		if !visit(sheet, cells) {
			return false
		}
	}
}

// configureThread sets an option inside [try], and returns the function that unsets it.
func configureThread(name, value string) (unset func()) {
	key, text := C.CString(name), C.CString(value)
	defer free(text)
	C.CPLSetThreadLocalConfigOption(key, text)
	return func() {
		C.CPLSetThreadLocalConfigOption(key, nil)
		free(key)
	}
}
