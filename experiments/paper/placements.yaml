# Figure 8: the inlets under the four placements. It is drawn from
# placements.parquet, which any sweep over them writes, so these are the
# lightest runs of Figure 9. Figures 1 and 2, which need no runs, use them too.
grid:
  load: 0.1
  heuristic: perf-aware
  placement: [loc, gsp1, gsp2, gsp3]
  seeds: 10
