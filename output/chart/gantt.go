package chart

import (
	"fmt"
	"image/color"
	"iter"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// Gantt is a panel with a box for each job: as long as the job ran, and as tall
// as its share of the server. Thousands of boxes are drawn as a picture.
type Gantt struct {
	Title   string
	X       Axis
	Window  Interval // the time to show; by default, all
	Servers []Server // from the top
	Tasks   []Task
	Spans   []Span // when servers are not awake; a Lane indexes Servers
}

// Server is a band of a [Gantt]. Its type gives the colour of its jobs.
type Server struct {
	Name, Type string
	Processors int
}

// Task is a job on neighbouring processors of one server.
type Task struct {
	Job, Server, FirstProcessor, Processors int
	Start, End                              float64
}

// box is a task or a span. Its top and bottom count servers from the top.
type box struct {
	page.Rect
	fill   color.RGBA
	series string
	server int
	task   *Task
}

func (g Gantt) shows(server int, start, end float64) bool {
	return server >= 0 && server < len(g.Servers) && Interval{start, end}.usable() &&
		(!g.Window.usable() || start < g.Window.High && end > g.Window.Low)
}

// boxes yields what is in the window, uncut. The sheet gives the colours.
func (g Gantt) boxes(s *sheet) iter.Seq[box] {
	return func(yield func(box) bool) {
		for _, span := range g.Spans {
			if span.State == Awake || !g.shows(span.Lane, span.Start, span.End) {
				continue
			}
			area := page.Rect{Left: span.Start, Top: float64(span.Lane), Right: span.End, Bottom: float64(span.Lane + 1)}
			if !yield(box{area, span.State.colour(), span.State.name(), span.Lane, nil}) {
				return
			}
		}
		for i := range g.Tasks {
			t := &g.Tasks[i]
			if !g.shows(t.Server, t.Start, t.End) {
				continue
			}
			server := g.Servers[t.Server]
			at := func(processor int) float64 {
				return float64(t.Server) + min(max(float64(processor)/float64(max(server.Processors, 1)), 0), 1)
			}
			top, bottom := at(t.FirstProcessor), at(t.FirstProcessor+t.Processors)
			area := page.Rect{Left: t.Start, Top: top, Right: t.End, Bottom: bottom}
			if !yield(box{area, shade(s.areaColour(server.Type), t.Job), server.Type, t.Server, t}) {
				return
			}
		}
	}
}

// shade tells a job from its neighbours, where an outline would hide it.
func shade(c color.RGBA, job int) color.RGBA {
	step := float64(uint(job)*3%5) - 2
	if step < 0 {
		return look.Mix(c, look.Ink, -0.17*step)
	}
	return look.Mix(c, look.White, 0.17*step)
}

func (g Gantt) measure(s *sheet) {
	for _, server := range g.Servers {
		s.addArea(server.Type, s.areaColour(server.Type))
	}
	s.addStates(g.Spans)
}

func (g Gantt) view(s *sheet, _ float64) view {
	var times scale.Extent
	boxes := 0
	for b := range g.boxes(s) {
		times.Add(b.Left, b.Right)
		boxes++
	}
	g.X.Shared, g.X.Log = false, false
	if g.Window.usable() {
		times, g.X.Zero = scale.Extent{Low: g.Window.Low, High: g.Window.High, Filled: true}, false
	}
	ticks := make([]scale.Tick, len(g.Servers))
	for i, server := range g.Servers {
		ticks[i] = scale.Tick{At: float64(i) + 0.5, Label: server.Name}
	}
	servers := float64(max(len(g.Servers), 1))
	frame := &layout.Frame{
		Title: g.Title, X: s.axis(g.X, times, 0), Height: min(max(10*servers, 120), 400),
		Y: layout.Axis{Title: "Server", Scale: scale.Between(servers, 0, ticks), Blank: len(ticks) == 0},
	}
	return view{frame, func(on *page.Page) {
		if boxes > maxShapes {
			g.drawPictures(on, s, frame)
		} else {
			g.drawBoxes(on, s, frame)
		}
		on.Series(page.NoSeries)
		g.drawBorders(on, frame)
		frame.Draw(on)
	}}
}

// placed returns where a box lies on the page, cut to the frame.
func (b box) placed(frame *layout.Frame) page.Rect {
	from, to := frame.At(b.Left, b.Top), frame.At(b.Right, b.Bottom)
	return page.Rect{Left: max(from.X, frame.Area.Left), Top: from.Y, Right: min(to.X, frame.Area.Right), Bottom: to.Y}
}

func (g Gantt) drawBoxes(on *page.Page, s *sheet, frame *layout.Frame) {
	for b := range g.boxes(s) {
		area, what := b.placed(frame), b.series
		on.Series(s.number(b.series))
		on.Polygon(page.Pen{Fill: b.fill}, area.Corners()...)
		if b.task != nil {
			what = fmt.Sprintf("Job %d, on %d of %d processors",
				b.task.Job, b.task.Processors, g.Servers[b.server].Processors)
		}
		area.Right, area.Bottom = max(area.Right, area.Left+1), max(area.Bottom, area.Top+1)
		on.Tip(area, g.Servers[b.server].Name, what, brief(b.Left)+" to "+brief(b.Right)+" "+g.X.Unit)
	}
}

// drawPictures draws one for each stretch of servers of a type, which the legend can then hide.
func (g Gantt) drawPictures(on *page.Page, s *sheet, frame *layout.Frame) {
	canvas := layout.NewCanvas(frame.Area)
	for b := range g.boxes(s) {
		canvas.Fill(b.placed(frame), b.fill)
	}
	for first, next := 0, 0; first < len(g.Servers); first = next {
		for next < len(g.Servers) && g.Servers[next].Type == g.Servers[first].Type {
			next++
		}
		on.Series(s.number(g.Servers[first].Type))
		canvas.Draw(on, frame.At(0, float64(first)).Y, frame.At(0, float64(next)).Y)
	}
}

// drawBorders separates the types, and the servers too if they have the room.
func (g Gantt) drawBorders(on *page.Page, frame *layout.Frame) {
	for i := 1; i < len(g.Servers); i++ {
		pen := page.Pen{Stroke: look.Pale, Width: 0.2}
		if g.Servers[i].Type != g.Servers[i-1].Type {
			pen = page.Pen{Stroke: look.Ink, Width: 0.5}
		} else if frame.Area.Height() < 4*float64(len(g.Servers)) {
			continue
		}
		on.Line(pen, frame.Level(float64(i))...)
	}
}

// rows has the server in y_axis, and a job's processors from y_low to y_high.
func (g Gantt) rows(add func(csvRow)) {
	for b := range g.boxes(&sheet{}) {
		row := csvRow{
			colTitle: g.Title, colSeries: b.series, colYAxis: g.Servers[b.server].Name,
			colXAxis: g.X.title(), colXLow: number(b.Left), colXHigh: number(b.Right),
		}
		if t := b.task; t != nil {
			row[colPoint] = fmt.Sprint("job ", t.Job)
			row[colYLow], row[colYHigh] = fmt.Sprint(t.FirstProcessor), fmt.Sprint(t.FirstProcessor+t.Processors-1)
		}
		add(row)
	}
}
