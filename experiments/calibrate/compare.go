package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// comparison holds a generated room beside the measured one.
type comparison struct {
	airflow          thermal.Airflow
	fitted, measured *target
}

func compare(ctx context.Context, measured *thermal.Matrix, airflow thermal.Airflow, seeds []int64) (comparison, error) {
	c := comparison{airflow: airflow}
	generated, err := thermal.Generate(layout, airflow)
	if err != nil {
		return c, err
	}
	if c.fitted, err = newTarget(ctx, generated, seeds); err != nil {
		return c, err
	}
	c.measured, err = newTarget(ctx, measured, seeds)
	return c, err
}

// errorsAt returns the relative errors at one of the points.
func (c comparison) errorsAt(point int) (energy, response float64) {
	got, want := c.fitted.outcomes[point], c.measured.outcomes[point]
	return relativeError(got.energyKWh, want.energyKWh), relativeError(got.responseS, want.responseS)
}

// worst returns the greatest errors: in °C for the peaks, and relative for the others.
func (c comparison) worst() (peakC, energy, response float64) {
	for i := range placements {
		peakC = max(peakC, math.Abs(c.fitted.peaksC[i]-c.measured.peaksC[i]))
	}
	for i := range c.measured.points {
		e, r := c.errorsAt(i)
		energy, response = max(energy, math.Abs(e)), max(response, math.Abs(r))
	}
	return peakC, energy, response
}

func (c comparison) write(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "parameter\tvalue")
	for _, p := range parameters {
		fmt.Fprintf(table, "%s\t%v\n", p.name, *p.of(&c.airflow))
	}
	fmt.Fprintln(table, "\nplacement\tmeasured peak (C)\tfitted\terror")
	for i, p := range placements {
		got, want := c.fitted.peaksC[i], c.measured.peaksC[i]
		fmt.Fprintf(table, "%s\t%.2f\t%.2f\t%+.2f\n", p.name, want, got, got-want)
	}
	fmt.Fprintln(table, "\nload\theuristic\tplacement\tmeasured energy (kWh)\tfitted\terror\terror in response time")
	for i, p := range c.measured.points {
		energy, response := c.errorsAt(i)
		fmt.Fprintf(table, "%v\t%v\t%s\t%.1f\t%.1f\t%+.1f%%\t%+.1f%%\n",
			p.load, p.heuristic, placements[p.placement].name,
			c.measured.outcomes[i].energyKWh, c.fitted.outcomes[i].energyKWh, 100*energy, 100*response)
	}
	peakC, energy, response := c.worst()
	fmt.Fprintf(table, "\ngreatest errors: peak %.2f C, total energy %.1f%%, mean response time (not fitted) %.1f%%\n",
		peakC, 100*energy, 100*response)
	fmt.Fprintf(table, "the matrices differ by %.0f%% in the Frobenius norm\n",
		100*matrixError(c.fitted.matrix, c.measured.matrix))
	return table.Flush()
}
