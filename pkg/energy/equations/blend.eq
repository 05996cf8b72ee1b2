version 1
title Blend of PT-JPL, crop coefficient and SSEBop from the air
members ptjpl, kc, ssebop-air
error 0.87

# A weighted mean of three models, corrected by the pixel's spectrum. The fitted numbers
# give the least absolute error at flux towers, and "make towers" fits them again.

# Weight of PT-JPL [-] (fitted)
weight_ptjpl = 0.635

# Weight of SSEBop from the air [-] (fitted)
weight_thermal = 0.364

# Constant of the correction [-] (fitted)
by_one = 0.356

# Coefficient of NDMI [-] (fitted)
by_ndmi = 0.964

# Coefficient of NDVI [-] (fitted)
by_ndvi = -2.905

# Coefficient of SAVI [-] (fitted)
by_savi = 6.554

# Coefficient of near infrared [-] (fitted)
by_nir = -8.334

# Coefficient of albedo [-] (fitted)
by_albedo = 8.306

# Normalised difference moisture index [-]
ndmi = clamp((nir - swir1) / max(nir + swir1, 0.001), -1, 1)

# Weight of the correction, which fades on ground brighter or barer than the towers' [-]
trust = clamp((0.4 - albedo) / 0.1, 0, 1) * clamp(ndvi / 0.05, 0, 1)

# Correction, as a fraction of the reference: up for moist bright leaves, down for dark forest [-]
correction = trust * clamp(by_one + by_ndmi * ndmi + by_ndvi * ndvi + by_savi * savi
  + by_nir * nir * relight + by_albedo * albedo, -0.5, 0.5)

# ET of land, before its limits [mm/day]
et_blend = (weight_ptjpl * et24_ptjpl + weight_thermal * et24_ssebop_air
  + (1 - weight_ptjpl - weight_thermal) * et24_kc + correction * eto_pixel)

# Highest ET allowed [mm/day]
et_most = min(1.5 * eto_pixel, et24_limit)

# Daily actual evapotranspiration [mm/day]
et24 = where(open_water, et24_kc, clamp(et_blend, 0, et_most))

# Highest less lowest of the three models [mm/day]
et24_spread = max(et24_ptjpl, et24_kc, et24_ssebop_air) - min(et24_ptjpl, et24_kc, et24_ssebop_air)

# Beyond what the towers saw [-]
unfitted = (albedo < 0.04 or albedo > 0.35 or ndvi < 0.05 or z > 3600 or ta < -5 or ta > 42
  or ts - t_air < -10 or ts - t_air > 32)

# Which limit held the result, as its flag; 0 if none did [-]
held = where(unfitted, 17, where(et_blend > et24_limit, 13, where(et_blend > et_most, 11, where(et_blend < 0, 10, 0))))
