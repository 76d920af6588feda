room: {rows: 1, racks: 2, height: 2}
servers: [{type: old, count: 2, processors: 4, busy_w: 8}, {type: new, count: 2, processors: 8, speed: 1.5, busy_w: 5, boot_s: 60}]
workload: {trace: jobs.csv, horizon_s: 9000}
objectives: {timely: duration_s * (power_w + w) + 100 * wake_s}
scheduler: {queue: easy}
meter: {from_s: 0, to_s: 3000, period_s: 1000}
electricity: {carbon: carbon.csv, price: 0.25}
params: {w: 100}
grid: {power.sleep_after_s: [never, 30], seeds: 1}
scenarios:
  policy:
    today: {heuristic: energy-aware}
    capped: {heuristic: timely, power.cap_w: 680}
output: {jobs: true, timeline: true}
