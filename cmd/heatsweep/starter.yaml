# A heatsweep spec. Every key is optional, and defaults to the paper's setting.
# Check it with `heatsweep plan FILE`, and run it with `heatsweep run FILE --out DIR`.

grid:
  # An axis takes a value, a list, or an inclusive range.
  load: {from: 0.2, to: 0.8, step: 0.3}
  # uniform, min-hr, coolest-inlet, perf-aware, energy-aware, thermal-aware, energy-marginal,
  # consolidate, or your own; a/b keeps the servers nearly best for a, then takes the best for b.
  heuristic: [perf-aware, energy-aware, energy-aware/perf-aware]
  fuzzy: 0.6                  # how near is "nearly"; only chains use it
  placement: [loc, gsp1]      # also gsp2, gsp3, opt, joint, or a CSV file
  seeds: 10                   # 1 to 10; or a list
  # room.redline_c: [22, 25]  # any other single setting can be an axis

# scenarios:                  # named set-ups, which cross with the grid
#   policy:                   # an axis, and a column
#     today: {}
#     sleepy: {power.sleep_after_s: 10m, scheduler.queue: easy}

# objectives:                 # your own costs of a server, for the list of heuristics
#   edp: power_w * duration_s ** 2
#   timely: duration_s * (power_w + w)
# params: {w: 100}            # each can be an axis: grid.params.w

# room:
#   matrix: room.txt          # kelvin per watt; omit it for the built-in room
#   scale: 1
#   transpose: false
#   redline_c: 25

# servers:                    # omit it for the paper's fifty; or name a CSV file
#   - {type: e5-2697v2, count: 10}
#   - {type: node, count: 40, processors: 64, base_w: 180, speed: 1.0, busy_w: 4.5}

# workload:
#   trace: jobs.csv           # CSV, SWF or sacct output; omit it for Poisson arrivals
#   hours: 8                  # of Poisson arrivals

# scheduler:
#   ties: random              # or first
#   queue: sjf                # or fcfs, easy
#   order: processors * requested_s   # of the queue; omit it for the discipline's own

# output:
#   jobs: false               # a row for each simulated job
#   timeline: false           # power and temperatures over time

# slurm:                      # for `heatsweep submit`
#   partition: batch
#   time: "1:00:00"
#   cpus: 8
