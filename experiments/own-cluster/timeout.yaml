# What would switching idle nodes off save? See docs/own-cluster.md.

servers: servers.csv
workload: {trace: jobs.txt}
scheduler: {queue: easy}
room: {pue: 1.4}       # the facility's energy over the servers'

electricity:
  price: 0.25          # for a kWh; or a file of prices, as downloaded
  carbon: 350          # grams a kWh; likewise

grid:
  heuristic: consolidate                       # fills busy nodes first, much as Slurm does
  power.sleep_after_s: [never, 3600, 900, 300, 60]   # SuspendTime; today's setting comes first
  seeds: 10
