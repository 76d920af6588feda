// Package chart draws figures for print, as SVG, PDF and PNG, with a CSV of the
// plotted numbers. The same figure gives the same bytes.
//
// A [Figure] is a grid of panels: each a [Plot], [Bars], a [HeatMap], an
// [Occupancy] or a [Gantt]. Sizes, ticks, the legend and the styles follow
// from the data. Any text is safe to pass, and values that are NaN or infinite
// are left out. A note under the figure names the series that coincide.
package chart

// Figure is a grid of panels under one legend.
type Figure struct {
	ID string // the name of its files, without an extension
	// Title and Caption are for the page that shows the figure, and are not drawn.
	Title, Caption string
	Note           string // drawn in small type below the panels
	// Columns is the number of panels in a row; 0 chooses up to three.
	Columns int
	// Wide gives a figure of one column the width of a page instead of half of it.
	Wide   bool
	Panels []Panel
	// Styles lists the styles of series on a whole page. Figures with the same
	// list draw each alike, and in a colour that no other has.
	Styles []string
}

// Panel is a [Plot], [Bars], a [HeatMap], an [Occupancy] or a [Gantt].
type Panel interface {
	// measure tells the sheet what the panel shares with others.
	measure(*sheet)
	view(s *sheet, width float64) view
	// rows gives the panel's lines of the CSV.
	rows(add func(csvRow))
}

// Axis describes a quantity, and how to scale it.
type Axis struct {
	Label, Unit string
	Zero        bool   // always show 0
	Log         bool   // ignored unless every value is positive
	Whole       bool   // put ticks at whole numbers only
	Shared      bool   // use one range in all panels that set this and have the same label
	Ticks       []Tick // if given, the only ticks
	Even        bool   // space Ticks evenly, whatever their values
}

// Tick is a named place on an axis.
type Tick struct {
	At    float64
	Label string
}

// Plot is a panel of series against two axes, or three.
type Plot struct {
	Title       string
	X, Y, Right Axis
	Series      []Series
	Rules       []Rule
}

// Series is a set of points with one style and one entry in the legend.
type Series struct {
	Name string // empty for no entry in the legend
	// Style picks the colour, marker and dashes, and defaults to Name. Every
	// built-in heuristic and placement has its own in all figures, and a chain
	// takes the colour of its first objective. Other names get distinct ones.
	Style  string
	Kind   Kind
	Right  bool // measured on the right axis
	Points []Point
}

// Kind is a way to draw a series. Points are joined in the order given, and a
// point with no value breaks the line.
type Kind int

// The kinds of series.
const (
	LineAndMarkers Kind = iota
	Markers
	Line
	Steps    // each value holds until the next point
	Backdrop // small grey dots, for context
	Rings    // large hollow markers, which single out points of another series
	Guide    // a grey line through points of other series
)

// Point is one point of a series.
type Point struct {
	X, Y                 float64
	XInterval, YInterval Interval
	Label                string // drawn beside the point
	Key                  string // tells the point from others in the CSV; defaults to Label
}

// Interval is drawn as an error bar, if Low is less than High.
type Interval struct{ Low, High float64 }

// Rule is a horizontal reference line, measured on the left axis.
type Rule struct {
	Y     float64
	Name  string // empty for no entry in the legend
	Style string // as for a series; empty for grey
}

// HeatMap is a panel of coloured cells with a colour bar: a room, or a matrix.
type HeatMap struct {
	Title string
	// X and Y name the columns and rows; Colour names the values.
	X, Y, Colour Axis
	// Blocks names grids that stand one above another, such as rows of racks.
	Blocks []string
	Cells  []Cell
}

// Cell is one cell of a heat map. Row 0 is at the top, and no index is negative.
type Cell struct {
	Block, Column, Row int
	Value              float64
	Text               string // drawn in the cell, if all texts fit
}

// Occupancy is a panel that shows how full each lane, such as a server, is over time.
type Occupancy struct {
	Title string
	// X names the time, Y the lanes, and Colour the sum of the spans' amounts.
	X, Y, Colour Axis
	Lanes        int // at least this many are drawn
	Spans        []Span
}

// Span adds an amount, such as busy processors, to a lane for a time.
type Span struct {
	Lane       int // from 0, at the top
	Start, End float64
	Amount     float64
	State      State
}

// State is the power state of a server during a [Span].
type State int

// The states. A span that is not Awake adds no amount, and has its state's colour.
const (
	Awake State = iota
	Asleep
	Switching // booting or shutting down
)
