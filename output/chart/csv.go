package chart

import (
	"cmp"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
	"github.com/heatsweep/heatsweep/output/table"
)

// The columns of the CSV, after the number of the panel.
const (
	colTitle = iota
	colSeries
	colPoint
	colXAxis
	colX
	colXLow
	colXHigh
	colYAxis
	colY
	colYLow
	colYHigh
	colValueAxis
	colValue
	colCount
)

type csvRow [colCount]string

var csvHeader = csvRow{
	"title", "series", "point",
	"x_axis", "x", "x_low", "x_high", "y_axis", "y", "y_low", "y_high", "value_axis", "value",
}

func (f Figure) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	// A figure with no colour bar has no use for the last two columns.
	columns := colValueAxis
	for _, panel := range f.Panels {
		switch panel.(type) {
		case HeatMap, Occupancy, *HeatMap, *Occupancy:
			columns = colCount
		}
	}
	// A failed write sticks, and Error reports it.
	write := func(panel string, row csvRow) { _ = out.Write(append([]string{panel}, row[:columns]...)) }
	write("panel", csvHeader)
	for i, panel := range f.Panels {
		panel.rows(func(row csvRow) {
			for _, column := range []int{colTitle, colSeries, colPoint, colXAxis, colYAxis, colValueAxis} {
				row[column] = output.SpreadsheetText(row[column])
			}
			write(strconv.Itoa(i+1), row)
		})
	}
	out.Flush()
	return out.Error()
}

func (p Plot) rows(add func(csvRow)) {
	for _, series := range p.Series {
		y := p.axisOf(series)
		for _, point := range series.Points {
			if !point.usable() {
				continue
			}
			row := csvRow{
				colTitle: p.Title, colSeries: cmp.Or(series.Name, series.Style),
				colPoint: cmp.Or(point.Key, point.Label, p.X.nameOf(point.X), y.nameOf(point.Y)),
				colXAxis: p.X.title(), colX: number(point.X), colYAxis: y.title(), colY: number(point.Y),
			}
			row[colXLow], row[colXHigh] = point.XInterval.fields()
			row[colYLow], row[colYHigh] = point.YInterval.fields()
			add(row)
		}
	}
	for _, rule := range p.Rules {
		add(csvRow{
			colTitle: p.Title, colSeries: cmp.Or(rule.Name, rule.Style), colPoint: "line",
			colYAxis: p.Y.title(), colY: number(rule.Y),
		})
	}
}

func (h HeatMap) rows(add func(csvRow)) {
	for _, cell := range h.Cells {
		if !cell.placed() {
			continue
		}
		block := strconv.Itoa(cell.Block)
		if cell.Block < len(h.Blocks) {
			block = h.Blocks[cell.Block]
		}
		add(csvRow{
			colTitle: h.Title, colSeries: block, colPoint: cell.Text,
			colXAxis: h.X.title(), colX: h.X.placeOf(cell.Column), colYAxis: h.Y.title(), colY: h.Y.placeOf(cell.Row),
			colValueAxis: h.Colour.title(), colValue: number(cell.Value),
		})
	}
}

func (o Occupancy) rows(add func(csvRow)) {
	for _, span := range o.Spans {
		if span.usable() {
			add(csvRow{
				colTitle: o.Title, colSeries: span.State.name(),
				colXAxis: o.X.title(), colXLow: number(span.Start), colXHigh: number(span.End),
				colYAxis: o.Y.title(), colY: strconv.Itoa(span.Lane),
				colValueAxis: o.Colour.title(), colValue: number(span.Amount),
			})
		}
	}
}

// nameOf returns the label of the tick at a value, if there is one.
func (a Axis) nameOf(value float64) string {
	for _, tick := range a.Ticks {
		if tick.At == value {
			return tick.Label
		}
	}
	return ""
}

// placeOf returns the number that labels a row or column, or else its index.
func (a Axis) placeOf(index int) string {
	label := a.nameOf(float64(index))
	if _, err := strconv.ParseFloat(label, 64); err != nil {
		return strconv.Itoa(index)
	}
	return label
}

func (i Interval) fields() (low, high string) {
	if !i.usable() {
		return "", ""
	}
	return number(i.Low), number(i.High)
}

func number(x float64) string {
	if !scale.Usable(x) {
		return ""
	}
	return table.Float(x).String()
}
