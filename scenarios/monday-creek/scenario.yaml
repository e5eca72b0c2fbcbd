format: 1
name: Monday Creek, Ohio (reconstruction)
period: {start: 1997-10-01, end: 2002-09-30, warm_up: 30 d}

assumptions:  # README.md has the detail
  - Rebuilt from the tables of the 2004 design paper; not calibrated, and not the paper's model.
  - The flow record shipped with this scenario is generated, not measured.
  - The sites' flows and acidities are the paper's, some recovered from damaged rows. Their seasons are assumed.
  - Every metal concentration is assumed, as a fixed share of acidity. All iron is ferric.
  - Diffuse acid is inferred from the paper's required reductions and the acid that its design removes.
  - Areas, channels, the pH curve, reaction rates, temperature and background quality are assumed.
  - Land, room for channels and their slopes are assumed, and every site is taken to have access for a doser.

hydrology:
  gauge: {file: generated-flow.csv, drainage_area: 116 mi2}
water_temperature: [2, 3, 7, 12, 16, 20, 22, 22, 19, 13, 8, 4]  # degrees C, January to December
background: {net_acidity: -40 mg/L, fe: 0.3 mg/L, al: 0.2 mg/L, mn: 0.1 mg/L}

reaches: reaches.csv
reach_defaults:
  side_slope: 2
  manning_n: 0.05
  dispersion: 1000 m2/d
  sediment_diameter: 1 um
  al_rate: 1e-18
  mn_rate: 1
  ph_curve: [[-1000, 9.1], [-200, 8.4], [-100, 8.1], [-50, 7.8], [-20, 7.4], [-10, 7.1], [-5, 6.8], [0, 6.2],
             [10, 4.6], [20, 4.0], [50, 3.6], [100, 3.3], [200, 3.0], [400, 2.7], [1000, 2.3]]

sources: [seeps.csv, runoff.csv]
categories:
  mine: {kind: nonpoint, floor: {fe: 0.3 mg/L, al: 0.2 mg/L, mn: 0.1 mg/L}}
  diffuse: {kind: nonpoint, floor: {fe: 0.3 mg/L, al: 0.2 mg/L, mn: 0.1 mg/L}}

endpoints:  # the paper's Table 2
  - {pollutant: ph, min: 6.82, margin: 0.25, percentile: 5, along: true, reaches: [mainstem]}
  - {pollutant: al, max: 1.12 mg/L, margin: 0.4 mg/L, percentile: 95, along: true, reaches: [mainstem]}
  - {pollutant: fe, max: 1.49 mg/L, margin: 0.4 mg/L, percentile: 95, along: true, reaches: [mainstem]}

allocation:
  method: top-down
  order: [[mine, diffuse]]
  add_alkalinity: true

catalog: monday-creek-2004
sites: sites.csv
