# docs/calibration.md walks through it. README.md has the true values.
format: 1
name: Sampled Creek
period: {start: 2018-01-01, end: 2020-12-31, warm_up: 5 d}

assumptions:
  - The watershed is invented, and its samples are generated, not measured.

hydrology:
  runoff: 0.01 m3/s/km2
background: {net_acidity: -20 mg/L, fe: 0.1 mg/L, al: 0.05 mg/L, mn: 0.02 mg/L}

reach_defaults: {length: 2 km, bottom_width: 2 m, slope: 0.01}
reaches:
  - {id: mine, name: Mine Run, downstream: main, area: 6 km2}
  - {id: main, name: Main Creek, area: 20 km2}

sources:
  - id: portal
    reach: mine
    category: aml
    flow: [20 L/s, 28 L/s, 40 L/s, 36 L/s, 24 L/s, 14 L/s, 8 L/s, 4 L/s, 2 L/s, 3 L/s, 6 L/s, 12 L/s]
    net_acidity: 200 mg/L
    fe: 20 mg/L
    mn: 1 mg/L
categories:
  aml: {kind: nonpoint}

endpoints:
  - {pollutant: ph, min: 6.0, max: 9.0}
  - {pollutant: fe, max: 1.5 mg/L, margin: 5%}
  - {pollutant: al, max: 0.75 mg/L, margin: 5%}

stations:
  - {id: P1, source: portal}
  - {id: MR1, reach: mine}
  - {id: MC1, reach: main}
samples: samples.csv

calibration:
  hold_out: {start: 2020-01-01}
  parameters:
    - {name: flow@category:background, min: 0.5, max: 2}
    - {name: mn_load@source:portal, min: 0.1, max: 10}
  unknown_loads:
    - {reach: main, pollutant: al, category: aml, max: 50000 kg/yr}
