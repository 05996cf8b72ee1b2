# A monthly basin study: reference ET from MODIS temperature, calibrated and
# validated on stations, then crop ET, the water balance and aridity.
version: 1
title: Monthly water balance of a basin
output: results-basin
simulated: true

basin: inputs/basin.geojson
zones: inputs/sectors.geojson
dem: inputs/dem.tif
stations: inputs/stations.csv

defaults:
  res: 90 # m

products:
  eto:
    title: Reference ET
    run: grid
    method: satellite-hargreaves
    lst: inputs/lst # MOD11 files as downloaded
    downscale: true
    stations: [inputs/weather/valle.csv, inputs/weather/puna.csv] # calibrate on these two

  station-eto:
    title: FAO-56 at the third station
    run: eto
    files: inputs/weather/ladera.csv
    step: monthly
    from: 2013

  map-eto:
    title: The maps at the stations
    run: extract
    files: $eto/eto_20??-??.tif

  validation:
    title: Validation at the station left out
    run: compare
    files: [$station-eto, $map-eto] # joined on date and station
    observed: fao56
    predicted: eto

  demand:
    title: Irrigation demand
    run: crop
    files: inputs/weather/valle.csv
    plan: canaan/cachi-crop-plan.csv
    probability: 75
    efficiency: 0.45

  balance:
    title: Water balance and aridity
    run: balance
    rain: inputs/rain # CHIRPS, PISCO or IMERG as downloaded
    et: $eto
    plan: canaan/cachi-crop-plan.csv
    capacity: 100 # mm
