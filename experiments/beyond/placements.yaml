# The paper's placements beside opt and joint, under five schedulers.
grid:
  load: {from: 0.2, to: 1.0, step: 0.1}
  heuristic: [perf-aware, energy-aware, energy-marginal, thermal-aware, min-hr]
  placement: [loc, gsp1, opt, joint]
  seeds: 30
