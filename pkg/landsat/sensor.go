package landsat

// A band's role names it in equations, whatever its number on the sensor.
var reflectiveRoles = [6]string{"blue", "green", "red", "nir", "swir1", "swir2"}

const (
	thermalRole    = "thermal"
	thermal2Role   = "thermal2"
	qualityRole    = "qa"
	saturationRole = "radsat"
)

type sensor struct {
	name       string
	reflective [6]string // band numbers, as in the MTL's keys
	thermal    string
	thermal2   string
	// For products whose MTL lacks them (Chander, Markham and Helder 2009).
	esun   [6]float64 // W/m²/µm
	k1, k2 float64
}

var (
	tmBands  = [6]string{"1", "2", "3", "4", "5", "7"}
	oliBands = [6]string{"2", "3", "4", "5", "6", "7"}
)

// sensors is keyed by the satellite's number.
var sensors = map[int]sensor{
	4: {"TM", tmBands, "6", "", [6]float64{1983, 1795, 1539, 1028, 219.8, 83.49}, 671.62, 1284.30},
	5: {"TM", tmBands, "6", "", [6]float64{1983, 1796, 1536, 1031, 220.0, 83.44}, 607.76, 1260.56},
	7: {"ETM+", tmBands, "6_VCID_1", "", [6]float64{1997, 1812, 1533, 1039, 230.8, 84.90}, 666.09, 1282.71},
	8: {"OLI/TIRS", oliBands, "10", "11", [6]float64{}, 774.8853, 1321.0789},
	9: {"OLI/TIRS", oliBands, "10", "11", [6]float64{}, 799.0284, 1329.2405},
}
