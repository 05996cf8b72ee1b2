# A station study on the real tables of Canaán, Ayacucho: checks, normals,
# reference ET by every method, their comparison, effective rain and a network.
version: 1
title: Canaán station
output: results-station

defaults:
  lat: -13.16668
  elevation: 2756

products:
  check:
    title: Checks
    run: station check
    files: canaan/canaan-2013-2017.csv

  normals:
    title: Normals
    run: station normals
    files: canaan/canaan-2013-2017.csv

  eto:
    title: Reference ET by every method
    run: eto
    files: canaan/canaan-2015.csv
    method: all
    ea: tmean # as CROPWAT does

  comparison:
    title: The methods against FAO-56
    run: compare
    files: $eto
    observed: fao56
    predicted: [pan, hargreaves-samani, hargreaves-mf, turc, thornthwaite]
    anova: true

  rain:
    title: Effective rain
    run: rain
    files: canaan/canaan-2015.csv
    method: all

  network:
    title: A network for the pan's ET
    run: neural train
    files: canaan/canaan-2013-2017.csv
    target: pan
    inputs: [tmin, tmax, rh, wind, ra]
    hidden: [2, 3]
