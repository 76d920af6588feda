package report

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/internal/schedule"
	"github.com/heatsweep/heatsweep/sim"
)

// A run with more than mostGanttPieces gets a close-up, in which closeUpPieces start.
const (
	mostGanttPieces = 1500
	closeUpPieces   = 300
)

func ganttFigure(s *schedule.Schedule, states []chart.Span) chart.Figure {
	whole := chart.Gantt{X: timeAxis}
	bandOf := map[int]int{}
	for _, slot := range slotsByType(s.Servers) {
		server := s.Servers[slot]
		bandOf[slot] = len(whole.Servers)
		whole.Servers = append(whole.Servers, chart.Server{
			Name: fmt.Sprint(server.Type, " #", slot), Type: server.Type, Processors: server.Processors,
		})
	}
	for _, p := range s.Pieces {
		for _, r := range p.Ranges {
			whole.Tasks = append(whole.Tasks, chart.Task{
				Job: p.Job, Server: bandOf[p.Slot], FirstProcessor: r.First, Processors: r.Count,
				Start: p.StartS / secondsPerHour, End: p.EndS / secondsPerHour,
			})
		}
	}
	for _, span := range states {
		span.Lane = bandOf[span.Lane]
		whole.Spans = append(whole.Spans, span)
	}
	figure := chart.Figure{
		ID: "run-gantt", Title: "Gantt chart.", Columns: 1, Wide: true, Panels: []chart.Panel{whole},
		Caption: "Each box is a job, as tall as its share of the server. " +
			"Servers are grouped by type, and numbered by their slots. Shades only tell neighbouring jobs apart.",
	}
	if window, found := closeUp(s.Pieces); found {
		part := whole
		whole.Title, part.Title, part.Window = "The whole run", "A close-up of its middle", window
		figure.Panels = []chart.Panel{whole, part}
		figure.Caption += " Jobs too small to see tint the place where they ran."
	}
	return figure
}

// slotsByType returns the slots that hold a server, with each type where its first stands.
func slotsByType(servers []schedule.Server) (slots []int) {
	firstSlot := map[string]int{}
	for slot, server := range slices.Backward(servers) {
		if server.Type != "" {
			firstSlot[server.Type], slots = slot, append(slots, slot)
		}
	}
	slices.Reverse(slots)
	slices.SortStableFunc(slots, func(a, b int) int { return firstSlot[servers[a].Type] - firstSlot[servers[b].Type] })
	return slots
}

// closeUp returns a time, in hours, in which few enough jobs start for each to be seen.
func closeUp(pieces []schedule.Piece) (window chart.Interval, found bool) {
	if len(pieces) <= mostGanttPieces {
		return window, false
	}
	first := pieces[(len(pieces)-closeUpPieces)/2]
	untilS := pieces[(len(pieces)+closeUpPieces)/2].StartS
	if untilS == first.StartS { // all start at once
		untilS = first.EndS
	}
	return chart.Interval{Low: first.StartS / secondsPerHour, High: untilS / secondsPerHour}, untilS > first.StartS
}

// readStates returns the times when servers were not awake, with the slot as the lane.
func readStates(f *output.Folder, runID string) (spans []chart.Span, err error) {
	if !hasDetails(f, "states", runID) {
		return nil, nil
	}
	columns := output.StateColumns()
	slot, state := indexOf(columns, "slot"), indexOf(columns, "state")
	start, end := indexOf(columns, "start_s"), indexOf(columns, "end_s")
	for row, err := range f.Details("states", runID) {
		if err != nil {
			return nil, err
		}
		spans = append(spans, chart.Span{
			Lane:  int(row[slot].Int()),
			Start: row[start].Float() / secondsPerHour, End: row[end].Float() / secondsPerHour,
			State: either(row[state].Text() == sim.Asleep.String(), chart.Asleep, chart.Switching),
		})
	}
	return spans, nil
}

func occupancyFigure(s *schedule.Schedule, states []chart.Span) chart.Figure {
	panel := chart.Occupancy{
		X: timeAxis, Y: chart.Axis{Label: "Slot"}, Colour: chart.Axis{Label: "Busy processors", Zero: true},
		Lanes: len(s.Servers), Spans: slices.Clone(states),
	}
	for _, p := range s.Pieces {
		panel.Spans = append(panel.Spans, chart.Span{
			Lane: p.Slot, Amount: float64(p.Processors), Start: p.StartS / secondsPerHour, End: p.EndS / secondsPerHour,
		})
	}
	return chart.Figure{
		ID: "run-occupancy", Title: "Occupancy.", Wide: true, Panels: []chart.Panel{panel},
		Caption: "Busy processors of each server" + either(len(states) > 0, ", and when it was not awake.", "."),
	}
}
