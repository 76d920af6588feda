package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// describeSignal gives a sentence for each source of a quantity: its dates, its mean and how it was read.
func describeSignal(p *load.Sweep, q *series.Quantity) (sentences []string) {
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
			unit, _ := q.ParseUnit(given.Unit) // the spec has checked it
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

// checkSignals tells what was assumed of the files and what is doubtful in them, and of keys that change nothing.
func checkSignals(w *warningList, p *load.Sweep) {
	for _, read := range p.World.Series() {
		w.Assume(read.File.Name, read.Assumed...)
		w.Add(warning.Input, read.Warnings...)
	}
	for s := range p.Plan.Scenarios() {
		e := &s.Settings.Electricity
		for _, q := range series.Quantities {
			if given := e.Of(q); given.Rate.IsConstant && given.Unit == "" {
				w.Add(warning.Input, q.Doubt(world.Constant(given, q)))
			}
		}
		if e.Start != "" && len(p.World.Series()) > 0 && !slices.ContainsFunc(p.World.Series(), isDated) {
			w.Add(warning.NoEffect, "electricity.start has no effect on a file whose times are time_s")
		}
	}
	if named := slices.DeleteFunc(currencies(p), func(name string) bool { return name == "" }); len(named) > 1 {
		w.add("The prices are in %s, and are not converted: compare only the costs of one currency.",
			strings.Join(named, " and "))
	}
}

// currencies lists those of the sweep's prices, with "" for one that is not known.
func currencies(p *load.Sweep) (names []string) {
	for s := range p.Plan.Scenarios() {
		name := p.World.Currency(&s.Settings)
		if s.Settings.Electricity.Of(series.Price).IsSet() && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Currency returns the one that all the sweep's prices are in, or "".
func Currency(p *load.Sweep) string {
	if names := currencies(p); len(names) == 1 {
		return names[0]
	}
	return ""
}

func isDated(read *world.Series) bool { return read.Dated }
