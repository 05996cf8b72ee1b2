version 1

# A temperature a little under the product's own [K] (an example)
ts = ts - offset

# An offset [K]
offset = where(ndvi > 0.5 and not isnan(red),
  0.1^2, 0)
