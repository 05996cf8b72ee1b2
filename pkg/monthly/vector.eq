# The commonest methods of package refet, for the vector engine. A property test holds them to it.
# An input that was not given is nodata, so coalesce takes FAO-56's next best source.
t = (tmin + tmax) / 2
at_min = 0.6108 * exp(17.27 * tmin / (tmin + 237.3))
at_max = 0.6108 * exp(17.27 * tmax / (tmax + 237.3))
at_mean = 0.6108 * exp(17.27 * t / (t + 237.3))
at_dew = 0.6108 * exp(17.27 * tdew / (tdew + 237.3))
saturation = (at_min + at_max) / 2
vapour = coalesce(where(vapour_at_mean, at_mean * rh / 100, nodata), coalesce(ea, coalesce(at_dew, coalesce(saturation * rh / 100, at_min))))
delta = 4098 * at_mean / (t + 237.3)^2
gamma = 0.000665 * 101.3 * ((293 - 0.0065 * z) / 293)^5.26

# The sun, in radians and MJ/m²
sines = sin(radians(lat)) * sin_declination
cosines = cos(radians(lat)) * sqrt(1 - sin_declination^2)
cos_sunset = clamp(-sines / cosines, -1, 1)
sunset = acos(cos_sunset)
ra = 24 * 60 / pi * 0.0820 * dr * (sunset * sines + cosines * sqrt(1 - cos_sunset^2))
clear_sky = (0.75 + 2e-5 * z) * ra
solar = coalesce(rs, coalesce((0.25 + 0.5 * sunshine / max(24 / pi * sunset, 1e-9)) * ra, min(krs * sqrt(tmax - tmin) * ra, clear_sky)))

cloudiness = 1.35 * clamp(solar / max(clear_sky, 1e-9), 0.3, 1) - 0.35
longwave = sigma * (((tmin + 273.16)^2)^2 + ((tmax + 273.16)^2)^2) / 2 * (0.34 - 0.14 * sqrt(vapour)) * cloudiness
soil_heat = coalesce(0.07 * (after - before), coalesce(0.14 * (t - before), coalesce(0.14 * (after - t), 0)))
u = coalesce(wind * wind_to_2m, 2)
standardized = (0.408 * delta * (0.77 * solar - longwave - soil_heat) + gamma * cn / (t + 273) * u * max(saturation - vapour, 0)) / (delta + gamma * (1 + cd * u))
hargreaves = 0.0023 * (t + 17.8) * sqrt(tmax - tmin) * ra * 0.408
