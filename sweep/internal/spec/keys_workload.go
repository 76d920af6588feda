package spec

import (
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

// The values of workload.resource and workload.release that are not the default.
const (
	GPU      = "gpu"
	eligible = "eligible"
)

// Options says how to read the trace.
func (t Trace) Options() trace.Options {
	options := trace.Options{
		Where: conditionsIn(t.Where), ByGPU: t.Resource == GPU, FromEligible: t.Release == eligible,
		Fields: t.Fields, Values: valuesIn(t.OwnValues), DateOrder: stamp.Order(t.DateOrder),
		FromS: t.FromS, ToS: t.ToS, MaxJobs: t.MaxJobs,
	}
	if t.TimeZone != "" {
		options.Zone, _ = stamp.Zone(t.TimeZone) // aTimeZone has checked it
	}
	if t.SkipJobs != "" {
		options.SkipJobs = strings.Split(t.SkipJobs, ",")
	}
	if t.Columns != "" {
		options.Columns = strings.Split(t.Columns, ",")
	}
	return options
}

func poisson(s *Settings) bool { return !s.HasTrace() }

var workloadKeys = allAs(condition, []*key{
	fileSetting("workload.trace", OnRuns,
		"A file of jobs, in place of Poisson arrivals.",
		func(s *Settings) *File { return &s.Workload.Trace.File }),
	setting("workload.columns", OnRuns, "", someNames,
		"The names of the trace's columns, if it has no header.",
		func(s *Settings) *string { return &s.Workload.Trace.Columns }).when((*Settings).HasTrace),
	setting("workload.from_s", OnRuns, 0, anAmount,
		"The first release time to keep.",
		func(s *Settings) *float64 { return &s.Workload.Trace.FromS }).when((*Settings).HasTrace),
	setting("workload.to_s", OnRuns, 0, anAmount,
		"The end of the release times to keep; 0 is none.",
		func(s *Settings) *float64 { return &s.Workload.Trace.ToS }).when((*Settings).HasTrace),
	setting("workload.max_jobs", OnRuns, 0, aWholeNumber(0, MaxJobs),
		"The most jobs to keep; 0 is all.",
		func(s *Settings) *int { return &s.Workload.Trace.MaxJobs }).when((*Settings).HasTrace),
	setting("workload.hours", OnRuns, 8, aNumber(0, 1e8),
		"How long Poisson arrivals last.",
		func(s *Settings) *float64 { return &s.Workload.Hours }).when(poisson),
	setting("workload.min_processors", OnRuns, 1, aWholeNumber(1, MaxSlots*maxProcessors),
		"The width of the narrowest Poisson job.",
		func(s *Settings) *int { return &s.Workload.MinProcessors }).when(poisson),
	setting("workload.max_processors", OnRuns, 8, aWholeNumber(1, MaxSlots*maxProcessors),
		"The width of the widest Poisson job.",
		func(s *Settings) *int { return &s.Workload.MaxProcessors }).when(poisson),
	setting("workload.mean_work_h", OnRuns, 0, anAmount,
		"A job's mean processor-hours, which turn a load into a rate; 0 follows the job mix.",
		func(s *Settings) *float64 { return &s.Workload.MeanWorkH }).when(poisson),
	setting("workload.where", OnRuns, "", someConditions,
		"Keeps the rows whose columns have these values, such as {Partition: gpu}.",
		func(s *Settings) *string { return &s.Workload.Trace.Where }).when((*Settings).HasTrace),
	setting(trace.ValuesKey, OnRuns, "", someValues,
		"Names for formulas, each for a column of the trace, such as {use: cpu_usage}.",
		func(s *Settings) *string { return &s.Workload.Trace.OwnValues }).when((*Settings).HasTrace),
	formulaSetting(IntensityKey, formulaForm{scope: policy.JobScope, neutral: "1", without: claimName, limit: notNegative},
		"What a job's power is multiplied by: a number, or a formula of the job.",
		func(s *Settings) *Formula { return &s.Intensity }),
	setting("workload.skip_jobs", OnRuns, "", someIDs,
		"The IDs of jobs to leave out.",
		func(s *Settings) *string { return &s.Workload.Trace.SkipJobs }).when((*Settings).HasTrace),
	setting("workload.resource", OnRuns, "cpu", aChoice("cpu", GPU),
		"What a job's width, and so a server's processors, are counted in.",
		func(s *Settings) *string { return &s.Workload.Trace.Resource }).when((*Settings).HasTrace),
	setting("workload.release", OnRuns, "submit", aChoice("submit", eligible),
		"Whether a job arrives when it was submitted, or when Slurm found it eligible to run.",
		func(s *Settings) *string { return &s.Workload.Trace.Release }).when((*Settings).HasTrace),
})

func fieldKey(name, meaning string, column func(*trace.Fields) *string) *key {
	return setting("workload.fields."+name, OnRuns, "", aText, meaning,
		func(s *Settings) *string { return column(&s.Workload.Trace.Fields) }).when((*Settings).HasTrace)
}

// fieldKeys say how to read a trace that is a table with names of its own.
var fieldKeys = append(allAs(condition, []*key{
	fieldKey("release",
		"The trace's column of submit times or dates. A unit may follow its name, as in \"submitted (ms)\".",
		func(f *trace.Fields) *string { return &f.Release }),
	fieldKey("runtime", "The trace's column of run times, in seconds unless its name ends in a unit.",
		func(f *trace.Fields) *string { return &f.Runtime }),
	fieldKey("processors", "The trace's column of jobs' widths.",
		func(f *trace.Fields) *string { return &f.Processors }),
	fieldKey("requested", "The trace's column of requested times.",
		func(f *trace.Fields) *string { return &f.Requested }),
	fieldKey("id", "The trace's column of job IDs.",
		func(f *trace.Fields) *string { return &f.ID }),
	setting("workload.date_order", OnRuns, "", aDateOrder,
		"How to read the trace's dates such as 01/02/2024, if its first rows do not show it.",
		func(s *Settings) *string { return &s.Workload.Trace.DateOrder }).when((*Settings).HasTrace),
	setting("workload.time_zone", OnRuns, "", aTimeZone,
		"The zone of the trace's dates that name none, such as Europe/Berlin. Omit it for the header's, or else UTC.",
		func(s *Settings) *string { return &s.Workload.Trace.TimeZone }).when((*Settings).HasTrace),
	// Without an end, the start is for calibrate alone, and changes no run.
	fieldKey("start", "The trace's column of the times at which jobs started.",
		func(f *trace.Fields) *string { return &f.Start }).when(runsFromStartToEnd).orForPictures(),
	fieldKey("end", "The trace's column of the times at which jobs ended. With start, it stands in place of runtime.",
		func(f *trace.Fields) *string { return &f.End }),
}), nodesKey)

var nodesKey = setting("workload.fields.nodes", OnOperation, "", aText,
	"The trace's column of the nodes that jobs ran on, or the number of SWF's field, for calibrate.",
	func(s *Settings) *string { return &s.Workload.Trace.Fields.Nodes })

func runsFromStartToEnd(s *Settings) bool { return s.HasTrace() && s.Workload.Trace.Fields.End != "" }

var aTimeZone = aCheckedText(func(text string) error {
	_, err := stamp.Zone(text)
	return err
})

// Meter is the section "meter": the part of a run that is also metered period by period.
type Meter struct{ From, To, Period AutoTime }

var meterKeys = allAs(condition, []*key{
	setting("meter.from_s", OnRuns, AutoTime{}, aTimeOr[AutoTime](automatic),
		"Where the window starts. Omit it for the first release plus a warm-up.",
		func(s *Settings) *AutoTime { return &s.Meter.From }),
	setting("meter.to_s", OnRuns, AutoTime{}, aTimeOr[AutoTime](automatic),
		"Where the window ends. Omit it for the last release.",
		func(s *Settings) *AutoTime { return &s.Meter.To }),
	setting("meter.period_s", OnRuns, AutoTime{}, aTimeOr[AutoTime](automatic),
		"The length of a period of the window. Omit it for a week.",
		func(s *Settings) *AutoTime { return &s.Meter.Period }),
})
