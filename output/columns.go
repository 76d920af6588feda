package output

import (
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

// field is a column with what the manual says of it.
type field struct {
	table.Column
	unit, meaning string
}

func required(name string, kind table.Kind, unit, meaning string) field {
	return field{table.Column{Name: name, Kind: kind}, unit, meaning}
}

func nullable(name string, kind table.Kind, unit, meaning string) field {
	return field{table.Column{Name: name, Kind: kind, Nullable: true}, unit, meaning}
}

var (
	runIDField     = required("run_id", table.String, "", "Hash of what the run means, in hexadecimal")
	loadField      = nullable("load", table.Double, "", "Offered load; null for a trace played as it is")
	heuristicField = required("heuristic", table.String, "", "Scheduling heuristic")
	fuzzyField     = nullable("fuzzy", table.Double, "", "Fuzzy factor; null where the heuristic has no use for it")
	placementField = required("placement", table.String, "", "Placement of the servers in the slots")
	seedField      = required("seed", table.Int64, "", "Seed of the workload and of tie-breaking")
	countField     = required("count", table.Int64, "", "Runs of the grid point, one for each seed")
	slotField      = required("slot", table.Int32, "", "Position in the room, from 0")

	pointFields = []field{loadField, heuristicField, fuzzyField, placementField}

	slotFields = []field{
		slotField,
		nullable("server_type", table.String, "", "Type of the server in the slot; null if it is empty"),
		required("reference_power_w", table.Double, "W", "Power of the full server, averaged over the applications"),
		nullable("rise_c", table.Double, "°C",
			"Inlet temperature above the supply air, with every server at reference power; null with no heat model"),
		required("row", table.Int32, "", "Row of racks, from 0"),
		required("rack", table.Int32, "", "Rack within the row, from 0"),
		required("level", table.Int32, "", "Height within the rack; 0 is the top"),
	}

	jobFields = []field{
		runIDField,
		required("job", table.Int64, "", "Index of the job in the workload, from 0"),
		nullable("application", table.String, "", "Application; null for a job with only a run time"),
		required("processors", table.Int32, "", "Processors that the job uses on this server"),
		slotField,
		required("server_type", table.String, "", "Type of the server"),
		required("release_s", table.Double, "s", "When the job arrived"),
		required("start_s", table.Double, "s", "When it started"),
		required("end_s", table.Double, "s", "When it completed"),
		required("power_w", table.Double, "W", "Power that it draws on this server"),
		nullable("job_id", table.String, "", "The trace's own ID of the job; null if it has none"),
		required("frequency", table.Double, "", "Share of the top frequency at which it ran"),
		required("boot_wait_s", table.Double, "s", "Time for which it held its servers and waited for them to wake"),
	}

	stateFields = []field{
		runIDField,
		slotField,
		required("state", table.String, "", "`shutting_down`, `asleep` or `booting`"),
		required("start_s", table.Double, "s", "When the server entered that state"),
		required("end_s", table.Double, "s", "When it left it, or the end of the metered time"),
	}

	timelineFields = []field{
		runIDField,
		required("time_s", table.Double, "s", "Start of the state, which lasts until the next row"),
		required("running_jobs", table.Int32, "", "Jobs that are running"),
		required("queued_jobs", table.Int32, "", "Jobs that are waiting to be given servers"),
		required("busy_processors", table.Int32, "", "Processors of the running jobs"),
		required("computing_power_w", table.Double, "W", "Power of all servers, base power included"),
		required("cooling_power_w", table.Double, "W", "Power of the cooling"),
		nullable("peak_rise_c", table.Double, "°C", "Hottest inlet above the supply air; null with no heat model"),
		nullable("supply_temp_c", table.Double, "°C", "Temperature of the supply air; null with no heat model"),
		required("asleep_servers", table.Int32, "", "Servers that are asleep"),
		required("booting_servers", table.Int32, "", "Servers that are booting"),
		nullable("carbon_g_per_kwh", table.Double, "g/kWh", "Carbon intensity; null if none is given"),
		nullable("price_per_kwh", table.Double, "", "Price of a kWh; null if none is given"),
		nullable("cap_w", table.Double, "W", "Cap on the power of all servers; null if none is given"),
	}

	metrics = sim.Metrics()

	// runKeyColumns come before the other axes in runs.parquet.
	runKeyColumns = slices.Concat(columnsOf(runIDField), columnsOf(pointFields...), columnsOf(seedField))
	metricColumns = columnsOf(metricFields()...)
	periodColumns = columnsOf(periodFields()...)

	// statistics are the suffixes of each metric's columns in the summary.
	statistics = []string{"_mean", "_sd", "_ci95_low", "_ci95_high"}
)

func metricFields() (fields []field) {
	for _, m := range metrics {
		fields = append(fields, nullable(m.Name, metricKind(m.Count), m.Unit, m.Meaning))
	}
	return fields
}

// periodFields follow run_id in periods.parquet.
func periodFields() (fields []field) {
	for _, m := range sim.PeriodMetrics() {
		fields = append(fields, nullable(m.Name, metricKind(m.Count), m.Unit, m.Meaning))
	}
	return fields
}

func metricKind(isCount bool) table.Kind {
	if isCount {
		return table.Int64
	}
	return table.Double
}

func columnsOf(fields ...field) []table.Column {
	columns := make([]table.Column, len(fields))
	for i, f := range fields {
		columns[i] = f.Column
	}
	return columns
}

func summaryColumns(axes, metrics []table.Column) []table.Column {
	columns := slices.Concat(columnsOf(pointFields...), axes, columnsOf(countField))
	for _, metric := range metrics {
		for _, suffix := range statistics {
			columns = append(columns, table.Column{Name: metric.Name + suffix, Kind: table.Double, Nullable: true})
		}
	}
	return columns
}

// PlacementColumns returns the columns of placements.parquet: placement, the
// given axes, slot, server_type, reference_power_w, rise_c, row, rack and level.
// Where a placement depends on load, heuristic and fuzzy, those lead the axes.
func PlacementColumns(axes []table.Column) []table.Column {
	return slices.Concat(columnsOf(placementField), axes, columnsOf(slotFields...))
}

// JobColumns returns the columns of a file in jobs/, which has a row for each job and server.
func JobColumns() []table.Column { return columnsOf(jobFields...) }

// TimelineColumns returns the columns of a file in timeline/.
func TimelineColumns() []table.Column { return columnsOf(timelineFields...) }

// StateColumns returns the columns of a file in states/, which has a row for each time that a server is not awake.
func StateColumns() []table.Column { return columnsOf(stateFields...) }
