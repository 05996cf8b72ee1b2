version 1

# The surface and its radiation, which every model shares.

# Open water: by the quality band, or dark in red and near infrared [-]
open_water = qa_water or nir * coalesce(relight, 1) < where(nir < red, 0.1, 0.04)

# Highest vegetation index: over water, a ratio of dark bands is noise [-]
index_limit = where(open_water, -0.01, 1.5)

# Normalised difference vegetation index [-]
ndvi = min((nir - red) / (nir + red), index_limit)

# Soil-adjusted vegetation index [-] (Huete 1988)
savi = min(1.5 * (nir - red) / (0.5 / relight + nir + red), index_limit)

# Leaf area index [m²/m²] (Allen et al. 2002)
lai = clamp(-log((0.69 - min(savi, 0.689)) / 0.59) / 0.91, 0, 6)

# Emissivity over the thermal spectrum [-] (Allen et al. 2002)
emissivity = where(ndvi < 0, 0.985, min(0.95 + 0.01 * lai, 0.98))

# Clear-sky transmissivity by elevation [-] (Allen et al. 1998)
tau_clear = 0.75 + 2e-5 * z

# Clear-sky transmissivity at the overpass [-]
tau = tau_clear

# Surface temperature brought to the station's elevation [K]
ts_dem = ts + lapse * (z - z_station)

# Latent heat of vaporisation [J/kg]
lambda = (2.501 - 0.00236 * (ts - 273.15)) * 1e6

# Incoming shortwave radiation [W/m²]
rs_in = 1367 * cos_zenith * dr * tau * light

# Air temperature, taken as the cold anchor's at this elevation [K]
t_air = ts_cold - lapse * (z - z_station)

# Incoming longwave radiation [W/m²] (Bastiaanssen 1995)
rl_in = 0.85 * (-log(tau))^0.09 * 5.67e-8 * t_air^4

# Outgoing longwave radiation [W/m²]
rl_out = emissivity * 5.67e-8 * ts^4

# Net radiation [W/m²]
rn = (1 - albedo) * rs_in + emissivity * rl_in - rl_out

# Solar declination [rad] (Allen et al. 1998)
declination = 0.409 * sin(2 * pi * doy / 365 - 1.39)

# Hour angle of sunset [rad]
sunset = acos(clamp(-tan(radians(lat)) * tan(declination), -1, 1))

# The day's mean radiation above the atmosphere [W/m²] (Allen et al. 1998)
ra24 = 0.0820e6 / 60 / pi * (1 + 0.033 * cos(2 * pi * doy / 365)) * (
  sunset * sin(radians(lat)) * sin(declination) + cos(radians(lat)) * cos(declination) * sin(sunset))

# The day's mean shortwave radiation on level ground [W/m²]
rs24_level = tau_clear * ra24

# The day's mean shortwave radiation [W/m²]
rs24 = rs24_level * light24

# The day's mean net radiation [W/m²] (de Bruin 1987)
rn24 = (1 - albedo) * rs24 - 110 * rs24_level / ra24

# The ET that all the day's shortwave radiation could supply [mm/day]
et24_limit = 86400 * rs24 / lambda

# Why the pixel is left empty, as its flag; 0 if it is not [-]
mask = where(fill, 1, where(cloud, 2, where(shadow, 3, where(snow, 4, where(no_temperature, 14,
  where(isnan(z), where(ndvi < 0, 8, 5), where(unlit, 6, 0)))))))

# Quality flag [-]
flags = where(mask, mask, where(isnan(et24), 7, where(open_water, 16, where(saturated, 15, held))))
