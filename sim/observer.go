package sim

// Allocation is the part of a job that runs on one server. A job that spans
// servers has several, with the same start and end.
type Allocation struct {
	Job        int // an index into the jobs given to the simulation
	Slot       int
	Processors int
	StartS     float64
	EndS       float64
	PowerW     float64
}

// Sample is the state of the room from TimeS until the next sample.
type Sample struct {
	TimeS          float64
	RunningJobs    int
	QueuedJobs     int
	BusyProcessors int
	ComputingW     float64 // base power included
	CoolingW       float64
	PeakRiseC      float64
	SupplyTempC    float64
}

// Observer receives a simulation's details as they happen. Either function may be nil.
type Observer struct {
	// Allocated is called for each server that a job starts on.
	Allocated func(Allocation)
	// Sampled is called for each state that lasts longer than zero seconds,
	// and for the idle room at the makespan.
	Sampled func(Sample)
}
