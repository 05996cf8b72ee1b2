package gdal

/*
#include <cpl_conv.h>
#include <ogr_srs_api.h>
*/
import "C"

import (
	"math"
	"strings"
	"unsafe"

	"github.com/etmap/etmap/internal/lang"
)

// CRS describes a coordinate system.
type CRS struct {
	Name       string
	Code       string // such as EPSG:32718, or ""
	Geographic bool
	Metres     float64 // in a unit of a projected system
}

// withCRS parses WKT, a PROJ string or an authority code for the time of use.
func withCRS(definition string, use func(C.OGRSpatialReferenceH) bool) error {
	if strings.HasPrefix(strings.ToLower(strings.TrimSpace(definition)), "http") {
		return lang.Errorf("coordinate system %q: give a code such as EPSG:32718", definition)
	}
	text := C.CString(definition)
	defer free(text)
	return try(func() bool {
		srs := C.OSRNewSpatialReference(nil)
		defer C.OSRRelease(srs)
		C.OSRSetAxisMappingStrategy(srs, C.OAMS_TRADITIONAL_GIS_ORDER)
		return C.OSRSetFromUserInput(srs, text) == C.OGRERR_NONE && use(srs)
	})
}

// DescribeCRS parses WKT, a PROJ string or an authority code.
func DescribeCRS(definition string) (CRS, error) {
	var crs CRS
	err := withCRS(definition, func(srs C.OGRSpatialReferenceH) bool {
		crs = CRS{
			Name:       C.GoString(C.OSRGetName(srs)),
			Geographic: C.OSRIsGeographic(srs) != 0,
			Metres:     float64(C.OSRGetLinearUnits(srs, nil)),
		}
		if code := C.GoString(C.OSRGetAuthorityCode(srs, nil)); code != "" {
			crs.Code = C.GoString(C.OSRGetAuthorityName(srs, nil)) + ":" + code
		}
		return true
	})
	return crs, err
}

func toWKT(srs C.OGRSpatialReferenceH) string {
	var text *C.char
	C.OSRExportToWkt(srs, &text)
	defer C.VSIFree(unsafe.Pointer(text))
	return C.GoString(text)
}

// Transform converts coordinates between two systems.
type Transform struct {
	handle C.OGRCoordinateTransformationH // nil between equal systems
}

// NewTransform prepares the conversion between two definitions as [DescribeCRS] takes them.
func NewTransform(from, to string) (*Transform, error) {
	t := &Transform{}
	var inner error
	err := withCRS(from, func(source C.OGRSpatialReferenceH) bool {
		inner = withCRS(to, func(target C.OGRSpatialReferenceH) bool {
			if C.OSRIsSame(source, target) != 0 {
				return true
			}
			t.handle = C.OCTNewCoordinateTransformation(source, target)
			return t.handle != nil
		})
		return true
	})
	if err == nil {
		err = inner
	}
	if err != nil {
		return nil, err
	}
	live.Add(1)
	return t, nil
}

// Identity reports whether the two systems are the same.
func (t *Transform) Identity() bool { return t.handle == nil }

// Apply converts points in place. One that has no image becomes NaN.
func (t *Transform) Apply(x, y []float64) {
	if t.Identity() || len(x) == 0 {
		return
	}
	converted := make([]C.int, len(x))
	C.OCTTransformEx(t.handle, C.int(len(x)), (*C.double)(&x[0]), (*C.double)(&y[:len(x)][0]), nil, &converted[0])
	for i, ok := range converted {
		if ok == 0 || math.IsInf(x[i]+y[i], 0) {
			x[i], y[i] = math.NaN(), math.NaN()
		}
	}
}

// Close releases the transform.
func (t *Transform) Close() {
	if t.handle != nil {
		C.OCTDestroyCoordinateTransformation(t.handle)
		t.handle = nil
	}
	live.Add(-1)
}
