# Which heuristic and placement suit this cluster? The jobs and servers here
# are synthetic: put your own in their place. See docs/room.md.

servers: servers.csv
server.old.speed: 0.8  # a benchmark's score, over that of a typical CPU in the log
server.fast.speed: 1.3
server.frugal.speed: 0.9

workload:
  trace: jobs.txt

scheduler:
  queue: easy          # backfilling, the nearest to Slurm's own

room:                  # the built-in room; with measurements, use `matrix: FILE`
  rows: 2
  racks: 3
  height: 5

grid:
  load: [0.3, 0.5, 0.7]  # leave this out to play the trace as it is
  heuristic: [uniform, perf-aware, energy-aware, thermal-aware, energy-aware/perf-aware]
  fuzzy: 0.8
  placement: [loc, gsp1]
  seeds: 5             # the jobs are fixed, so seeds only break ties between servers
