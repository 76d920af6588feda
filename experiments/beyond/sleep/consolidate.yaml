# From the fullest server that fits (f = 0) to the one that leaves the lowest peak (f = 1).
power: {wake: any}
workload: {hours: 72}
meter: {from_s: 8h}    # without the empty room at the start, and the drain at the end
grid:
  load: [0.2, 0.5, 0.8]
  heuristic: consolidate/thermal-aware
  fuzzy: {from: 0, to: 1, step: 0.1}
  power.sleep_after_s: [never, 30]
  seeds: 100
