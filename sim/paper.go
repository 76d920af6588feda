package sim

// The paper's tables of processors and benchmarks. Columns follow paperTypes.
var (
	paperTypes = [...]struct {
		name     string
		passmark float64
	}{{"i7-4770R", 10381}, {"i7-4960HQ", 10310}, {"i7-4600U", 4498}, {"e5-2697v2", 19125}, {"e3-1230Lv3", 7344}}

	paperBenchmarks = [...]struct {
		name             string
		durationS, busyW [len(paperTypes)]float64
	}{
		{"fft", [...]float64{3400, 3450, 7850, 1850, 4800}, [...]float64{62.27, 45.03, 14.37, 124.54, 23.95}},
		{"c-ray", [...]float64{1150, 1200, 2700, 650, 1650}, [...]float64{33.70, 24.37, 7.78, 67.41, 12.96}},
		{"abinit", [...]float64{1700, 1750, 3950, 950, 2450}, [...]float64{36.11, 26.11, 8.33, 72.22, 13.89}},
		{"linpack", [...]float64{3350, 3400, 7700, 1850, 4750}, [...]float64{53.81, 38.91, 12.42, 107.61, 20.69}},
		{"tar", [...]float64{2000, 2050, 4600, 1100, 2800}, [...]float64{50.92, 36.82, 11.75, 101.83, 19.58}},
	}
)

// PaperServerTypes returns the paper's five types, in its order. Its
// datacenter has ten of each. Speed is the Passmark score relative to the
// first type, and BusyW is the mean over the five applications. The paper
// has no sleep: its times and power are rounded from Grid'5000's Taurus nodes.
func PaperServerTypes() []ServerType {
	types := make([]ServerType, len(paperTypes))
	for i, t := range paperTypes {
		sumW := 0.0
		for _, benchmark := range paperBenchmarks {
			sumW += benchmark.busyW[i]
		}
		types[i] = ServerType{
			Name: t.name, Processors: 18, BaseW: 130,
			Speed: t.passmark / paperTypes[0].passmark,
			BusyW: sumW / float64(len(paperBenchmarks)),

			SleepW: 10, BootS: 150, BootW: 130, ShutdownS: 6, ShutdownW: 130,
		}
	}
	return types
}

// PaperApplications returns the paper's five benchmarks, each with a profile
// for each of [PaperServerTypes].
func PaperApplications() []Application {
	applications := make([]Application, len(paperBenchmarks))
	for i, benchmark := range paperBenchmarks {
		profiles := make(map[string]Profile, len(paperTypes))
		for j, t := range paperTypes {
			profiles[t.name] = Profile{DurationS: benchmark.durationS[j], BusyW: benchmark.busyW[j]}
		}
		applications[i] = Application{Name: benchmark.name, RuntimeS: benchmark.durationS[0], Profiles: profiles}
	}
	return applications
}
