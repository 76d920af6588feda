# Figure 5: energy, then response time, against the fuzzy factor.
grid:
  load: [0.2, 0.5, 0.8]
  heuristic: energy-aware/perf-aware
  # -1 is the first objective alone, and 2 is the last alone.
  fuzzy: [-1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 2]
  placement: loc
  seeds: 10
