# Figure 9: perf-aware under the four placements, against load.
grid:
  load: {from: 0.1, to: 1.0, step: 0.1}
  heuristic: perf-aware
  placement: [loc, gsp1, gsp2, gsp3]
  seeds: 10
