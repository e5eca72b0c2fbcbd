# Rainfall to runoff for the Big Coal River. README.md says how to make its two tables.
format: 1
name: Big Coal River at Ashford, West Virginia
period: {start: 1979-10-01, end: 2000-09-30, warm_up: 366 d}

assumptions:
  - The whole basin is one pervious land use, and drains to the head of one reach, whose shape is assumed.
  - The seasons of interception and of deep roots are assumed, for a deciduous forest. Their means are fitted.

reaches:
  - {id: river, length: 50 km, bottom_width: 25 m, manning_n: 0.04, slope: 0.0015}
land:
  stations:
    - {id: basin, file: weather.csv, latitude: 38}
  uses:
    - id: basin
      category: background
      lzetp: [0.2, 0.2, 0.25, 0.35, 0.6, 0.7, 0.7, 0.7, 0.6, 0.45, 0.25, 0.2]
      cepsc: [0.04 in, 0.04 in, 0.04 in, 0.07 in, 0.13 in, 0.16 in, 0.16 in, 0.16 in, 0.16 in, 0.1 in, 0.05 in, 0.04 in]
  areas:
    - {reach: river, land_use: basin, area: 391 mi2}

stations:
  - {id: ashford, reach: river, flow_file: flow.csv}
calibration:
  errors: absolute
  hold_out: {start: 1990-10-01}
  parameters:
    - {name: lzsn, min: 2 in, max: 15 in}
    - {name: uzsn, min: 0.05 in, max: 2 in}
    - {name: infilt, min: 0.001 in/h, max: 0.5 in/h}
    - {name: intfw, min: 1, max: 10}
    - {name: irc, min: 0.3, max: 0.85}
    - {name: agwrc, min: 0.85, max: 0.999}
    - {name: kvary, min: 0, max: 5}
    - {name: deepfr, min: 0, max: 0.5}
    - {name: basetp, min: 0, max: 0.2}
    - {name: lzetp, min: 0.1, max: 0.9}
    - {name: cepsc, min: 0.01 in, max: 0.4 in}
    - {name: kmelt, min: 0.01, max: 0.2}
