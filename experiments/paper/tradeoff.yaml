# Figure 6: the trade-off curve of energy and response time, with the six
# heuristics beside it. The fuzzy axis multiplies only the chain.
grid:
  load: [0.2, 0.5, 0.8]
  heuristic:
    - uniform
    - min-hr
    - coolest-inlet
    - perf-aware
    - energy-aware
    - thermal-aware
    - energy-aware/perf-aware
  fuzzy: {from: 0, to: 1, step: 0.1}
  placement: loc
  seeds: 10
