version 1

# From Level-1 radiance and top-of-atmosphere reflectance to the surface.

# Surface albedo [-] (Allen et al. 2002)
albedo = (broadband - 0.03) * relight / tau^2

# Emissivity in the thermal band [-] (Allen et al. 2002)
emissivity_nb = where(ndvi < 0, 0.99, where(lai < 3, 0.97 + 0.0033 * lai, 0.98))

# Surface temperature [K] (Allen et al. 2002)
ts = k2 / log(emissivity_nb * k1 / radiance + 1)
