package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sweep"
)

type calibrateFlags struct {
	answerFlags
	power sweep.PowerFile
}

func calibrateCommand() *cobra.Command {
	var f calibrateFlags
	command := &cobra.Command{
		Use:   "calibrate SPEC",
		Short: "Compare the model with a cluster's own log, and fit its watts to a meter",
		Long: `Calibrate simulates the spec's first grid point, and compares its waits, utilization and idle time
with those that the log records. With --power it also fits the servers' idle and busy watts
to a meter, scores them on days that the fit has not seen, and draws the power over time.`,
		Example: `  heatsweep calibrate sweep.yaml
  heatsweep calibrate sweep.yaml --power pdu.csv --out fitted.csv`,
		Args: f.specOrOverrides,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.StringVar(&f.power.Path, "power", "",
		"the servers' metered power, without cooling: a `FILE` in W or kW, or a counter in kWh")
	flags.StringVar(&f.power.Column, "power-column", "", "any unambiguous part of the `NAME` of its column")
	flags.StringVar(&f.power.Unit, "power-unit", "", "its `UNIT`: W, kW, MW, or Wh, kWh, MWh or J for a counter")
	flags.StringVar(&f.power.TimeZone, "power-time-zone", "", "the `ZONE` of its dates, such as Europe/Berlin")
	flags.StringVar(&f.power.DateOrder, "power-date-order", "", "the `ORDER` of its dates: day-first or month-first")
	flags.StringVar(&f.power.Marks, "power-marks", "", "which `END` of its step a row's time is: start or end")
	flags.StringArrayVar(&f.power.Where, "power-where", nil, "keep its rows that have `COLUMN=VALUE` (repeatable)")
	flags.StringVar(&f.power.LogStart, "log-start", "", "the `DATE` of the log's time 0, if it has no dates")
	flags.StringVar(&f.out, "out", "", "write the fitted servers to a CSV `FILE`")
	flags.Var(&f.picture, "picture", "draw the power in `FILE` (default results/NAME-power.png, and none with --json)")
	f.register(command)
	return command
}

func (f *calibrateFlags) run(command *cobra.Command, args []string) error {
	if f.power.Path == "" && f.out+f.picture.path != "" {
		return usagef("--out and --picture need --power, the file of a meter")
	}
	drawsUnasked := f.picture.path == "" && f.power.Path != "" && !f.asJSON
	if drawsUnasked {
		f.picture = pictureFlag{defaultDir(args) + "-power.png", "png"}
	}
	source, err := f.read(command, args, f.power.Path)
	if err != nil {
		return err
	}
	plan, err := load(command, source)
	if err != nil {
		return err
	}
	meter := newProgress(command.ErrOrStderr())
	meter.activity = "simulating"
	c, err := plan.Calibrate(sweep.WithProgress(command.Context(), meter.advance), f.power)
	meter.clear()
	if err != nil {
		return err
	}
	for _, note := range c.Notes {
		tell(command, "%s", note)
	}
	printWarnings(command, c.Warnings)
	return errors.Join(f.save(command, c, drawsUnasked), printAnswer(command, f.asJSON, c, printCalibration))
}

func (f *calibrateFlags) save(command *cobra.Command, c *sweep.Calibration, drawsUnasked bool) error {
	writeServers := func(w io.Writer) error {
		_, err := io.WriteString(w, c.ServersCSV)
		return err
	}
	if f.out != "" && c.ServersCSV == "" {
		tell(command, warningPrefix+"%s is not written, since no watts were fitted", f.out)
	} else if err := f.saveTable(command, writeServers); err != nil {
		return err
	}
	if len(c.Hours) < 2 {
		if f.picture.path != "" && !drawsUnasked {
			tell(command, warningPrefix+"%s is not drawn, since under two hours can be compared", f.picture.path)
		}
		return nil
	}
	if drawsUnasked {
		if err := os.MkdirAll(filepath.Dir(f.picture.path), 0o777); err != nil {
			return fmt.Errorf("%w; name another place for the figure with --picture", err)
		}
	}
	return f.savePicture(command, func() chart.Figure { return powerFigure(c) })
}

func printCalibration(out io.Writer, c *sweep.Calibration) {
	printSchedules(out, c)
	for _, finding := range c.Findings {
		printParagraph(out, finding)
	}
	if c.Declined != "" {
		fmt.Fprintln(out)
		printParagraph(out, "No watts were fitted. "+c.Declined)
	}
	if len(c.Servers) == 0 {
		return
	}
	fmt.Fprintln(out, "\ntype\tbase_w\t95% range\tin the spec\tbusy_w\t95% range\tin the spec\tfull_w")
	for _, s := range c.Servers {
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", s.Type, wattsCells(s.BaseW, s.BaseWLow, s.BaseWHigh, s.SpecBaseW),
			wattsCells(s.BusyW, s.BusyWLow, s.BusyWHigh, s.SpecBusyW), fourDigits(s.FullW))
	}
	hours := len(c.Hours)
	fmt.Fprintf(out, "\nerror on the last %d of %d hours\tenergy\tmean hourly\n", (hours+1)/2, hours)
	fmt.Fprintf(out, "watts fitted to the first %d\t%+.1f%%\t%.1f%%\n", hours/2, 100**c.EnergyError, 100**c.HourlyError)
	fmt.Fprintf(out, "the spec's watts\t%+.1f%%\t%.1f%%\n", 100**c.SpecEnergyError, 100**c.SpecHourlyError)
	fmt.Fprintf(out, "\nAdd these lines to a spec, and its report gives the range of a saving:\n\n%s", c.SpecLines)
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
