package raster

import (
	"fmt"
	"math"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func box(left, bottom, right, top float64) string {
	return fmt.Sprintf("[[%f,%f],[%f,%f],[%f,%f],[%f,%f],[%[1]f,%[2]f]]", left, bottom, right, bottom, right, top, left, top)
}

func zonesOf(t *testing.T, crs string, polygons ...string) []Zone {
	text := ""
	for i, rings := range polygons {
		text += fmt.Sprintf(`,{"type":"Feature","properties":{"area":1,"Nombre":"z%d"},"geometry":{"type":"Polygon","coordinates":[%s]}}`, i, rings)
	}
	zones, err := ReadZones(testenv.File(t, "z.geojson", `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"`+crs+`"}},"features":[`+text[1:]+`]}`), "")
	testenv.Must(t, err)
	return zones
}

func TestZonalByHand(t *testing.T) {
	g := Grid{utm.CRS, 500000, 8500090, 30, 30, 4, 3}
	l := InMemory(g, []float32{1, 2, 3, 50, 4, 99, 6, 50, 7, 8, noData, 50})
	zones := zonesOf(t, g.CRS,
		box(500000, 8500000, 500090, 8500090)+","+box(500030, 8500030, 500060, 8500060),
		box(500090, 8500000, 500150, 8500090), box(0, 0, 1, 1), box(500020, 8500060, 500050, 8500075))
	got, err := Zonal(t.Context(), Work{}, []*Layer{l}, zones, func(v float64) int { return int(v / 5) })
	testenv.Must(t, err)
	ring, half, outside := got[0][0], got[0][1], got[0][2]
	if zones[1].Name != "z1" || ring.Count != 7 || ring.Min != 1 || ring.Max != 8 || ring.Area != 6300 || ring.Coverage != 0.875 || ring.ClassAreas[0] != 3600 {
		t.Errorf("%+v", ring)
	}
	testenv.Near(t, "mean", ring.Mean, 31.0/7, 1e-12)
	testenv.Near(t, "deviation", ring.Std, math.Sqrt(179.0/7-31.0*31/49), 1e-12)
	testenv.Near(t, "a third on 1 and two thirds on 2", got[0][3].Mean, 5.0/3, 1e-6)
	testenv.Near(t, "its area", got[0][3].Area, 450, 1e-3)
	if half.Count != 3 || half.Coverage != 0.5 || outside.Count != 0 || !math.IsNaN(outside.Mean) {
		t.Errorf("%+v, %+v", half, outside)
	}
}

func TestCoarsePixelsAreSharedByArea(t *testing.T) {
	l := InMemory(Grid{LonLat, -75, 0.5, 1, 1, 2, 1}, []float32{10, 50})
	got, err := Zonal(t.Context(), Work{}, []*Layer{l}, zonesOf(t, LonLat, box(-74.75, -0.5, -73.75, 0.5)), nil)
	testenv.Must(t, err)
	testenv.Near(t, "mean", got[0][0].Mean, 20, 1e-4)
	testenv.Near(t, "km² of a degree at the equator", got[0][0].Area/1e6, 111.320*110.574, 1)
}

func TestExtractFromEveryKindOfCoordinate(t *testing.T) {
	// 75° W is the central meridian of zone 18, and 13.5° S is 1492.4 km south.
	g := Grid{"EPSG:32618", 498500, -1490900, 1000, 1000, 3, 3}
	l := InMemory(g, []float32{1, 2, 3, 4, 20, 6, 7, 8, noData})
	for name, content := range map[string]string{
		"degrees.csv": "station,lat,lon\nA,-13.5,-75\n",
		"dms.csv":     "Red de estaciones\n\nEstación;Latitud;Longitud\nA;13°30'00\"S;75°00'00\"O\n",
		"header.csv":  "Nombre;Latitud (S);Longitud (W)\nA;13,5;75\n",
		"own.csv":     "id,x,y\nA,500000,-1492400\n",
		"south.txt":   "punto\teste\tnorte\nA\t500000\t8507600\n",
		"a.geojson":   `{"type":"Feature","properties":{"name":"A"},"geometry":{"type":"Point","coordinates":[-75,-13.5]}}`,
	} {
		places, err := ReadPlaces(testenv.File(t, name, content), PlaceOptions{})
		testenv.Must(t, err)
		for side, want := range map[int]Sample{1: {20, 1, true}, 3: {51.0 / 8, 8, true}} {
			got, err := Extract(t.Context(), Work{}, []*Layer{l}, places, side)
			if err != nil || places[0].Name != "A" || got[0][0] != want {
				t.Errorf("%s: %v at %v, %v", name, got, places, err)
			}
		}
	}
	for content, want := range map[string]string{
		"a,b\n1,2\n": "no coordinate columns", "id,lon,lat\nA,13S,75W\n": "row 2: 13S is under lon", "id,lon,lat\nA,5,8500000\n": "not a latitude",
	} {
		_, err := ReadPlaces(testenv.File(t, "bad.csv", content), PlaceOptions{})
		testenv.Fails(t, err, want)
	}
}
