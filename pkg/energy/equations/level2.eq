version 1

# Level-2 products are already at the surface, but their reflectance can be negative.

# Surface albedo [-] (Tasumi et al. 2008)
albedo = broadband * relight

# Normalised difference vegetation index [-]
ndvi = clamp((nir - red) / max(nir + red, 0.001), -1, min(index_limit, 1))
