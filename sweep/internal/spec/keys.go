package spec

import (
	"slices"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// The values of room.matrix_kind.
const (
	HeatDistribution  = "heat-distribution"
	CrossInterference = "cross-interference"
)

// RandomTies is the value of scheduler.ties that draws among equal servers.
const RandomTies = "random"

// Effect says what a key can change.
type Effect int

// Each effect includes those before it.
const (
	OnOperation Effect = iota // how a sweep is carried out; such a key is no axis
	OnRuns                    // the results of runs
	OnPlacement               // where servers stand, or how warm their inlets are
)

// key declares one setting.
type key struct {
	name     string
	effect   Effect
	fallback any
	parse    func(raw any) (any, error)
	store    func(*Settings, any)
	load     func(*Settings) any
	// applies reports whether the key has any effect, given the others. Nil means always.
	applies func(*Settings) bool
}

func setting[T any](name string, effect Effect, fallback T, parse func(any) (T, error), field func(*Settings) *T) *key {
	return &key{
		name: name, effect: effect, fallback: fallback,
		parse: func(raw any) (any, error) { return parse(raw) },
		store: func(s *Settings, value any) { *field(s) = value.(T) },
		load:  func(s *Settings) any { return *field(s) },
	}
}

func fileSetting(name string, effect Effect, field func(*Settings) *File) *key {
	return setting(name, effect, File{}, func(raw any) (File, error) {
		path, err := parseText(raw)
		return File{Key: name, Name: path}, err
	}, field)
}

func (k *key) when(applies func(*Settings) bool) *key {
	k.applies = applies
	return k
}

func builtInRoom(s *Settings) bool { return !s.HasMatrix() }
func hasAirflow(s *Settings) bool  { return s.HasMatrix() && s.Room.Heat.Kind == CrossInterference }
func poisson(s *Settings) bool     { return !s.HasTrace() }

var paperCooling = thermal.PaperCooling()

// keys lists every setting but the grid and the hardware. A run's identity
// covers only the keys that differ from their fallback, so a new key leaves
// finished runs valid, and a changed fallback needs a new model version.
var keys = []*key{
	fileSetting("room.matrix", OnPlacement, func(s *Settings) *File { return &s.Room.Heat.Matrix }),
	setting("room.matrix_kind", OnPlacement, HeatDistribution, oneOf(HeatDistribution, CrossInterference), func(s *Settings) *string { return &s.Room.Heat.Kind }).when((*Settings).HasMatrix),
	setting("room.scale", OnPlacement, 1, number(0, maxMagnitude), func(s *Settings) *float64 { return &s.Room.Heat.Scale }),
	setting("room.transpose", OnPlacement, false, parseBool, func(s *Settings) *bool { return &s.Room.Heat.Transpose }),
	setting("room.rows", OnPlacement, 0, integer(0, MaxSlots), func(s *Settings) *int { return &s.Room.Heat.Layout.Rows }).when(builtInRoom),
	setting("room.racks", OnPlacement, 0, integer(0, MaxSlots), func(s *Settings) *int { return &s.Room.Heat.Layout.Racks }).when(builtInRoom),
	setting("room.height", OnPlacement, 0, integer(0, MaxSlots), func(s *Settings) *int { return &s.Room.Heat.Layout.Height }).when(builtInRoom),
	setting("room.flow_m3_s", OnPlacement, 0.1, parsePositive, func(s *Settings) *float64 { return &s.Room.Heat.FlowM3S }).when(hasAirflow),
	setting("room.density_kg_m3", OnPlacement, 1.168, parsePositive, func(s *Settings) *float64 { return &s.Room.Heat.DensityKgM3 }).when(hasAirflow),
	setting("room.heat_capacity_j_kg_k", OnPlacement, 1004, parsePositive, func(s *Settings) *float64 { return &s.Room.Heat.HeatCapacityJKgK }).when(hasAirflow),
	setting("room.redline_c", OnRuns, paperCooling.RedlineC, number(-273.15, 1000), func(s *Settings) *float64 { return &s.Room.Cooling.RedlineC }),
	setting("room.cop.a", OnRuns, paperCooling.CoP.A, number(0, 1000), func(s *Settings) *float64 { return &s.Room.Cooling.CoP.A }),
	setting("room.cop.b", OnRuns, paperCooling.CoP.B, number(-1000, 1000), func(s *Settings) *float64 { return &s.Room.Cooling.CoP.B }),
	setting("room.cop.c", OnRuns, paperCooling.CoP.C, number(-1e6, 1e6), func(s *Settings) *float64 { return &s.Room.Cooling.CoP.C }),

	fileSetting("workload.trace", OnRuns, func(s *Settings) *File { return &s.Workload.Trace.File }),
	setting("workload.columns", OnRuns, "", parseNames, func(s *Settings) *string { return &s.Workload.Trace.Columns }).when((*Settings).HasTrace),
	setting("workload.from_s", OnRuns, 0, number(0, maxMagnitude), func(s *Settings) *float64 { return &s.Workload.Trace.FromS }).when((*Settings).HasTrace),
	setting("workload.to_s", OnRuns, 0, number(0, maxMagnitude), func(s *Settings) *float64 { return &s.Workload.Trace.ToS }).when((*Settings).HasTrace),
	setting("workload.max_jobs", OnRuns, 0, integer(0, MaxJobs), func(s *Settings) *int { return &s.Workload.Trace.MaxJobs }).when((*Settings).HasTrace),
	setting("workload.hours", OnRuns, 8, number(0, 1e8), func(s *Settings) *float64 { return &s.Workload.Hours }).when(poisson),
	setting("workload.min_processors", OnRuns, 1, integer(1, MaxSlots*maxProcessors), func(s *Settings) *int { return &s.Workload.MinProcessors }).when(poisson),
	setting("workload.max_processors", OnRuns, 8, integer(1, MaxSlots*maxProcessors), func(s *Settings) *int { return &s.Workload.MaxProcessors }).when(poisson),
	setting("workload.mean_work_h", OnRuns, 0, number(0, maxMagnitude), func(s *Settings) *float64 { return &s.Workload.MeanWorkH }).when(poisson),

	setting("scheduler.ties", OnRuns, RandomTies, oneOf(RandomTies, "first"), func(s *Settings) *string { return &s.Ties }),
	setting("scheduler.queue", OnRuns, "sjf", oneOf("sjf", "fcfs", "easy"), func(s *Settings) *string { return &s.Queue }),

	setting("placement.steps", OnPlacement, 0, integer(0, 1<<31-1), func(s *Settings) *int { return &s.Placement.Steps }),
	setting("placement.pins", OnPlacement, nil, parsePins, func(s *Settings) *[]Pin { return &s.Placement.Pins }),

	setting("output.jobs", OnOperation, false, parseBool, func(s *Settings) *bool { return &s.Output.Jobs }),
	setting("output.timeline", OnOperation, false, parseBool, func(s *Settings) *bool { return &s.Output.Timeline }),

	setting("slurm.partition", OnOperation, "", parseText, func(s *Settings) *string { return &s.Slurm.Partition }),
	setting("slurm.account", OnOperation, "", parseText, func(s *Settings) *string { return &s.Slurm.Account }),
	setting("slurm.time", OnOperation, "", parseText, func(s *Settings) *string { return &s.Slurm.Time }),
	setting("slurm.memory", OnOperation, "", parseText, func(s *Settings) *string { return &s.Slurm.Memory }),
	setting("slurm.cpus", OnOperation, 1, integer(1, 1<<16), func(s *Settings) *int { return &s.Slurm.CPUs }),
	setting("slurm.tasks", OnOperation, 0, integer(0, 1_000_000), func(s *Settings) *int { return &s.Slurm.Tasks }),
	setting("slurm.throttle", OnOperation, 0, integer(0, 1_000_000), func(s *Settings) *int { return &s.Slurm.Throttle }),
	setting("slurm.options", OnOperation, nil, parseTexts, func(s *Settings) *[]string { return &s.Slurm.Options }),
	setting("slurm.program", OnOperation, "", parseText, func(s *Settings) *string { return &s.Slurm.Program }),
}

// The keys that have a decoder of their own.
const (
	serversKey      = "servers"
	applicationsKey = "applications"
	gridPrefix      = "grid."
	loadKey         = "grid.load"
	heuristicKey    = "grid.heuristic"
	fuzzyKey        = "grid.fuzzy"
	placementKey    = "grid.placement"
	seedsKey        = "grid.seeds"
)

// Keys returns the name of every key, but for those that make a setting an axis.
func Keys() []string {
	names := []string{serversKey, applicationsKey, loadKey, heuristicKey, fuzzyKey, placementKey, seedsKey}
	for _, k := range keys {
		names = append(names, k.name)
	}
	return names
}

// canBeAxis reports whether the key is a scalar that bears on results.
func (k *key) canBeAxis() bool {
	_, isList := k.fallback.([]Pin)
	return k.effect != OnOperation && !isList
}

// allKeys is Keys and the axes that settings can become.
var allKeys = func() []string {
	names := Keys()
	for _, k := range keys {
		if k.canBeAxis() {
			names = append(names, gridPrefix+k.name)
		}
	}
	return names
}()

func isKey(name string) bool { return slices.Contains(allKeys, name) }
