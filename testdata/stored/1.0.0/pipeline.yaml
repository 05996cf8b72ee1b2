version: 1
title: Every key of version 1
output: out
lang: es
simulated: true
basin: inputs/basin.geojson
zones: inputs/sectors.geojson
dem: inputs/dem.tif
stations: inputs/stations.csv
defaults:
  res: 300
slurm:
  cpus-per-task: 1
products:
  scenes:
    title: Scenes
    run: scene
    files: inputs/landsat/*_20150608
    wind: 2.5
    equations: equations.eq
  values:
    run: extract
    files: [$scenes/et24.tif]
  eto:
    run: grid
    method: hargreaves-samani
    tmin: 7
    tmax: 23
    start: 2015-01
    calibration: calibration.json
  learnt:
    run: neural predict
    files: station.csv
    network: network.json
