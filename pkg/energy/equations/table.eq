version 1

# A row of a table, in place of a scene's bands and metadata.

# Inverse square of the distance to the sun [1/AU²]
dr = 1 + 0.033 * cos(2 * pi * doy / 365)

# Reflectance weighted over the solar spectrum [-] (Tasumi et al. 2008)
broadband = 0.254 * blue + 0.149 * green + 0.147 * red + 0.311 * nir + 0.103 * swir1 + 0.036 * swir2

# The day's mean shortwave radiation on level ground [W/m²]
rs24_level = rs24_station

# The weather is the pixel's own, with the wind at 2 m over grass.
z_station = z
lapse = 0.0065
wind_height = 2
vegetation_height = 0.12

# qa is Collection 2's QA_PIXEL, or 0.
fill = bits(qa, 0, 1)
cloud = bits(qa, 1, 3) > 0
shadow = bits(qa, 4, 1)
snow = bits(qa, 5, 1)
qa_water = bits(qa, 7, 1)
no_temperature = 0
saturated = 0
