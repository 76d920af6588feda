room: {rows: 2, racks: 2, height: 2}
servers: servers.csv
workload: {hours: 1.5}
grid:
  load: 3
  heuristic: energy-aware/perf-aware
  fuzzy: 0.5
  placement: [loc, opt]
  scheduler.queue: [sjf, easy]
  seeds: 2
output: {jobs: true, timeline: true}
