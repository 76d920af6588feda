package spec

import "github.com/heatsweep/heatsweep/sweep/internal/input/trace"

func fieldKey(name, meaning string, column func(*trace.Fields) *string) *key {
	return setting("workload.fields."+name, OnRuns, "", aText, meaning,
		func(s *Settings) *string { return column(&s.Workload.Trace.Fields) }).when((*Settings).HasTrace)
}

// fieldKeys say how to read a trace that is a table with names of its own.
var fieldKeys = allAs(condition, []*key{
	fieldKey("release", "The trace's column of submit times or dates. A unit may follow its name, as in \"submitted (ms)\".",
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
})
