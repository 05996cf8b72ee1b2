version 1

# What takes a Level-1 scene through the atmosphere, in every model but SEBAL.

# Air pressure [kPa] (Allen et al. 1998)
pressure = 101.3 * ((293 - 0.0065 * z) / 293)^5.26

# Precipitable water [mm] (Garrison and Adler 1990)
water = 0.14 * ea * pressure + 2.1

# Thermal radiance that leaves the surface [W/m²/sr/µm] (Allen et al. 2007)
radiance_surface = (radiance - 0.91) / 0.866 - (1 - emissivity_nb) * 1.32

# Surface temperature [K] (Allen et al. 2007)
ts = k2 / log(emissivity_nb * k1 / radiance_surface + 1)
