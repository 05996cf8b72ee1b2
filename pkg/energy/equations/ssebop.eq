version 1
title SSEBop
needs cells, weather

# SSEBop (Senay et al. 2013, 2023). ts_cell and ndvi_cell are the smoothed means
# of cell_ts and cell_ndvi over the land of cells 5 km wide. A cell with over a tenth
# of cell_water takes the means of 100 km, and one of mostly water its own temperature.

# What a pixel adds to its cell's temperature [K]
cell_ts = ts_dem

# What a pixel adds to its cell's NDVI [-]
cell_ndvi = where(cloud or shadow or snow or unlit or ndvi < 0, nan, ndvi)

# Clear water, which its cell counts apart [-]
cell_water = open_water and not (cloud or shadow or snow or unlit)

# Air pressure [kPa] (Allen et al. 1998)
pressure = 101.3 * ((293 - 0.0065 * z) / 293)^5.26

# The day's mean air density [kg/m³] (Allen et al. 1998)
rho24 = 3.486 * pressure / (1.01 * (t_mean - lapse * (z - z_station) + 273))

# The day's mean clear-sky shortwave radiation on level ground [W/m²]
rso24 = tau_clear * ra24

# Difference between dry and wet surfaces on level ground [K] (Senay et al. 2013)
dt_dry = max(110 * (0.77 * rso24 - rnl_clear) / (rho24 * 1013), 1)

# Temperature of a wet surface, at the station's elevation [K] (Senay et al. 2023)
tc = ts_cell - 1.25 * dt_dry * max(0.9 - ndvi_cell, 0)

# Fraction of the alfalfa reference before its limits [-]
etf_raw = 1 - (ts_dem - tc) / (dt_dry * light)

# Fraction of the alfalfa reference [-]
etf = clamp(etf_raw, 0, 1)

# Daily actual evapotranspiration [mm/day]
et24 = min(etf * etr24 * light24, et24_limit)

# Which limit held the result, as its flag; 0 if none did [-]
held = where(etf * etr24 * light24 > et24_limit, 13, where(etf_raw < 0, 10, where(etf_raw > 1, 11, 0)))
