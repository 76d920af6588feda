package spec

import (
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

func fieldKey(name, meaning string, column func(*trace.Fields) *string) *key {
	return setting("workload.fields."+name, OnRuns, "", aText, meaning,
		func(s *Settings) *string { return column(&s.Workload.Trace.Fields) }).when((*Settings).HasTrace)
}

// fieldKeys say how to read a trace that is a table with names of its own.
var fieldKeys = append(allAs(condition, []*key{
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
