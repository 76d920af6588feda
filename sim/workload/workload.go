// Package workload describes the jobs that a simulation plays, and draws the
// paper's Poisson arrivals.
package workload

// NoApplication is the Application of a job that has a run time of its own.
const NoApplication = -1

// Job is one rigid job.
type Job struct {
	ReleaseS    float64 // when it is submitted
	RuntimeS    float64 // its duration at speed 1; used only with NoApplication
	RequestedS  float64 // the time limit that its owner asked for, at speed 1; 0 if unknown
	Processors  int32   // its width
	Application int32   // an index into the datacenter's applications, or NoApplication
}
