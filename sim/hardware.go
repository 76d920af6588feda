package sim

// ServerType describes one kind of server.
type ServerType struct {
	Name       string
	Processors int
	BaseW      float64 // drawn whenever it is awake
	Speed      float64 // a job with no profile takes its run time divided by this
	BusyW      float64 // drawn by each processor of a job with no profile

	// The rest matters only under [Scheduler.Sleep]. Each power is drawn in place of BaseW.
	SleepW               float64
	BootS, BootW         float64
	ShutdownS, ShutdownW float64
}

// PowerW returns what a server draws in a state, apart from its jobs.
func (t ServerType) PowerW(state PowerState) float64 {
	switch state {
	case ShuttingDown:
		return t.ShutdownW
	case Asleep:
		return t.SleepW
	case Booting:
		return t.BootW
	default:
		return t.BaseW
	}
}

// Profile is how one application runs on one type of server.
type Profile struct {
	DurationS float64 // whatever the job's width
	BusyW     float64 // for each processor
}

// Application is a program whose time and power are known in advance.
type Application struct {
	Name     string
	RuntimeS float64            // its duration at speed 1, for types with no profile
	Profiles map[string]Profile // by the name of the server type
}

// On returns how the application runs on a type of server.
func (a Application) On(t ServerType) Profile {
	if profile, ok := a.Profiles[t.Name]; ok {
		return profile
	}
	return Profile{DurationS: a.RuntimeS / t.Speed, BusyW: t.BusyW}
}

// ReferencePowerW returns the power by which servers of this type are placed:
// that of a full server, averaged over the applications.
func (t ServerType) ReferencePowerW(applications []Application) float64 {
	busyW := t.BusyW
	if len(applications) > 0 {
		sumW := 0.0
		for _, application := range applications {
			sumW += application.On(t).BusyW
		}
		busyW = sumW / float64(len(applications))
	}
	return t.BaseW + float64(float64(t.Processors)*busyW)
}
