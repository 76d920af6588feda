package advice

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// describeSignal gives a sentence for each source of a quantity: its dates, its mean and how it was read.
func describeSignal(p *load.Sweep, q series.Quantity) (sentences []string) {
	for _, read := range p.World.Series() {
		if read.Quantity != q {
			continue
		}
		zone := ""
		if read.Zone != "UTC" {
			zone = ", times read as " + read.Zone
		}
		sentences = appendNew(sentences, fmt.Sprintf("%s in steps of %s; mean %.4g %s (column %q%s)",
			read.Span(), series.FormatSpan(read.StepS), read.Mean(read.TimesS[0], read.EndS), read.Unit, read.Column, zone))
	}
	for s := range p.Plan.Scenarios() {
		if given := s.Settings.Electricity.Of(q); given.Rate.IsConstant {
			unit, _ := series.ParseUnit(given.Unit, q) // the spec has checked it
			sentences = appendNew(sentences, fmt.Sprintf("%.6g %s at all times", world.Constant(given, q), unit))
		}
	}
	return sentences
}

func appendNew(known []string, text string) []string {
	if text == "" || slices.Contains(known, text) {
		return known
	}
	return append(known, text)
}

// startNotes says which date was taken for time 0, where the spec does not.
func startNotes(p *load.Sweep) (notes []string) {
	if len(p.World.Series()) == 0 {
		return nil
	}
	for s := range p.Plan.Scenarios() {
		if start := p.World.StartOf(&s.Settings); start.From != "" && start.From != world.StartGiven {
			notes = appendNew(notes, fmt.Sprintf("Time 0 is %s: %s. Set electricity.start for another.",
				stamp.Format(start.TimeS), start.From))
		}
	}
	return notes
}

// electricityWarnings tells of gaps in the files, values that seem to be in another unit, and a start that moves nothing.
func electricityWarnings(p *load.Sweep) (warnings []string) {
	for _, read := range p.World.Series() {
		for _, warning := range read.Warnings {
			warnings = appendNew(warnings, warning)
		}
	}
	for s := range p.Plan.Scenarios() {
		e := &s.Settings.Electricity
		for _, q := range []series.Quantity{series.Carbon, series.Price} {
			if given := e.Of(q); given.Rate.IsConstant && given.Unit == "" {
				warnings = appendNew(warnings, q.Doubt(world.Constant(given, q)))
			}
		}
		if e.Start != "" && len(p.World.Series()) > 0 && !slices.ContainsFunc(p.World.Series(), isDated) {
			warnings = appendNew(warnings, "electricity.start has no effect on a file whose times are time_s")
		}
	}
	return warnings
}

func isDated(read *world.Series) bool { return read.Dated }
