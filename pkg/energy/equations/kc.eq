version 1
title Crop coefficient from NDVI
builds on bounded
error 1.06

# It sees green cover, and neither water stress nor wet soil.

# Crop coefficient [-]
kc = clamp(1.25 * ndvi, 0.05, 1.15)

# ET of land, before its limits [mm/day]
et_land = kc * eto_pixel
