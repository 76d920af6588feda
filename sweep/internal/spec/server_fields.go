package spec

import (
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// serverField declares one number that describes a type of server. Its column
// in a table, its place in the manifest and its part in identity follow from this.
type serverField struct {
	name, meaning string
	schema        map[string]any
	read          func(*record, *sim.ServerType)
	load          func(*sim.ServerType) any
	// applies reports whether the settings use the field. It is nil only for the
	// first four: a further one without it would change the identity of every finished run.
	applies func(*Settings) bool
}

func ofServers[T any](name string, accepts form[T], meaning string, in func(*sim.ServerType) *T) serverField {
	return serverField{
		name: name, meaning: meaning, schema: accepts.schema,
		read: func(r *record, t *sim.ServerType) { field(r, name, accepts.parse, in(t)) },
		load: func(t *sim.ServerType) any { return *in(t) },
	}
}

func ofSleep(name, meaning string, in func(*sim.ServerType) *float64) serverField {
	f := ofServers(name, aNumber(0, maxMagnitude), meaning, in)
	f.applies = (*Settings).Sleeps
	return f
}

var serverFields = []serverField{
	ofServers("processors", aWholeNumber(1, maxProcessors), "Processors in each server.",
		func(t *sim.ServerType) *int { return &t.Processors }),
	ofServers("base_w", aNumber(0, maxMagnitude), "What an idle server draws.",
		func(t *sim.ServerType) *float64 { return &t.BaseW }),
	ofServers("speed", aPositiveNumber, "A job with no profile takes its run time divided by this.",
		func(t *sim.ServerType) *float64 { return &t.Speed }),
	ofServers("busy_w", aNumber(0, maxMagnitude), "What each busy processor adds, for a job with no profile.",
		func(t *sim.ServerType) *float64 { return &t.BusyW }),
	ofSleep("sleep_w", "What a sleeping server draws.", func(t *sim.ServerType) *float64 { return &t.SleepW }),
	ofSleep("boot_s", "How long a server takes to wake.", func(t *sim.ServerType) *float64 { return &t.BootS }),
	ofSleep("boot_w", "What a server draws while it boots. Omit it for base_w.",
		func(t *sim.ServerType) *float64 { return &t.BootW }),
	ofSleep("shutdown_s", "How long a server takes to fall asleep.",
		func(t *sim.ServerType) *float64 { return &t.ShutdownS }),
	ofSleep("shutdown_w", "What a server draws while it shuts down. Omit it for base_w.",
		func(t *sim.ServerType) *float64 { return &t.ShutdownW }),
}

// ServerFields returns the names of the numbers that describe a type of server.
func ServerFields() (names []string) {
	for _, f := range serverFields {
		names = append(names, f.name)
	}
	return names
}

// serverColumns are the fields of an entry in the list of servers, and the columns of a table of them.
var serverColumns = func() []sheet.Column {
	columns := []sheet.Column{{Name: "type", Aliases: []string{"server_type"}, Required: true}, {Name: "count", Numeric: true}}
	for _, name := range ServerFields() {
		columns = append(columns, sheet.Column{Name: name, Numeric: true})
	}
	for i := range columns {
		columns[i].Synonyms = strings.Fields(serverSynonyms[columns[i].Name])
	}
	return columns
}()

// serverSynonyms holds what other inventories call the columns. Each may be followed by a unit.
var serverSynonyms = map[string]string{
	"count":      "nodes servers hosts machines quantity qty amount how_many node_count server_count num_nodes nnodes n_nodes",
	"processors": "cores cpus ncpus ncores procs threads core_count cpu_count num_cores num_cpus cores_per_node cpus_per_node",
	"base_w":     "idle static p_idle power_idle watts_idle",
	"speed":      "relative_speed speedup speed_factor performance perf",
	"busy_w":     "active dynamic watts_per_core w_per_core",
}
