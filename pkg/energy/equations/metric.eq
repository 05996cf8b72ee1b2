version 1
title METRIC
builds on sebal
needs weather
reflectance surface
error 1.37

# METRIC (Allen et al. 2007), where it differs from sebal.eq.

# Soil-adjusted vegetation index with L = 0.1 [-] (Allen et al. 2007)
savi_01 = min(1.1 * (nir - red) / (0.1 / relight + nir + red), index_limit)

# Leaf area index [m²/m²] (Allen et al. 2007)
lai = clamp(11 * savi_01^3, 0, 6)

# Air pressure [kPa] (Allen et al. 1998)
pressure = 101.3 * ((293 - 0.0065 * z) / 293)^5.26

# Precipitable water [mm] (Garrison and Adler 1990)
water = 0.14 * ea * pressure + 2.1

# Clear-sky transmissivity at the overpass [-] (Allen et al. 2007)
tau = 0.35 + 0.627 * exp(-0.00146 * pressure / cos_zenith - 0.075 * (water / cos_zenith)^0.4)

# Soil heat flux [W/m²] (Tasumi 2003)
g = where(water_or_snow, 0.5 * rn,
  where(lai >= 0.5, rn * (0.05 + 0.18 * exp(-0.521 * lai)), 1.80 * (ts - 273.15) + 0.084 * rn))

# Roughness length for momentum [m] (Tasumi 2003)
zom = max(0.018 * lai, 0.005) * rough_slope

# Share of the alfalfa reference that the cold anchor evaporates [-]
etrf_cold = 1.05

# Share of the alfalfa reference that the hot anchor evaporates [-]
etrf_hot = 0.1

# Sensible heat assumed at the cold anchor [W/m²]
h_cold = rn - g - etrf_cold * etr_hour * lambda / 3600

# Sensible heat assumed at the hot anchor [W/m²]
h_hot = rn - g - etrf_hot * etr_hour * lambda / 3600

# Fraction of the alfalfa reference before its limits [-]
etrf_raw = et_inst / etr_hour

# Fraction of the alfalfa reference [-]
etrf = clamp(etrf_raw, 0, 1.3 * light)

# Correction for the slope's light over the day [-] (Allen et al. 2007)
crad = light24 / light

# Daily actual evapotranspiration [mm/day]
et24 = min(etrf * etr24 * crad, et24_limit)

# Which limit held the result, as its flag; 0 if none did [-]
held = where(etrf * etr24 * crad > et24_limit, 13, where(etrf_raw < 0, 10, where(etrf_raw > 1.3 * light, 11, 0)))
