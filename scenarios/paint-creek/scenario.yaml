format: 1
name: Paint Creek, West Virginia (reconstruction)
period: {start: 1992-10-01, end: 1999-09-30, warm_up: 30 d}

assumptions:  # README.md has the detail
  - Rebuilt from the tables of the 2001 TMDL report; not calibrated, and not the approved allocation.
  - The flow record shipped with this scenario is generated, not measured.
  - Drainage areas, water temperature, background quality, floors and trout reaches are assumed.
  - Baseline nonpoint manganese is unpublished; the report's allocated loads take its place.
  - Endpoints allow no exceedance, where the report allows one in three years.
  - Treatment sites, with their flows, land and channels, are assumed; the report names none.

hydrology:
  gauge: {file: generated-flow.csv, drainage_area: 391 mi2}
water_temperature: [2, 3, 7, 12, 16, 20, 22, 22, 19, 13, 8, 4]  # degrees C, January to December
background: {net_acidity: -15 mg/L, fe: 0.05 mg/L, al: 0.05 mg/L, mn: 0.03 mg/L}

reaches: reaches.csv
sources: [headwaters.csv, nonpoint.csv, outlets.csv]
sites: sites.csv

categories:
  aml: {kind: nonpoint}
  headwater: {kind: nonpoint, floor: {fe: 0.05 mg/L, al: 0.05 mg/L, mn: 0.03 mg/L}}
  permit: {kind: point, floor: {net_acidity: 0.14 mg/L, fe: 0.5 mg/L, al: 0.70 mg/L, mn: 0.90 mg/L}}

endpoints:
  - {pollutant: ph, min: 6.0, max: 9.0, margin: 0.5}
  - {pollutant: al, max: 0.75 mg/L, margin: 5%, basis: acute}
  - {pollutant: mn, max: 1.0 mg/L, margin: 5%, basis: human_health}
  - {pollutant: fe, max: 1.5 mg/L, average: 4 d, margin: 5%, basis: chronic}
  - {pollutant: fe, max: 0.5 mg/L, average: 4 d, margin: 5%, basis: chronic, reaches: [trout]}

allocation:
  method: top-down
  order: [[aml, headwater], [permit]]
  add_alkalinity: true
