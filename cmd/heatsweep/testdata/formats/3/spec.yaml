room: {rows: 1, racks: 2, height: 2}
servers: [{type: old, count: 2, processors: 4, busy_w: 8}, {type: new, count: 2, processors: 8, speed: 1.5, busy_w: 5, boot_s: 60}]
workload: {trace: jobs.csv, horizon_s: 9000}
objectives: {timely: duration_s * (power_w + w) + 100 * wake_s}
scheduler: {queue: easy, order: processors * requested_s, defer_s: 600}
power: {frequency: 0.9, wake: any}
electricity: {carbon: carbon.csv, price: 0.25}
grid:
  heuristic: [energy-aware, timely]
  params.w: 100
  power.sleep_after_s: [never, 30]
  seeds: 1
output: {jobs: true, timeline: true}
