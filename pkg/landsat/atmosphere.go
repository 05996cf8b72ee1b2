package landsat

import (
	"fmt"
	"strings"

	"github.com/etmap/etmap/pkg/algebra"
)

// A transmittance holds the constants C1 to C5 of a band's path through the air.
type transmittance [5]float64

// These are from blue to the second shortwave infrared: Tasumi et al. (2008) for TM and ETM+, and pymetric's for OLI.
var (
	tmTransmittance = [6]transmittance{
		{0.987, -710e-6, 36e-6, 0.088, 0.0789}, {2.319, -164e-6, 105e-6, 0.0437, -1.2697}, {0.951, -329e-6, 280e-6, 0.0875, 0.1014},
		{0.375, -479e-6, 5018e-6, 0.1355, 0.6621}, {0.234, -1012e-6, 4336e-6, 0.056, 0.7757}, {0.365, -966e-6, 4296e-6, 0.0155, 0.639},
	}
	oliTransmittance = [6]transmittance{
		{0.987, -727e-6, 37e-6, 0.0869, 0.0788}, {2.148, -199e-6, 58e-6, 0.0464, -1.0962}, {0.942, -261e-6, 406e-6, 0.0928, 0.1125},
		{0.248, -410e-6, 563e-6, 0.2256, 0.7991}, {0.260, -1084e-6, 675e-6, 0.0632, 0.7549}, {0.315, -975e-6, 4012e-6, 0.0116, 0.6906},
	}
	pathReflectance = [6]float64{0.640, 0.310, 0.286, 0.189, 0.274, -0.186}
)

// AtSurface takes a Level-1 scene's [Scene.Equations] down to the surface, given
// pressure in kPa and precipitable water in mm. The old reflectances end in _toa.
func (s *Scene) AtSurface(top *algebra.Model) *algebra.Model {
	constants := tmTransmittance
	if s.Satellite >= 8 {
		constants = oliTransmittance
	}
	var w equationWriter
	var terms []string
	renamed := map[string]string{"broadband": "broadband_toa"}
	for i, role := range reflectiveRoles {
		c := constants[i]
		depth := fmt.Sprintf("%g * pressure - %g * water - %g", c[1], c[2], c[3])
		w.add("Transmittance from the sun [-] (Tasumi et al. 2008)", "tau_in_%s = %g * exp((%s) / cos_zenith) + %g", role, c[0], depth, c[4])
		w.add("Transmittance to the satellite [-] (Tasumi et al. 2008)", "tau_out_%s = %g * exp(%s) + %g", role, c[0], depth, c[4])
		w.add(roleMeanings[i]+" reflectance at the surface [-] (Tasumi et al. 2008)",
			"%s = (%[1]s_toa + %[2]g * (1 - tau_in_%[1]s)) / (tau_in_%[1]s * tau_out_%[1]s)", role, -pathReflectance[i])
		renamed[role], terms = role+"_toa", append(terms, fmt.Sprintf("%g * %s", surfaceAlbedoWeights[i], role))
	}
	w.add("Reflectance weighted over the solar spectrum [-]", "broadband = %s", strings.Join(terms, " + "))
	surface, err := algebra.Parse("landsat.eq", w.String())
	if err != nil {
		panic(err) // the text has no part that comes from a file
	}
	return top.Renamed(renamed).With(surface)
}
