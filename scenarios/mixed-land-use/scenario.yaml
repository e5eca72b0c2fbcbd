# A whole modern TMDL on eight invented sub-watersheds. See README.md, and docs/land.md.
format: 1
name: Mixed land use (generated)
period: {start: 2018-07-01, end: 2020-06-30, warm_up: 184 d}

assumptions:
  - The watershed and all of its figures are invented, and its weather is generated.
  - The first steps, floors and order of cuts follow section 5.3 of the Monongahela TMDL report (2014).

chemistry: {model: equilibrium}
equilibrium: {aluminum_solid: gibbsite, aluminum_log_k: 9.35}
water_temperature: [2, 3, 7, 12, 16, 20, 22, 22, 19, 13, 8, 4]

reach_defaults: {length: 3 km, bottom_width: 2 m, manning_n: 0.045, slope: 0.01, sediment_diameter: 3 um}
reaches:  # each takes its area from the land
  - {id: laurel, name: Laurel Run (reference), downstream: upper}
  - {id: portal, name: Portal Run, downstream: upper, tags: [ridge]}
  - {id: strip, name: Strip Hollow, downstream: middle, tags: [ridge]}
  - {id: upper, name: Upper Main Creek, downstream: middle, bottom_width: 4 m, slope: 0.006}
  - {id: meadow, name: Meadow Branch, downstream: town, slope: 0.005}
  - {id: town, name: Town Run, downstream: mouth, bottom_width: 3 m, slope: 0.005}
  - {id: middle, name: Middle Main Creek, downstream: mouth, bottom_width: 6 m, slope: 0.003, length: 5 km}
  - {id: mouth, name: Lower Main Creek, bottom_width: 8 m, slope: 0.002}

sediment:
  - {grain: sand, deposition_shear: 60%, scour_shear: 98%, erodibility: 0.02 kg/m2/d}
  - {grain: silt, deposition_shear: 40%, scour_shear: 95%, erodibility: 0.02 kg/m2/d}
  - {grain: clay, deposition_shear: 20%, scour_shear: 90%, erodibility: 0.01 kg/m2/d}

land:
  stations:
    - {id: valley, file: generated-valley-daily.csv, latitude: 39.5, elevation: 300 m}
    - {id: ridge, file: generated-ridge-hourly.csv, latitude: 39.5}
  use_defaults: {category: disturbed, infilt: 0.06 in/h, agws: 0.5 in, krer: 0.3, sand: 10%, silt: 50%}
  uses:
    - {id: forest, category: background, infilt: 0.12 in/h, cepsc: 0.15 in, forest: 0.3, cover: 0.98, kser: 0.02}
    - {id: pasture, cover: 0.85, kser: 0.6}
    - {id: cropland, cover: [0.3, 0.3, 0.3, 0.3, 0.5, 0.7, 0.9, 0.9, 0.8, 0.5, 0.3, 0.3], kser: 1.5, kger: 0.05}
    - {id: abandoned_mine, category: aml, cover: 0.5, kser: 1}
    - {id: surface_mine, category: mine_permit}
    - {id: unpaved_road, infilt: 0.01 in/h, cover: 0.1, kser: 1.5}
    - {id: lawn, cover: 0.9, kser: 0.3}
    - {id: pavement, impervious: true, nsur: 0.05, kser: 0.05, nvsi: 0.3 g/m2/d}
  quality: quality.csv
  deposition:
    - {pollutant: net_acidity, wet: 1.5 mg/L, dry: 8 kg/ha/yr}
    - {pollutant: chloride, wet: 0.2 mg/L}
  areas: areas.csv
  ms4_category: ms4
  outlets:  # concentrations in mg/L
    - {id: outlet-001, reach: strip, category: mine_permit, permit: MINE-1, land_use: surface_mine, area: 100 ha,
       net_acidity: -40, fe: 3.2, al: 1.5, mn: 2, tss: 35, selenium: 0.03, sulfate: 400, calcium: 150, magnesium: 18}
    - {id: outlet-002, reach: strip, category: mine_permit, permit: MINE-1, pump: 12 L/s,
       net_acidity: -150, fe: 3.2, al: 0.3, mn: 1, chloride: 1500, selenium: 0.012, sulfate: 600, calcium: 140, sodium: 1170}
  overflows:
    - {id: overflow-01, reach: town, category: overflow, permit: SEWER-1, land_use: pavement, area: 12 ha, trigger: 0.5 in}
  septics:
    - {reach: meadow, category: septic, homes: 120, zone: medium}
    - {reach: middle, category: septic, homes: 60, zone: high}
  subwatersheds:
    - {fe_potency: 0.032, bank_erodibility: 30 g/m2/d, bank_threshold: 2%, construction: 2.5%}
    - {reaches: ridge, station: ridge, fe_potency: 0.043}
    - {reaches: [meadow, town], bank_erodibility: 400 g/m2/d}
  banks: {category: banks, reference: 30 g/m2/d, excess_category: unstable_banks, ms4_category: ms4_banks, sand: 30%, silt: 50%}
  construction: {land_use: lawn, category: construction, permit: CONSTRUCTION-GENERAL}
  sediment_reference: {reach: laurel, reaches: [meadow, town]}

sources:  # concentrations in mg/L, and fecal coliform in counts/100 mL
  - {id: portal-seep, reach: portal, category: seep, flow: 4 L/s, net_acidity: 320, fe: 30, fe2: 40%, al: 30, mn: 4, sulfate: 650, calcium: 80, magnesium: 45}
  - {id: sewage-plant, reach: mouth, category: sewage_plant, permit: SEWER-1, flow: 10 L/s, net_acidity: -100, chloride: 80, fecal_coliform: 200}

categories:
  disturbed: {kind: nonpoint, floor: background}
  aml: {kind: nonpoint, floor: background}  # abandoned mine land
  seep: {kind: nonpoint}
  septic: {kind: nonpoint}
  banks: {kind: nonpoint}
  unstable_banks: {kind: nonpoint}
  ms4: {kind: point, floor: background}
  ms4_banks: {kind: point}
  construction: {kind: point}
  overflow: {kind: point, floor: {fecal_coliform: 200}}
  mine_permit: {kind: point, floor: criterion}
  sewage_plant: {kind: point}

criteria:
  - {name: wv-2014-warm-water, margin: 5%, ph_margin: 0.02, omit: [oxygen]}
  - {name: wv-2014-contact-recreation, margin: 5%}
no_margin: {reaches: [strip], pollutants: [chloride, selenium]}

first_steps:
  - {category: septic, remove: true}
  - {category: unstable_banks, remove: true}
  - {category: disturbed, tss: 100 mg/L}
  - {category: aml, tss: 100 mg/L}
  - {category: ms4, tss: 100 mg/L}
  - {category: seep, fe: criterion}

allocation:
  order: [[seep, aml], [mine_permit, overflow], [construction], [disturbed, ms4]]
  add_alkalinity: true
