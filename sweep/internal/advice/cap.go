package advice

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// checkCap tells of a cap that the idle room exceeds, and of a last row that may not last as was meant.
func checkCap(w *warningList, p *load.Sweep, s *spec.Settings) {
	given, read := s.Electricity.Of(series.Cap), p.World.SeriesOf(s, series.Cap)
	idleW, leastW := 0.0, world.Constant(given, series.Cap)
	for _, serverType := range s.Hardware.Servers {
		idleW += s.Hardware.Types[serverType].IdleW(s.Sleeps())
	}
	if read != nil {
		leastW = slices.Min(read.Values)
	}
	if leastW < idleW {
		hint := ""
		if given.Unit == "" && 1000*leastW >= idleW && 100*leastW < idleW {
			hint = " If it is in kilowatts, set power.cap_w_unit to kW."
		}
		w.add("power.cap_w is as low as %.10g W, and the servers count as %.10g W with no job, asleep or not. "+
			"No job runs at such a time, and the servers may still draw more than the cap.%s", leastW, idleW, hint)
	}
	if read != nil {
		checkLastRow(w, read, s.Electricity.Repeat)
	}
}

func checkLastRow(w *warningList, read *world.Series, repeats bool) {
	cycleS, isEven := read.EndS-read.TimesS[0], true
	for row, timeS := range read.TimesS[1:] {
		isEven = isEven && timeS-read.TimesS[row] == read.StepS
	}
	switch {
	case read.EndIsGiven && !repeats:
		w.add("%s: the last row holds for ever, past its own end. "+
			"Add a row for the time after it, or set electricity.repeat.", read.File.Name)
	case repeats && !read.EndIsGiven && !isEven:
		w.add("%s repeats every %s, since its last row is taken to last %s, the median of its steps. "+
			"For another cycle, give each row a start and an end.",
			read.File.Name, series.FormatSpan(cycleS), series.FormatSpan(read.StepS))
	}
}

// describeCap gives a sentence for each cap, which tells what follows a file's last row.
func describeCap(p *load.Sweep) (sentences []string) {
	for s := range p.Plan.Scenarios() {
		given, read := s.Settings.Electricity.Of(series.Cap), p.World.SeriesOf(&s.Settings, series.Cap)
		if given.Rate.IsConstant {
			sentences = appendNew(sentences, fmt.Sprintf("%.10g W at all times", world.Constant(given, series.Cap)))
		}
		if read == nil {
			continue
		}
		last := len(read.Values) - 1
		after := fmt.Sprintf("%.10g W for ever from %s", read.Values[last], read.FormatTime(read.TimesS[last]))
		if s.Settings.Electricity.Repeat {
			after = "it repeats every " + series.FormatSpan(read.EndS-read.TimesS[0])
		}
		sentences = appendNew(sentences, fmt.Sprintf("%s, from %.10g to %.10g W (column %q); %s",
			read.File.Name, slices.Min(read.Values), slices.Max(read.Values), read.Column, after))
	}
	return sentences
}
