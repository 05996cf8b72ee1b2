version 1

# Slopes, shade and height. Inputs from the DEM: dz_east and dz_north (rise over
# run), horizon (degrees, towards the sun), sky_view and beam24.

# Slope [°]
slope = degrees(atan(sqrt(dz_east^2 + dz_north^2)))

# Cosine of the sun's angle to the slope's normal [-]
cos_incidence = (cos_zenith - sqrt(1 - cos_zenith^2)
  * (dz_east * sin(radians(sun_azimuth)) + dz_north * cos(radians(sun_azimuth)))) / sqrt(1 + dz_east^2 + dz_north^2)

# The sun is above the horizon [-]
sunlit = horizon < degrees(asin(cos_zenith))

# The beam's share of the light at the overpass [-] (ASCE-EWRI 2005)
beam_share = (1 - 0.35 / tau_clear) / 0.64

# The beam's share of the day's light [-] (ASCE-EWRI 2005)
beam_share24 = max(1 - 0.35 * ra24 / rs24_level, 0) / 0.64

# Light at the overpass, over that on level ground [-]
light = (1 + beam_share * (sunlit * max(cos_incidence, 0) / cos_zenith - 1)
  + (1 - beam_share - ground_albedo) * (sky_view - 1))

# The day's light, over that on level ground [-]
light24 = 1 + beam_share24 * (beam24 - 1) + (1 - beam_share24 - ground_albedo) * (sky_view - 1)

# Albedo of the surrounding ground [-]
ground_albedo = 0.2

# Factor that brings reflectance to level ground's light [-]
relight = clamp(1 / light, 0.5, 2.5)

# Too shaded to retrieve [-]
unlit = light < 0.4

# Factor on roughness for the slope [-] (Allen et al. 2007)
rough_slope = 1 + max(slope - 5, 0) / 20

# Factor on wind for the elevation [-] (Allen et al. 2007)
wind_gain = 1 + 0.1 * (z - z_station) / 1000
