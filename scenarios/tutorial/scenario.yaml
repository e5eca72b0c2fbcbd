# Three invented reaches. docs/tutorial.md works their allocation by hand.
format: 1
name: Tutorial
period: {start: 2020-01-01, end: 2020-12-31}

assumptions:
  - The watershed and all of its figures are invented.
  - Flows and loads are steady and nothing reacts, so every concentration is a simple mixture.

hydrology:
  runoff: 0.01 m3/s/km2
background: {net_acidity: -20 mg/L, fe: 0.1 mg/L}

reach_defaults:
  length: 2 km
  bottom_width: 2 m
  side_slope: 2
  manning_n: 0.04
  slope: 0.01
  dispersion: 0 m2/d
  sediment_diameter: 0 um  # iron does not settle
  ph_a: 6.5
  ph_b: -0.02

reaches:
  - {id: mine, name: Mine Run, downstream: main, area: 9 km2}
  - {id: laurel, name: Laurel Fork, downstream: main, area: 18 km2}
  - {id: main, name: Main Creek, tags: trout, area: 9 km2}

sources:
  - {id: portal, reach: mine, category: aml, flow: 10 L/s, net_acidity: 500 mg/L, fe: 60 mg/L}
  - {id: outlet-001, reach: laurel, category: permit, flow: 20 L/s, fe: 3 mg/L}
  - {id: seep, reach: main, category: aml, flow: 10 L/s, fe: 10 mg/L}

categories:
  aml: {kind: nonpoint, floor: {net_acidity: 250 mg/L, fe: 5 mg/L}}  # abandoned mine land
  permit: {kind: point, floor: {fe: 0.5 mg/L}}

endpoints:
  - {pollutant: ph, min: 6.0, max: 9.0, margin: 0.5}
  - {pollutant: fe, max: 1.5 mg/L, margin: 20%}
  - {pollutant: fe, max: 0.5 mg/L, margin: 20%, reaches: [trout]}

allocation:
  method: top-down
  order: [[aml], [permit]]
  add_alkalinity: true
