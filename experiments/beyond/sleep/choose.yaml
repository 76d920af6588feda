# The paper's recommendation, and a formula that prices a job's delay and a server's boot beside the room's energy.
objectives:
  bill: >
    duration_s * (power_w + (heat_w + power_w) / cop(redline_c - peak_c) - cooling_w + core_w * processors)
    + delay_w * (duration_s + wake_s) + wake_w * wake_s
workload: {hours: 72}
meter: {from_s: 8h}    # without the empty room at the start, and the drain at the end
grid:
  load: [0.2, 0.5, 0.8]
  heuristic: [energy-aware@0.6/perf-aware, bill]
  params.delay_w: {from: 0, to: 200, step: 25}
  params.core_w: [0, 5, 10, 15]
  params.wake_w: [0, 500, 1000]
  power.sleep_after_s: [never, 0, 30]
  power.wake: [last, any]
  seeds: 20
