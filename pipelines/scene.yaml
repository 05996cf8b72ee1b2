# One Landsat scene to maps of actual ET, by three models.
# `etmap demo --inputs-only` writes simulated inputs for it; then `etmap run scene.yaml`.
version: 1
title: One scene
output: results-scene # paths are relative to this file
simulated: true # says so in the report: remove it for real data

dem: inputs/dem.tif

products:
  scene:
    run: scene # any command; the keys below are its flags
    files: inputs/landsat/*_20150608 # its arguments
    model: ensemble
    weather: inputs/weather/valle.csv
    layers: [ndvi, ts, et24_range]

  figure:
    run: map
    files: $scene/et24.tif # $name is another product's result
