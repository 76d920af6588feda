package spec

// The limits of a spec, all well above real use. Past them a spec is refused at once.
const (
	MaxSlots         = 10_000  // of a heat model
	MaxServers       = 200_000 // without one
	MaxJobs          = 50_000_000
	MaxRuns          = 1_000_000_000
	maxAxisValues    = 1_000_000
	maxScenarios     = 100_000 // on one axis
	maxScenarioSeeds = 1_000_000
	maxDesignBytes   = 64 << 20
	maxProcessors    = 100_000 // in one server
	maxSpecBytes     = 16 << 20
	maxSpecNodes     = 2_000_000 // after YAML aliases are expanded
	maxSpecDepth     = 32

	maxApplications = 1_000
	maxHardware     = 100_000 // that the keys under "server" make of one list of servers
	// maxMagnitude bounds times, powers and factors, so that no sum of their products overflows.
	maxMagnitude = 1e12
)
