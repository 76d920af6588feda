package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// serverField declares one number that describes a type of server. Its column
// in a table, its place in the manifest and its part in identity follow from this.
type serverField struct {
	name, meaning string
	schema        map[string]any
	role          role
	parse         func(raw any) (any, error)
	read          func(*record, *sim.ServerType)
	load          func(*sim.ServerType) any
	// applies reports whether the settings use the field. It is nil only for the
	// first four: a further one without it would change the identity of every finished run.
	applies func(*Settings) bool
}

func ofServers[T any](name string, accepts form[T], meaning string, in func(*sim.ServerType) *T) serverField {
	return serverField{
		name: name, meaning: meaning, schema: orDuration(name, accepts.schema), role: condition,
		parse: func(raw any) (any, error) { return accepts.parse(raw) },
		read:  func(r *record, t *sim.ServerType) { field(r, name, accepts.parse, in(t)) },
		load:  func(t *sim.ServerType) any { return *in(t) },
	}
}

func ofSleep(name, meaning string, in func(*sim.ServerType) *float64) serverField {
	f := ofServers(name, anAmount, meaning, in)
	f.applies = (*Settings).Sleeps
	return f
}

func (f serverField) asChoice() serverField {
	f.role = choice
	return f
}

var serverFields = []serverField{
	ofServers("processors", aWholeNumber(1, maxProcessors), "Processors in each server.",
		func(t *sim.ServerType) *int { return &t.Processors }).asChoice(),
	ofServers("base_w", anAmount, "What an idle server draws.",
		func(t *sim.ServerType) *float64 { return &t.BaseW }),
	ofServers("speed", aPositiveNumber, "A job with no profile takes its run time divided by this.",
		func(t *sim.ServerType) *float64 { return &t.Speed }),
	ofServers("busy_w", anAmount, "What each busy processor adds, for a job with no profile.",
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

// givenServerFields adds what an entry may give, and a type does not keep.
var givenServerFields = append([]serverField{
	ofServers("count", aServerCount, "Servers of this type.", nil).asChoice(),
	ofServers("idle_w", anAmount, "Another name for base_w.", nil),
	ofServers("full_w", anAmount, "What a whole server draws at full load, in place of busy_w.", nil),
}, serverFields...)

// ServerFields returns the names of the numbers that describe a type of server.
func ServerFields() []string { return namesOf(serverFields) }

func namesOf(fields []serverField) (names []string) {
	for _, f := range fields {
		names = append(names, f.name)
	}
	return names
}

var (
	aServerCount = aWholeNumber(1, MaxServers)
	otherWatts   = []string{"idle_w", "full_w"}
	// inPlaceOf pairs the fields that say one thing in two ways.
	inPlaceOf = map[string]string{"base_w": "idle_w", "idle_w": "base_w", "busy_w": "full_w", "full_w": "busy_w"}
)

// readWatts reads idle_w and full_w, after the fields in whose place they stand.
func readWatts(r *record, t *sim.ServerType) {
	for _, name := range otherWatts {
		if r.has(name) && r.has(inPlaceOf[name]) {
			r.fail("%s stands in place of %s; give only one", name, inPlaceOf[name])
		}
	}
	field(r, "idle_w", anAmount.parse, &t.BaseW)
	field(r, "full_w", func(raw any) (busyW float64, err error) {
		fullW, err := anAmount.parse(raw)
		if err == nil && fullW < t.BaseW {
			err = fmt.Errorf("%v is less than the %v W that the server draws when idle; it is for a whole server",
				fullW, t.BaseW)
		}
		return (fullW - t.BaseW) / float64(t.Processors), err
	}, &t.BusyW)
}

// serverColumns are the fields of an entry in the list of servers, and the columns of a table of them.
var serverColumns = func() []sheet.Column {
	columns := []sheet.Column{{Name: "type", Aliases: []string{"server_type"}, Required: true}}
	for _, name := range namesOf(givenServerFields) {
		columns = append(columns, numericColumn(name))
	}
	earliest := []string{"type", "count", "processors", "base_w", "speed", "busy_w"}
	for i := range columns {
		columns[i].Synonyms = strings.Fields(serverSynonyms[columns[i].Name])
		columns[i].IsLater = !slices.Contains(earliest, columns[i].Name)
		if slices.Contains(otherWatts, columns[i].Name) {
			columns[i].InPlaceOf = inPlaceOf[columns[i].Name]
		}
	}
	return columns
}()

// serverSynonyms holds what other inventories call the columns. Each may be followed by a unit.
var serverSynonyms = map[string]string{
	"count": "nodes servers hosts machines quantity qty amount how_many " +
		"node_count server_count num_nodes nnodes n_nodes",
	"processors": "cores cpus ncpus ncores procs threads core_count " +
		"cpu_count num_cores num_cpus cores_per_node cpus_per_node",
	"base_w": "idle static p_idle power_idle watts_idle",
	"speed":  "relative_speed speedup speed_factor performance perf",
	"busy_w": "active dynamic watts_per_core w_per_core",
}
