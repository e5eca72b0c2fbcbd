# Calibrates Long Branch to WVDEP's station 54. It needs a measured flow record: see docs/calibration.md.
extends: scenario.yaml
name: Paint Creek, with Long Branch calibrated to station 54
description: The samples are real, so give --gauge a measured record. The generated flows fall on invented days.

stations:
  - {id: "54", reach: "10"}
samples: station-54.csv

# Two parameters for each quantity: the pH curve, and each metal's steady load and its level in the runoff.
calibration:
  errors: absolute
  parameters:
    - {name: ph_a@reach:10, min: 4, max: 8}
    - {name: ph_b@reach:10, min: -0.1, max: -0.001}
    - {name: fe_mean@source:aml-10, min: 0, max: 5000 kg/yr}
    - {name: mn_mean@source:aml-10, min: 0, max: 10000 kg/yr}
    - {name: al_mean@source:aml-10, min: 0, max: 50000 kg/yr}
    - {name: fe_a@source:headwater-10, min: 0, max: 2 mg/L}
    - {name: mn_a@source:headwater-10, min: 0, max: 2 mg/L}
    - {name: al_a@source:headwater-10, min: 0, max: 10 mg/L}
