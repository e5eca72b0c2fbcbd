# Paint Creek under equilibrium chemistry, to show its speed. The major ions are all assumed.
extends: scenario.yaml
name: Paint Creek, with equilibrium chemistry (reconstruction)
chemistry: {model: equilibrium}
endpoints:
  - {pollutant: ph, min: 6.0, margin: 0.5}
  - {pollutant: al_dissolved, max: 0.75 mg/L, margin: 5%, basis: acute}
  - {pollutant: mn, max: 1.0 mg/L, margin: 5%, basis: human_health}
  - {pollutant: fe, max: 1.5 mg/L, average: 4 d, margin: 5%, basis: chronic}
  - {pollutant: fe, max: 0.5 mg/L, average: 4 d, margin: 5%, basis: chronic, reaches: [trout]}
