# For `loadline ph-tmdl`. README.md gives the source of each value.
name: Beech Creek, Muhlenberg County, Kentucky
assumptions:
  - The limestone curve is drawn through the two points of the paper's Table 6.

min_ph: 6.0
activity: {coefficient: 0.88}  # the paper's reading for 1,900 uS/cm

gauges:  # the lowest annual mean flow of ten years
  - {id: "03384000", area: 2.10 mi2, flow: 0.69 cfs}
  - {id: "03321350", area: 58.20 mi2, flow: 49.10 cfs}
  - {id: "03320500", area: 194.00 mi2, flow: 99.70 cfs}
  - {id: "03383000", area: 246.00 mi2, flow: 166.00 cfs}

subbasins:
  - {id: P1, area: 1.25 mi2, downstream: P2}
  - {id: P2, area: 2.87 mi2}

samples: samples.csv

limestone: {a: 3400.6, b: 0.7097}
