# Figure 7: the trade-off curves of three objectives, each followed by response time.
grid:
  load: [0.2, 0.5, 0.8]
  heuristic: [energy-aware/perf-aware, min-hr/perf-aware, thermal-aware/perf-aware]
  fuzzy: {from: 0, to: 1, step: 0.1}
  placement: loc
  seeds: 10
