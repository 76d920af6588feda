package advice

import (
	"slices"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// The bounds lie outside all real hardware, from a single-board computer to a node of GPUs.
const (
	leastBaseW       = 2
	leastBusyW       = 0.05
	greatestCPUsW    = 12_000 // of all the processors in one server
	greatestSpeed    = 100
	greatestRuntimeS = 14 * stamp.DayS // of a usual job
)

func checkHardware(w *warningList, s *spec.Settings) {
	h := s.Hardware
	for _, t := range h.Types {
		busyW := []float64{t.BusyW}
		for _, application := range h.Applications {
			busyW = append(busyW, application.On(t).BusyW)
		}
		tiny := slices.IndexFunc(busyW, func(watts float64) bool { return watts > 0 && watts < leastBusyW })
		switch allW := t.ReferencePowerW(h.Applications) - t.BaseW; {
		case t.BaseW > 0 && t.BaseW < leastBaseW:
			w.add("Servers of type %q have a base_w of %v, which looks like kilowatts. "+
				"Give base_w and busy_w in watts: %.6g for %[2]v kW.", t.Name, t.BaseW, 1000*t.BaseW)
		case tiny >= 0:
			w.add("Servers of type %q have a busy_w of %v, which looks like kilowatts. "+
				"Give it in watts: %.6g for %[2]v kW.", t.Name, busyW[tiny], 1000*busyW[tiny])
		case allW > greatestCPUsW && s.Workload.Trace.Resource != spec.GPU:
			w.add("The %d processors of a server of type %q would draw %.0f W. busy_w is for one processor: "+
				"(the power at full load - base_w) / processors.", t.Processors, t.Name, allW)
		}
		if hasOddSpeed(t) {
			w.add("Servers of type %q have a speed of %v, and would divide every run time by that. "+
				"speed is a ratio, not MHz or a score: 1 for the servers on which the run times were measured.",
				t.Name, t.Speed)
		}
	}
	spellings := map[string]string{}
	for _, application := range h.Applications {
		key := sheet.Key(application.Name)
		if other, found := spellings[key]; found && key != "" {
			w.add("%q and %q count as two applications. If they are one, spell them alike.", other, application.Name)
		}
		spellings[key] = application.Name
		if application.RuntimeS > greatestRuntimeS {
			w.add("Application %q runs for %.0f days. If its runtime_s is in milliseconds, divide it by 1000.",
				application.Name, application.RuntimeS/stamp.DayS)
		}
	}
}

func hasOddSpeed(t sim.ServerType) bool { return t.Speed >= greatestSpeed }
