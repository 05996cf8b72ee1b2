package gdal

/*
#include <gdal.h>
#include <ogr_api.h>
#include <cpl_error.h>
*/
import "C"

import "github.com/etmap/etmap/internal/lang"

// MaxVertices bounds what one vector file may hold.
const MaxVertices = 20_000_000

// ErrTooManyVertices is the error of a file past [MaxVertices].
var ErrTooManyVertices = lang.Errorf("passes the limit of %d vertices: simplify it", MaxVertices)

// Path is a sequence of vertices.
type Path struct{ X, Y []float64 }

// Feature is one record of a vector file. Lines are left out.
type Feature struct {
	CRS      string // WKT, or ""
	Fields   []string
	Values   []string
	Points   Path
	Polygons [][]Path // the rings of each
}

// ReadFeatures reads every layer of a vector file.
func ReadFeatures(name string) ([]Feature, error) {
	path := C.CString(name)
	defer free(path)
	var features []Feature
	vertices := 0
	err := try(func() bool {
		dataset := C.GDALOpenEx(path, C.GDAL_OF_VECTOR|C.GDAL_OF_VERBOSE_ERROR, nil, nil, nil)
		if dataset == nil {
			return false
		}
		defer C.GDALClose(dataset)
		for i := range C.GDALDatasetGetLayerCount(dataset) {
			layer := C.GDALDatasetGetLayer(dataset, i)
			template := describeLayer(layer)
			C.CPLErrorReset()
			for vertices <= MaxVertices {
				record := C.OGR_L_GetNextFeature(layer)
				if record == nil {
					break
				}
				feature := template
				for k := range template.Fields {
					feature.Values = append(feature.Values, C.GoString(C.OGR_F_GetFieldAsString(record, C.int(k))))
				}
				vertices += 1 + feature.add(C.OGR_F_GetGeometryRef(record))
				C.OGR_F_Destroy(record)
				features = append(features, feature)
			}
			if C.CPLGetLastErrorType() >= C.CE_Failure {
				return false
			}
		}
		return true
	})
	if vertices > MaxVertices {
		return nil, ErrTooManyVertices
	}
	return features, err
}

func describeLayer(layer C.OGRLayerH) Feature {
	var template Feature
	if srs := C.OGR_L_GetSpatialRef(layer); srs != nil {
		template.CRS = toWKT(srs)
	}
	definition := C.OGR_L_GetLayerDefn(layer)
	for k := range C.OGR_FD_GetFieldCount(definition) {
		template.Fields = append(template.Fields, C.GoString(C.OGR_Fld_GetNameRef(C.OGR_FD_GetFieldDefn(definition, k))))
	}
	return template
}

// add copies a geometry, which stays GDAL's, and returns its number of vertices.
func (f *Feature) add(geometry C.OGRGeometryH) (vertices int) {
	if geometry == nil || C.OGR_G_IsEmpty(geometry) != 0 {
		return 0
	}
	if C.OGR_G_HasCurveGeometry(geometry, 0) != 0 {
		if geometry = C.OGR_G_GetLinearGeometry(geometry, 0, nil); geometry == nil {
			return 0
		}
		defer C.OGR_G_DestroyGeometry(geometry)
	}
	switch C.OGR_GT_Flatten(C.OGR_G_GetGeometryType(geometry)) {
	case C.wkbPoint:
		return f.Points.add(geometry)
	case C.wkbPolygon:
		rings := make([]Path, C.OGR_G_GetGeometryCount(geometry))
		for i := range rings {
			vertices += rings[i].add(C.OGR_G_GetGeometryRef(geometry, C.int(i)))
		}
		f.Polygons = append(f.Polygons, rings)
	case C.wkbMultiPoint, C.wkbMultiPolygon, C.wkbGeometryCollection:
		for i := range C.OGR_G_GetGeometryCount(geometry) {
			vertices += f.add(C.OGR_G_GetGeometryRef(geometry, i))
		}
	}
	return vertices
}

func (p *Path) add(geometry C.OGRGeometryH) int {
	count := C.OGR_G_GetPointCount(geometry)
	for i := range count {
		p.X = append(p.X, float64(C.OGR_G_GetX(geometry, i)))
		p.Y = append(p.Y, float64(C.OGR_G_GetY(geometry, i)))
	}
	return int(count)
}
