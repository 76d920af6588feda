package main

import (
	"fmt"
	"io"

	"github.com/heatsweep/heatsweep/sweep"
)

func printCalibration(to io.Writer, c *sweep.Calibration) error {
	out := newColumns(to)
	printSchedules(out, c)
	for _, finding := range c.Findings {
		printParagraph(out, finding)
	}
	if c.Declined != "" {
		fmt.Fprintln(out)
		printParagraph(out, "No watts were fitted. "+c.Declined)
	}
	if len(c.Servers) == 0 {
		return out.Flush()
	}
	fmt.Fprintln(out, "\ntype\tbase_w\t95% range\tin the spec\tbusy_w\t95% range\tin the spec\tfull_w")
	for _, s := range c.Servers {
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", s.Type, wattsCells(s.BaseW, s.BaseWLow, s.BaseWHigh, s.SpecBaseW),
			wattsCells(s.BusyW, s.BusyWLow, s.BusyWHigh, s.SpecBusyW), fourDigits(s.FullW))
	}
	fmt.Fprintf(out, "\nerror on the last %d of %d hours\tenergy\tmean hourly\n", (len(c.Hours)+1)/2, len(c.Hours))
	fmt.Fprintf(out, "watts fitted to the first %d\t%+.1f%%\t%.1f%%\n", len(c.Hours)/2, 100**c.EnergyError, 100**c.HourlyError)
	fmt.Fprintf(out, "the spec's watts\t%+.1f%%\t%.1f%%\n", 100**c.SpecEnergyError, 100**c.SpecHourlyError)
	fmt.Fprintf(out, "\nAdd these lines to a spec, and its report gives the range of a saving:\n\n%s", c.SpecLines)
	return out.Flush()
}

func wattsCells(fitted, low, high, inSpec float64) string {
	return fmt.Sprintf("%s\t%s to %s\t%s", fourDigits(fitted), fourDigits(low), fourDigits(high), fourDigits(inSpec))
}

// fourDigits writes a large number whole, and not with an exponent.
func fourDigits(watts float64) string {
	if watts >= 1000 {
		return fmt.Sprintf("%.0f", watts)
	}
	return fmt.Sprintf("%.4g", watts)
}

func printSchedules(out io.Writer, c *sweep.Calibration) {
	r, s := c.Recorded, c.Simulated
	if s == nil {
		return
	}
	isRecorded := r != nil
	if !isRecorded {
		r = s
	}
	row := func(name, format string, recorded, simulated float64, isKnown bool) {
		inLog := "unknown"
		if isKnown {
			inLog = fmt.Sprintf(format, recorded)
		}
		fmt.Fprintf(out, "%s\t%s\t"+format+"\n", name, inLog, simulated)
	}
	fmt.Fprintln(out, "schedule\trecorded\tsimulated")
	row("mean wait", "%.0f s", r.MeanWaitS, s.MeanWaitS, isRecorded)
	row("median wait", "%.0f s", r.MedianWaitS, s.MedianWaitS, isRecorded)
	row("utilization", "%.1f%%", 100*r.Utilization, 100*s.Utilization, isRecorded)
	for i, idle := range s.Idle {
		inLog := idle
		if len(r.Idle) > 0 {
			inLog = r.Idle[i]
		}
		name := fmt.Sprintf("node time idle past %v s", idle.TimeoutS)
		row(name, "%.1f%%", 100*inLog.Share, 100*idle.Share, isRecorded && len(r.Idle) > 0)
	}
	fmt.Fprintln(out)
}
