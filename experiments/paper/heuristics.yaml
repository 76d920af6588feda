# Figures 3 and 4: the six single-objective heuristics against load.
grid:
  load: {from: 0.1, to: 1.0, step: 0.1}
  heuristic: [uniform, min-hr, coolest-inlet, perf-aware, energy-aware, thermal-aware]
  placement: loc
  seeds: 10
