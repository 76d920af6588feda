package main

import (
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

// estimate is what plan shows.
type estimate struct {
	Axes        []estimateAxis `json:"axes"`
	Room        string         `json:"room"`
	Servers     int            `json:"servers"`
	Processors  int            `json:"processors"`
	Carbon      []string       `json:"carbon,omitempty"`
	Price       []string       `json:"price,omitempty"`
	Cap         []string       `json:"cap,omitempty"`
	Runs        int64          `json:"runs"`
	Simulations int64          `json:"simulations"`
	Jobs        float64        `json:"jobs"`
	Workers     int            `json:"workers"`
	TimeS       float64        `json:"time_s"`
	MemoryBytes float64        `json:"memory_bytes"`
	SizeBytes   float64        `json:"size_bytes"`
	Warnings    []string       `json:"warnings,omitempty"`
}

type estimateAxis struct {
	Name   string `json:"name"`
	Count  int64  `json:"count"`
	Values string `json:"values"`
}

func planCommand() *cobra.Command {
	var specs specFlags
	var asJSON bool
	command := &cobra.Command{
		Use:   "plan [SPEC | -]",
		Short: "Check a spec and show its axes, runs, time, memory and size",
		Args:  specs.specOrOverrides,
		RunE: func(command *cobra.Command, args []string) error {
			source, err := specs.read(command, args)
			if err != nil {
				return err
			}
			plan, err := load(command, source)
			if err != nil {
				return err
			}
			e := estimateOf(plan.Outline(), sweep.DefaultWorkers())
			if asJSON {
				e.Warnings = plan.Warnings()
			}
			return printAnswer(command, asJSON, e, printEstimate)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	specs.register(command)
	return command
}

func estimateOf(o sweep.Outline, workers int) *estimate {
	if fitting := o.WorkersWithin(sweep.DefaultMemory()); int64(fitting) < o.Simulations {
		workers = max(1, min(workers, fitting))
	}
	busy := float64(min(int64(workers), o.Simulations))
	e := &estimate{
		Room: o.Room, Servers: o.Servers, Processors: o.Processors, Runs: o.Runs, Simulations: o.Simulations,
		Carbon: o.Carbon, Price: o.Price, Cap: o.Cap,
		Jobs: math.Round(o.Jobs), Workers: workers, SizeBytes: math.Round(o.Bytes),
		TimeS:       o.CoreSeconds/busy + o.SetupSeconds + o.MergeSeconds,
		MemoryBytes: math.Round(o.SharedMemoryBytes + busy*o.WorkerMemoryBytes),
	}
	for _, axis := range o.Axes {
		e.Axes = append(e.Axes, estimateAxis(axis))
	}
	return e
}

func printEstimate(out io.Writer, e *estimate) {
	axes := [][]string{{"axis", "count", "values"}}
	for _, axis := range e.Axes {
		axes = append(axes, []string{axis.Name, fmt.Sprint(axis.Count), axis.Values})
	}
	var facts [][]string
	add := func(name, format string, args ...any) {
		facts = append(facts, []string{name + ":", fmt.Sprintf(format, args...)})
	}
	add("Room", "%s", e.Room)
	add("Servers", "%d, with %d processors", e.Servers, e.Processors)
	for _, sentence := range e.Carbon {
		add("Carbon", "%s", sentence)
	}
	for _, sentence := range e.Cap {
		add("Power cap", "%s", sentence)
	}
	for _, sentence := range e.Price {
		add("Price", "%s", sentence)
	}
	simulated, tooMuch := "", ""
	if e.Simulations < e.Runs {
		simulated = fmt.Sprintf(", of which %d differ and are simulated", e.Simulations)
	}
	if limit := float64(sweep.DefaultMemory()); e.MemoryBytes > limit {
		tooMuch = fmt.Sprintf(", more than the %s here", formatBytes(limit))
	}
	add("Runs", "%d%s", e.Runs, simulated)
	add("Jobs", "about %.0f", e.Jobs)
	add("Time", "about %s on %d workers", formatSeconds(e.TimeS), e.Workers)
	add("Memory", "about %s%s", formatBytes(e.MemoryBytes), tooMuch)
	add("Size", "about %s", formatBytes(e.SizeBytes))
	printTable(out, axes)
	fmt.Fprintln(out)
	printTable(out, facts)
}
