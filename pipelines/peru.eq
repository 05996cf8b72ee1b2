version 1

# Surface temperature as it is often computed in Peru, for Level-1 scenes of
# Landsat 8 and 9 with band 11:
#   etmap scene SCENE --equations peru.eq ...

# Mean brightness temperature of bands 10 and 11 [K]
tb_mean = (tb + tb2) / 2

# Proportion of vegetation [-]
pv = ((ndvi - 0.2) / 0.3)^2

# Emissivity in the thermal bands, by NDVI thresholds [-]
emissivity_nb = where(ndvi < 0.2, 0.979 - 0.035 * red, where(ndvi <= 0.5, 0.986 + 0.004 * pv, 0.99))

# Surface temperature [K]
ts = tb_mean / (1 + 11.5 * tb_mean * log(emissivity_nb) / 14380)
