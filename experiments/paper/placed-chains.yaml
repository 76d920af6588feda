# Figure 13: the three trade-off curves under the four placements.
grid:
  load: 0.8
  heuristic: [energy-aware/perf-aware, min-hr/perf-aware, thermal-aware/perf-aware]
  fuzzy: {from: 0, to: 1, step: 0.1}
  placement: [loc, gsp1, gsp2, gsp3]
  seeds: 10
