# Four invented reaches under equilibrium chemistry. See docs/equilibrium.md.
format: 1
name: Dissolved aluminum (invented)
period: {start: 1995-09-01, end: 1996-09-30, warm_up: 30 d}

assumptions:
  - The watershed and all of its figures are invented, and its flow record is generated.

chemistry: {model: equilibrium}
equilibrium:
  aluminum_solid: gibbsite
  aluminum_log_k: 9.35  # microcrystalline; try Al(OH)3(am), without this line, to see how much it matters
  sunlight: [100, 140, 200, 260, 300, 320, 310, 270, 220, 160, 110, 90]
  cloud: 55%

hydrology:
  gauge: {file: generated-flow.csv, drainage_area: 391 mi2}
water_temperature: [2, 3, 7, 12, 16, 20, 22, 22, 19, 13, 8, 4]
background: {net_acidity: -18, fe: 0.1, al: 0.05, mn: 0.03, sulfate: 20, calcium: 10, magnesium: 3}  # mg/L

reach_defaults: {length: 3 km, bottom_width: 2 m, manning_n: 0.045, slope: 0.008, sediment_diameter: 3 um}
reaches:
  - {id: slate, name: Slate Run, downstream: middle, area: 6 km2, microbial_oxidation: 0.282 1/h}
  - {id: laurel, name: Laurel Fork, downstream: middle, area: 14 km2}
  - {id: middle, name: Main Creek, downstream: lower, area: 8 km2, bottom_width: 4 m}
  - {id: lower, name: Main Creek below the shaft, area: 12 km2, bottom_width: 5 m, length: 5 km}

sources:  # concentrations in mg/L
  - {id: portal, reach: slate, category: aml, area: 0.6 km2, net_acidity: 320, fe: 22, fe2: 40%, al: 34, mn: 4, sulfate: 650, calcium: 80, magnesium: 45}
  - {id: outlet-001, reach: laurel, category: permit, area: 1.5 km2, net_acidity: -40, fe: 3, al: 2.5, mn: 2, sulfate: 300, calcium: 95, magnesium: 28}
  - {id: spoil, reach: middle, category: aml, area: 2 km2, net_acidity: 140, fe: 2, al: 20, mn: 5, sulfate: 420, calcium: 60, magnesium: 33}
  - {id: shaft, reach: lower, category: aml, flow: 6 L/s, net_acidity: -70, carbon: 55, fe: 25, fe2: 100%, mn: 1.5, sulfate: 500, calcium: 120, magnesium: 40, sodium: 60}

categories:
  aml: {kind: nonpoint, max_reduction: {net_acidity: 70%, al: 60%}}  # abandoned mine land
  permit: {kind: point, floor: {fe: 1.5 mg/L, al: 0.75 mg/L}}

sites:
  - {id: portal, sources: portal, land: 2 ha}
  - {id: spoil, sources: spoil, land: 3 ha}
  - {id: shaft, sources: shaft, land: 1 ha}

endpoints:
  - {pollutant: ph, min: 6.0, max: 9.0, margin: 0.1}
  - {pollutant: fe, max: 1.5 mg/L, average: 4 d, margin: 5%, basis: chronic}
  - {pollutant: al_dissolved, max: 0.75 mg/L, margin: 5%, basis: acute}
  - {pollutant: al_dissolved, max: 0.087 mg/L, average: 4 d, margin: 5%, basis: chronic, reaches: [lower]}

allocation:
  order: [[aml], [permit]]
  add_alkalinity: true
