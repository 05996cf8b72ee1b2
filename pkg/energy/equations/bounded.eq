version 1
builds on air
needs weather

# What the models without anchors share. Each defines et_land.

# Daily actual evapotranspiration; open water's is 1.05 of the reference [mm/day] (Allen et al. 1998)
et24 = clamp(where(open_water, 1.05 * eto_pixel, et_land), 0, et24_limit)

# Which limit held the result, as its flag; 0 if none did [-]
held = where(et_land > et24_limit, 13, where(rn24 <= 0 and et_land <= 0, 12, where(et_land <= 0, 10, 0)))
