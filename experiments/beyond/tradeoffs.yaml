# Fuzzy priority beside its rivals, with the paper's energy cost and with the marginal one.
grid:
  load: [0.2, 0.5, 0.8]
  heuristic:
    - energy-aware/perf-aware     # fuzzy priority
    - energy-aware+perf-aware     # weighted sum
    - energy-aware~perf-aware     # constraint
    - energy-marginal/perf-aware
    - energy-marginal+perf-aware
    - energy-marginal~perf-aware
  fuzzy: {from: 0, to: 1, step: 0.02}
  seeds: 30
