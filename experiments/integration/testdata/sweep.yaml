# Every kind of column and of null: further axes of three types, an empty slot,
# runs with no jobs, and text that is markup, a formula and not ASCII.
servers:
  - {type: '=1+"é",<script>alert(1)</script>', count: 4, processors: 8, base_w: 100, speed: 1, busy_w: 5}
  - {type: e5-2697v2, count: 3}
grid:
  load: [0.0001, 0.3, 0.6, 0.9]
  heuristic: [min-hr, energy-aware/perf-aware]
  fuzzy: 0.5
  placement: [loc, gsp1]
  seeds: 2
  scheduler.queue: [sjf, easy]
  room.transpose: [false, true]
  workload.hours: 4
output:
  jobs: true
  timeline: true
