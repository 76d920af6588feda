package spec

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
