package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/experiments"
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// paperExperiment marks the paper's result folder in its manifest.
const paperExperiment = "paper"

var paperDir = filepath.Join("results", paperExperiment)

type paperFlags struct {
	runFlags
	figures    []int
	processors string
}

func paperCommand() *cobra.Command {
	var f paperFlags
	command := &cobra.Command{
		Use:   "paper",
		Short: "Run the paper's experiments; draw its figures and judge its claims",
		Example: `  heatsweep paper
  heatsweep paper --figure 5 --set grid.seeds=100
  heatsweep paper --set room.matrix=D15.txt --set room.scale=3.8 --set room.transpose=true`,
		Args: cobra.NoArgs,
		RunE: f.run,
	}
	command.Flags().StringVar(&f.out, "out", paperDir, "the result folder `DIR`")
	command.Flags().IntSliceVar(&f.figures, "figure", nil, "run only what figure `N` needs (repeatable)")
	command.Flags().StringVar(&f.processors, "processors", "",
		"add the processors of a CSV `FILE` (name, passmark, tdp_w) to Figure 2")
	f.register(command)
	return command
}

func paperSource(specs *specFlags, figures []int) (sweep.Source, error) {
	source := specs.source(nil)
	source.Experiment = paperExperiment
	embedded, err := experiments.PaperSpecs(figures...)
	if err != nil {
		return source, usagef("--figure: %w", err)
	}
	for _, spec := range embedded {
		source.Specs = append(source.Specs, sweep.SpecFile{Path: spec.Name, Text: spec.Text})
	}
	return source, nil
}

func (f *paperFlags) run(command *cobra.Command, _ []string) error {
	source, err := paperSource(&f.specFlags, f.figures)
	if err != nil {
		return err
	}
	words := []string{"paper"}
	for _, figure := range f.figures {
		words = append(words, "--figure", strconv.Itoa(figure))
	}
	var processors []experiments.Processor
	if f.processors != "" {
		if processors, err = readProcessors(f.processors); err != nil {
			return err
		}
		words = append(words, "--processors", f.processors)
	}
	if err := f.record(&source, f.out, words...); err != nil {
		return err
	}
	outcome, err := f.sweep(command, source, f.out)
	if err != nil {
		return err
	}
	if err := writeDecision(command.Context(), f.source(nil), f.out); err != nil {
		return err
	}
	if err := experiments.WriteProcessors(f.out, processors); err != nil || !outcome.Published {
		return err
	}
	return finishPaper(command, f.out, f.figures)
}

func readProcessors(path string) ([]experiments.Processor, error) {
	records, err := sweep.ReadRecords(path, "name", "passmark", "tdp_w")
	processors := make([]experiments.Processor, len(records))
	for i, r := range records {
		processors[i] = experiments.Processor{Name: r.Label, Passmark: r.Numbers[0], TDPW: r.Numbers[1]}
		if r.Numbers[0] <= 0 || r.Numbers[1] <= 0 {
			return nil, usagef("%s:%d: passmark and tdp_w must be positive", path, r.Line)
		}
	}
	return processors, err
}

// writeDecision records Figure 1's decision, from the run that the defaults give in this room.
func writeDecision(ctx context.Context, source sweep.Source, dir string) error {
	plan, err := sweep.Load(source)
	if err != nil {
		return err
	}
	room, jobs, err := plan.FirstRun(ctx)
	if err != nil {
		return err
	}
	return experiments.WriteDecision(ctx, dir, room, jobs)
}

// resumeDecision reports whether a resumed folder is the paper's, and then gives it Figure 1's
// decision if it has none, as after an interruption or an upgrade.
func resumeDecision(ctx context.Context, specs *specFlags, dir string) (isPaper bool, err error) {
	m, err := output.ReadManifest(dir)
	isPaper = m.Experiment == paperExperiment
	if !isPaper || m.Files["decision.parquet"] != "" {
		return isPaper, err
	}
	defaults := []string{"grid.load=null", "grid.heuristic=null", "grid.fuzzy=null", "grid.placement=null"}
	return true, writeDecision(ctx, sweep.Source{Resume: dir, Overrides: defaults, Files: specs.files}, dir)
}

// finishPaper draws the figures and judges the claims from the finished tables in dir.
func finishPaper(command *cobra.Command, dir string, figures []int) error {
	report, err := experiments.ReportPaper(dir, figures...)
	if err != nil {
		return err
	}
	out := command.OutOrStdout()
	rows := [][]string{{"No.", "Verdict", "The paper says", "We find"}}
	for _, c := range report.Claims {
		rows = append(rows, []string{fmt.Sprintf("%3d", c.Number), string(c.Verdict), c.Statement, c.Finding})
	}
	printTable(out, rows)
	fmt.Fprintln(out)
	printParagraph(out, report.Tally()+" Brackets hold 95% intervals.")
	printParagraph(out, "Room: "+report.Room)
	for _, note := range report.Notes {
		printParagraph(out, note)
	}
	fmt.Fprintf(out, "\nReport:  %s\nClaims:  %s\n", filepath.Join(dir, "report.html"), filepath.Join(dir, "claims.csv"))
	fmt.Fprintf(out, "Figures: %s (%d of 13; SVG, PDF, PNG and CSV)\n",
		filepath.Join(dir, "figures"), len(report.Figures))
	return nil
}
