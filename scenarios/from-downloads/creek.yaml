# docs/from-downloads.md makes the four tables that this file names.
format: 1
name: Example Creek
period: {start: 2021-01-01, end: 2021-12-31, warm_up: 10 d}

assumptions:
  - The watershed is invented, and its downloads are generated.
  - Channels are estimated from drainage area. Metals do not settle, and the pH curve is not fitted.
  - Background is rounded from the samples at GEN-SPRING.
  - The permitted outlets report no acidity or alkalinity, and are taken as neutral.

hydrology:
  gauge: {file: flow.csv, drainage_area: 40 mi2}
reaches: reaches.csv
sources: [outlets.csv, mines.csv]
background: {net_acidity: -35 mg/L, fe: 0.1 mg/L, al: 0.02 mg/L, mn: 0.03 mg/L}

categories:
  abandoned: {kind: nonpoint}
  permitted: {kind: point, floor: criterion}

endpoints:
  - {pollutant: ph, min: 6.0, max: 9.0, margin: 0.25}
  - {pollutant: fe, max: 1.5 mg/L, average: 4 d, margin: 5%}
  - {pollutant: al, max: 0.75 mg/L, margin: 5%}
  - {pollutant: mn, max: 1.0 mg/L, margin: 5%}

allocation: {order: [[abandoned], [permitted]], add_alkalinity: true}
