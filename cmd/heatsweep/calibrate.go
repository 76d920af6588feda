package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep"
)

type calibrateFlags struct {
	specFlags
	power   sweep.PowerFile
	out     string
	picture pictureFlag
	asJSON  bool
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
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	f.register(command)
	return command
}

func (f *calibrateFlags) run(command *cobra.Command, args []string) error {
	if f.power.Path == "" && f.out+f.picture.path != "" {
		return usagef("--out and --picture need --power, the file of a meter")
	}
	source, err := f.read(command, args)
	if err != nil {
		return err
	}
	drawsUnasked := f.picture.path == "" && f.power.Path != "" && !f.asJSON
	if drawsUnasked {
		f.picture = pictureFlag{outDir("", append(args, "")[0]) + "-power.png", "png"}
	}
	if err := checkOutputs(source, f.out, f.picture.path, f.power.Path); err != nil {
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
		notifier(command)(note)
	}
	printWarnings(command, c.Warnings)
	// Files come first: a reader such as head may end the program by closing its pipe.
	err = f.save(command, c, drawsUnasked)
	if f.asJSON {
		return errors.Join(err, printJSON(command.OutOrStdout(), c))
	}
	return errors.Join(err, printCalibration(command.OutOrStdout(), c))
}

func (f *calibrateFlags) save(command *cobra.Command, c *sweep.Calibration, drawsUnasked bool) error {
	if f.out != "" && c.ServersCSV == "" {
		printWarnings(command, []string{f.out + " is not written, since no watts were fitted"})
	} else if f.out != "" {
		write := func(w io.Writer) error {
			_, err := io.WriteString(w, c.ServersCSV)
			return err
		}
		if err := table.WriteFile(f.out, write); err != nil {
			return err
		}
		notifier(command)("Wrote " + f.out)
	}
	if len(c.Hours) < 2 {
		if f.picture.path != "" && !drawsUnasked {
			printWarnings(command, []string{f.picture.path + " is not drawn, since under two hours can be compared"})
		}
		return nil
	}
	if drawsUnasked {
		if err := os.MkdirAll(filepath.Dir(f.picture.path), 0o777); err != nil {
			return fmt.Errorf("%w; name another place for the figure with --picture", err)
		}
	}
	return f.picture.save(command, func() chart.Figure { return powerFigure(c) })
}
