package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sweep"
)

type roomFlags struct{ answerFlags }

func roomCommand() *cobra.Command {
	var f roomFlags
	command := &cobra.Command{
		Use:   "room [SPEC | -]",
		Short: "Show a room's heat matrix, and check its units",
		Long: `Room shows the heat matrix that a sweep would use, after scaling and transposing:
its size and range, the inlets that take in the most heat, the slots that give
the most, and a heat map. It warns where the units look wrong.`,
		Example: `  heatsweep room sweep.yaml --heatmap room.png
  heatsweep room --set room.matrix=measured.npy
  heatsweep room --out built-in.csv`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	command.Flags().Var(&f.picture, "heatmap", "draw the heat map in `FILE` (.svg, .pdf, .png or .csv)")
	command.Flags().StringVar(&f.out, "out", "", "write the matrix to `FILE` (.txt, .csv, .tsv, .mtx or .npy)")
	f.register(command)
	return command
}

var errNoRoomToDraw = usagef("with room.pue alone there is no room to draw or save; " +
	"give room.matrix, or a shape such as room.height")

func (f *roomFlags) run(command *cobra.Command, args []string) error {
	source, err := f.read(command, args)
	if err != nil {
		return err
	}
	room, err := sweep.InspectRoom(source)
	if err != nil {
		return err
	}
	if !room.HasHeatModel && (f.out != "" || f.picture.path != "") {
		return errNoRoomToDraw
	}
	if err := f.savePicture(command, func() chart.Figure { return roomFigure(room) }); err != nil {
		return err
	}
	if f.out != "" {
		if err := room.WriteMatrix(f.out); err != nil {
			return err
		}
		tell(command, "Wrote %s", f.out)
	}
	defer printWarnings(command, room.Warnings)
	return printAnswer(command, f.asJSON, room, printRoom)
}

func printRoom(out io.Writer, room *sweep.RoomSummary) {
	fmt.Fprintf(out, "Room:\t%s\n", room.Room)
	fmt.Fprintf(out, "Size:\t%d slots\n", room.Slots)
	if !room.HasHeatModel {
		return
	}
	fmt.Fprintf(out, "Range:\t%.3g to %.3g K/W, with %d negative entries\n", room.LeastKW, room.GreatestKW, room.Negative)
	fmt.Fprintf(out, "Supply air:\t%.1f °C, if every slot draws the servers' mean reference power, %.0f W\n",
		room.SupplyC, room.PowerW)
	fmt.Fprintln(out, "\nworst inlets\trise at that power\tworst sources\tadded to all inlets")
	for i, inlet := range room.WorstInlets {
		source := room.WorstSources[i]
		fmt.Fprintf(out, "slot %d\t%.2f °C\tslot %d\t%.3g K/W\n", inlet, room.RiseC[inlet], source, room.SourceKW[source])
	}
	fmt.Fprintln(out)
	printMap(out, room)
}
