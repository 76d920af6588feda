package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sweep"
)

// roundingPercent is the gap below which a placement counts as optimal, since the bound leaves a margin for rounding.
const roundingPercent = 1e-7

type placeFlags struct {
	answerFlags
	from     string
	maxMoves int
}

func placeCommand() *cobra.Command {
	var f placeFlags
	command := &cobra.Command{
		Use:   "place [SPEC | -]",
		Short: "Say which server goes in which slot, with the peak rise and a bound",
		Long: `Place arranges the spec's servers by its grid.placement, or by opt if it has none, and
shows the warmest inlet's rise, a bound that no placement can beat, and the cooling power.
With --from it finds the best few moves for a room that is already built.`,
		Example: `  heatsweep place sweep.yaml --out placement.csv --picture racks.png
  heatsweep place --set grid.placement=gsp1,opt --json
  heatsweep place sweep.yaml --from current.csv --max-moves 3`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	flags := command.Flags()
	flags.StringVar(&f.from, "from", "", "improve the placement in this CSV `FILE`")
	flags.IntVar(&f.maxMoves, "max-moves", 3, "with --from, make at most `K` moves")
	flags.StringVar(&f.out, "out", "", "write the placement to a CSV `FILE`")
	flags.Var(&f.picture, "picture", "draw the racks before and after in `FILE` (.svg, .pdf, .png or .csv)")
	f.register(command)
	return command
}

func (f *placeFlags) run(command *cobra.Command, args []string) error {
	if f.from == "" && command.Flags().Changed("max-moves") {
		return usagef("--max-moves needs --from, the placement to start from")
	}
	source, err := f.read(command, args, f.from)
	if err != nil {
		return err
	}
	plan, err := load(command, source)
	if err != nil {
		return err
	}
	var advice *sweep.Advice
	meter := newProgress(command.ErrOrStderr())
	ctx := sweep.WithProgress(command.Context(), meter.advance)
	if f.from != "" {
		advice, err = plan.Improve(ctx, f.from, f.maxMoves)
	} else {
		advice, err = plan.Place(ctx)
	}
	meter.clear()
	if err != nil {
		return err
	}
	if !advice.HasHeatModel && f.picture.path != "" {
		return errNoRoomToDraw
	}
	printWarnings(command, advice.Warnings)
	if err := f.saveTable(command, func(w io.Writer) error { return writePlacement(w, advice.Assignment) }); err != nil {
		return err
	}
	if err := f.savePicture(command, func() chart.Figure { return racksFigure(advice) }); err != nil {
		return err
	}
	return printAnswer(command, f.asJSON, advice, printAdvice)
}

func writePlacement(to io.Writer, slots []sweep.Slot) error {
	records := [][]string{{"slot", "server", "server_type", "row", "rack", "level"}}
	for _, s := range slots {
		server, serverType := "", ""
		if s.Server != nil {
			server, serverType = fmt.Sprint(*s.Server), output.SpreadsheetText(*s.ServerType)
		}
		records = append(records, []string{
			fmt.Sprint(s.Slot), server, serverType, fmt.Sprint(s.Row), fmt.Sprint(s.Rack), fmt.Sprint(s.Level),
		})
	}
	return csv.NewWriter(to).WriteAll(records)
}

func printAdvice(out io.Writer, advice *sweep.Advice) {
	printParagraph(out, "Room: "+advice.Room+".")
	if !advice.HasHeatModel {
		fmt.Fprintf(out, "At the servers' reference power, cooling takes %.0f W.\n", advice.CoolingPowerW)
		return
	}
	fmt.Fprintln(out)
	printRacks(out, advice)
	fmt.Fprintln(out)
	if advice.Moves != nil {
		printMoves(out, advice)
		fmt.Fprintln(out)
	}
	rows := [][]string{{"placement", "peak rise", "supply air", "cooling power"}}
	shown := map[string]bool{}
	for _, a := range append(append([]sweep.Arrangement{advice.Before}, advice.Others...), advice.Arrangement) {
		if !shown[a.Placement] {
			supply := fmt.Sprintf("%.1f °C", a.SupplyTempC)
			rows = append(rows, []string{a.Placement, riseText(a.MaxRiseC), supply, wattsText(a.CoolingPowerW)})
		}
		shown[a.Placement] = true
	}
	printTable(out, rows)
	// Both figures are rounded the way that keeps them true.
	bound := "No placement peaks below " + riseText(math.Floor(advice.LowerBoundC*1000)/1000)
	if gap := advice.GapPercent; gap != nil && *gap < roundingPercent {
		bound += fmt.Sprintf(", so %s is optimal", advice.Placement)
	} else if gap != nil {
		bound += fmt.Sprintf(", so %s is at most %.2f%% above the optimum", advice.Placement, math.Ceil(*gap*100)/100)
	}
	fmt.Fprintln(out)
	printParagraph(out, bound+".")
}

func printMoves(out io.Writer, advice *sweep.Advice) {
	if len(advice.Moves) == 0 {
		fmt.Fprintln(out, "No moves were found that lower the peak.")
		return
	}
	rows := [][]string{{"move", "slot", "with slot", "peak after", "saves", "of cooling"}}
	for i, move := range advice.Moves {
		other := "empty"
		if move.ToType != nil {
			other = *move.ToType
		}
		rows = append(rows, []string{
			fmt.Sprint(i + 1), fmt.Sprintf("%d (%s)", move.From, move.FromType), fmt.Sprintf("%d (%s)", move.To, other),
			riseText(move.MaxRiseC), riseText(move.SavedC), wattsText(move.SavedW),
		})
	}
	printTable(out, rows)
}

func riseText(riseC float64) string  { return fmt.Sprintf("%.3f °C", riseC) }
func wattsText(watts float64) string { return fmt.Sprintf("%.0f W", watts) }
