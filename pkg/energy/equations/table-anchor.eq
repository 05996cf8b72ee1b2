version 1

# An anchor, from a row's anchor_ts_sea and anchor_ndvi. It is taken to lie at the
# pixel's height, and to be as bright as usual fields are.

# Surface temperature [K]
ts = anchor_ts_sea - 0.0065 * z

red = 0.22 * (1 - anchor_ndvi)
nir = 0.22 * (1 + anchor_ndvi)
albedo = 0.19
qa_water = 0
