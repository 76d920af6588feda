package experiments

import (
	"context"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// decisionMethods are the ways to trade energy against time that Figure 1 compares.
var decisionMethods = []struct {
	name, heuristic string
	parameter       string // its column, if it has one
	value           float64
}{
	{"fuzzy", "energy-aware/perf-aware", "fuzzy", 0.6},
	{"simple", "energy-aware/perf-aware", "", 0},
	{"constraint", "energy-aware~perf-aware", "constraint", 0.2},
	{"weighted", "energy-aware+perf-aware", "weight", 0.5},
}

// decision is the servers that one job could have gone to.
type decision struct {
	job                  int
	slots                []int
	energyKWh, durationS []float64
}

// WriteDecision writes decision.parquet, from which Figure 1 is drawn: the
// candidates of the job halfway through a run under Uniform, and what each
// method would pick among them. It writes nothing if no job had a choice.
func WriteDecision(ctx context.Context, dir string, room sim.Room, jobs []workload.Job) error {
	d, err := observeDecision(ctx, room, jobs[:min(len(jobs), len(jobs)/2+1)])
	if err != nil || d.slots == nil {
		return err
	}
	job := jobs[d.job]
	var application table.Value
	if job.Application != workload.NoApplication {
		application = table.Text(room.Applications[job.Application].Name)
	}
	columns := []table.Column{
		{Name: "slot", Kind: table.Int32}, {Name: "server_type", Kind: table.String},
		{Name: "energy_cost_kwh", Kind: table.Double}, {Name: "duration_s", Kind: table.Double},
		{Name: "application", Kind: table.String, Nullable: true}, {Name: "processors", Kind: table.Int32},
		{Name: "time_s", Kind: table.Double},
	}
	rows := make([][]table.Value, len(d.slots))
	for i, slot := range d.slots {
		rows[i] = []table.Value{
			table.Int(int64(slot)), table.Text(room.Types[room.TypeBySlot[slot]].Name),
			table.Float(d.energyKWh[i]), table.Float(d.durationS[i]),
			application, table.Int(int64(job.Processors)), table.Float(job.ReleaseS),
		}
	}
	for _, method := range decisionMethods {
		pick, err := d.pick(method.heuristic, method.value)
		if err != nil {
			return err
		}
		columns = append(columns, table.Column{Name: "picked_" + method.name, Kind: table.Bool})
		if method.parameter != "" {
			columns = append(columns, table.Column{Name: method.parameter, Kind: table.Double})
		}
		for i := range rows {
			rows[i] = append(rows[i], table.Flag(i == pick))
			if method.parameter != "" {
				rows[i] = append(rows[i], table.Float(method.value))
			}
		}
	}
	return publishTable(dir, "decision.parquet", columns, rows)
}

// observeDecision returns the last decision of a run.
func observeDecision(ctx context.Context, room sim.Room, jobs []workload.Job) (d decision, err error) {
	const joulesPerKWh = 3.6e6
	probe, err := policy.Parse("probe", policy.Objective{Name: "probe", Cost: func(c policy.Candidate) float64 {
		if c.Job() != d.job || slices.Contains(d.slots, c.Slot()) {
			d = decision{c.Job(), d.slots[:0], d.energyKWh[:0], d.durationS[:0]}
		}
		d.slots = append(d.slots, c.Slot())
		d.energyKWh = append(d.energyKWh, c.Cost("energy-aware")/joulesPerKWh)
		d.durationS = append(d.durationS, c.Cost("perf-aware"))
		return 0
	}})
	if err != nil {
		return d, err
	}
	dc, err := sim.NewDatacenter(room)
	if err != nil {
		return d, err
	}
	_, err = new(sim.Simulator).Run(ctx, dc, jobs, sim.Scheduler{Heuristic: probe, Seed: 1})
	return d, err
}

func (d *decision) pick(name string, parameter float64) (candidate int, err error) {
	heuristic, err := policy.Parse(name)
	if err == nil {
		heuristic, err = heuristic.WithFuzzy(parameter)
	}
	if err != nil {
		return 0, err
	}
	best, err := heuristic.Best(d.energyKWh, d.durationS)
	if err != nil {
		return 0, err
	}
	return best[0], nil
}
