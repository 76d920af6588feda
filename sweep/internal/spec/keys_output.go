package spec

var outputKeys = []*key{
	setting("output.jobs", OnOperation, false, aFlag,
		"Write a row for each simulated job.",
		func(s *Settings) *bool { return &s.Output.Jobs }),
	setting("output.timeline", OnOperation, false, aFlag,
		"Write power and temperatures over time.",
		func(s *Settings) *bool { return &s.Output.Timeline }),
}
