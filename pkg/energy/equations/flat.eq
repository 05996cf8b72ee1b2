version 1

# Level ground, in place of mountain.eq.

# Light at the overpass, over that on level ground [-]
light = 1

# The day's light, over that on level ground [-]
light24 = 1

# Factor that brings reflectance to level ground's light [-]
relight = 1

# Too shaded to retrieve [-]
unlit = 0

# Factor on roughness for the slope [-]
rough_slope = 1

# Factor on wind for the elevation [-]
wind_gain = 1
