package report

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
)

// timeSlices is about the width of a printed panel in dots that the eye can tell apart.
const timeSlices = 1000

// timelinePanels says which columns of the timeline share a panel. One that has only nulls and zeros is left out.
var timelinePanels = []struct {
	axis    chart.Axis
	divisor float64
	columns [][2]string // with their names in the legend
}{
	{chart.Axis{Label: "Power", Unit: "kW", Zero: true}, 1000, [][2]string{
		{"computing_power_w", "Computing power"}, {"cooling_power_w", "Cooling power"},
		{"cap_w", "Cap on computing power"},
	}},
	{chart.Axis{Label: "Temperature", Unit: "°C"}, 1, [][2]string{
		{"supply_temp_c", "Supply air"}, {"peak_rise_c", "Peak inlet rise"},
	}},
	{chart.Axis{Label: "Jobs", Zero: true, Whole: true}, 1, [][2]string{
		{"running_jobs", "Running jobs"}, {"queued_jobs", "Queued jobs"},
	}},
	{chart.Axis{Label: "Servers", Zero: true, Whole: true}, 1, [][2]string{
		{"asleep_servers", "Servers asleep"}, {"booting_servers", "Servers booting"},
	}},
	{chart.Axis{Label: "Carbon", Unit: "g/kWh", Zero: true}, 1, [][2]string{
		{"carbon_g_per_kwh", "Carbon intensity"},
	}},
	{chart.Axis{Label: "Price of a kWh", Zero: true}, 1, [][2]string{{"price_per_kwh", "Price"}}},
}

func timelineFigure(f *output.Folder, runID string) (chart.Figure, error) {
	columns := output.TimelineColumns()
	values := make([][]float64, len(columns))
	for row, err := range f.Details("timeline", runID) {
		if err != nil {
			return chart.Figure{}, err
		}
		for i, value := range row {
			values[i] = append(values[i], value.Float())
		}
	}
	timesS := values[indexOf(columns, "time_s")]
	figure := chart.Figure{
		ID: "run-timeline", Title: "Power, temperatures and jobs.", Caption: "Power includes the idle room's.",
		Columns: 1, Wide: true,
	}
	if len(timesS) > 4*timeSlices {
		figure.Caption += " Of each thousandth of the time, only the first, last, lowest and highest states are drawn."
	}
	for _, panel := range timelinePanels {
		plot := chart.Plot{X: timeAxis, Y: panel.axis}
		hasValues := false
		for _, column := range panel.columns {
			series, ys := chart.Series{Name: column[1], Kind: chart.Steps}, values[indexOf(columns, column[0])]
			if len(ys) == 0 || math.IsNaN(ys[0]) { // null throughout
				continue
			}
			hasValues = hasValues || slices.ContainsFunc(ys, func(y float64) bool { return math.Abs(y) > 0 })
			for _, i := range outline(timesS, ys) {
				point := chart.Point{X: timesS[i] / secondsPerHour, Y: ys[i] / panel.divisor}
				series.Points = append(series.Points, point)
			}
			plot.Series = append(plot.Series, series)
		}
		if hasValues {
			figure.Panels = append(figure.Panels, plot)
		}
	}
	return figure, nil
}

// outline returns the indices to draw of a series with rising times from 0. Of
// a long one it keeps the ends and extremes of each slice of time, so no peak is lost.
func outline(times, values []float64) (kept []int) {
	sliceOf := func(i int) int {
		if len(times) <= 4*timeSlices {
			return i
		}
		return int(times[i] / times[len(times)-1] * timeSlices)
	}
	for first := 0; first < len(times); {
		last, lowest, highest := first, first, first
		for last+1 < len(times) && sliceOf(last+1) == sliceOf(first) {
			last++
			if values[last] < values[lowest] {
				lowest = last
			} else if values[last] > values[highest] {
				highest = last
			}
		}
		kept = append(kept, first, min(lowest, highest), max(lowest, highest), last)
		first = last + 1
	}
	return slices.Compact(kept)
}
