package spec

// RandomTies is the value of scheduler.ties that draws among equal servers.
const RandomTies = "random"

var schedulerKeys = allAs(choice, []*key{
	setting("scheduler.ties", OnRuns, RandomTies, aChoice(RandomTies, "first"),
		"Which of equally good servers to take: any, or the lowest slot.",
		func(s *Settings) *string { return &s.Ties }),
	setting("scheduler.queue", OnRuns, "sjf", aChoice("sjf", "fcfs", "easy"),
		"The discipline for jobs that cannot start at once.",
		func(s *Settings) *string { return &s.Queue }),
})
