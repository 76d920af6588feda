package report

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

const (
	rankingFile     = "ranking.csv"
	differencesFile = "differences.csv"
)

// sheet writes a CSV file whose rows begin with a place in the grid.
type sheet struct {
	grid    *grid
	out     *csv.Writer
	partial bool // adds a last column that says so
	record  []string
}

func (g *grid) newSheet(w io.Writer, partial bool, columns ...string) *sheet {
	s := &sheet{grid: g, out: csv.NewWriter(w), partial: partial}
	header := append(g.names(g.all()), columns...)
	if partial {
		header = append(header, "partial")
	}
	_ = s.out.Write(header) // a failed write sticks, and flush reports it
	return s
}

func (s *sheet) start(k key) {
	s.record = s.record[:0]
	for a := range s.grid.axes {
		if value := s.grid.value(k, a); value.Text() != "" {
			s.texts(value.Text())
		} else {
			s.record = append(s.record, value.String())
		}
	}
}

func (s *sheet) texts(texts ...string) {
	for _, text := range texts {
		s.record = append(s.record, output.SpreadsheetText(text))
	}
}

func (s *sheet) numbers(numbers ...float64) {
	for _, number := range numbers {
		s.record = append(s.record, table.Float(number).String())
	}
}

func (s *sheet) end() {
	if s.partial {
		s.record = append(s.record, "true")
	}
	_ = s.out.Write(s.record)
}

func (s *sheet) flush() error {
	s.out.Flush()
	return s.out.Error()
}

func (f *findings) rankingColumns() []string {
	columns := []string{
		"rank", "verdict", "is_baseline", "broken_limits", "seeds", "metric",
		"saving", "saving_ci95_low", "saving_ci95_high", "p_baseline", "p_best",
	}
	for _, metric := range f.figures {
		columns = append(columns, metric+"_mean", metric+"_change", metric+"_change_ci95_low", metric+"_change_ci95_high")
	}
	return append(columns, "periods", "saving_pct", "next_pct_low", "next_pct_high",
		"work_change_pct", "saving_per_work_pct", "unbeaten", "reason")
}

func (f *findings) writeRanking(out *sheet, r *ranking) {
	for i, s := range r.standings {
		rank, broken := either(math.IsNaN(s.level) || r.outcome == notComparable, "", strconv.Itoa(i+1)), ""
		if s.breaks {
			broken = strings.Join(f.brokenLimits(s.pair, r.bounds), " ")
		}
		out.start(s.key)
		out.texts(rank, r.verdict(i), strconv.FormatBool(s.isBaseline()), broken)
		out.texts(strconv.Itoa(f.seeds(s.point)), f.aim.text)
		gain := f.gain(s)
		out.numbers(gain.Mean, gain.Low, gain.High, s.pBaseline, s.pLeader)
		for _, metric := range f.figures {
			change := f.change(s, metric)
			out.numbers(f.mean(s.point, metric), change.Mean, change.Low, change.High)
		}
		periods, extraWork, perWork := math.NaN(), math.NaN(), math.NaN()
		if f.useWindow {
			periods = float64(f.window.span(s.point).periods)
		}
		if f.useWindow && f.windowsPair(s.pair) {
			extraWork, perWork = f.extraCover(s.pair), f.gainPerCover(s)
		}
		low, high := f.likelyGain(s)
		out.numbers(periods, f.percent(gain.Mean, s.baseline, f.aim.metric), low, high, extraWork, perWork)
		reason, remedy := f.whyNotComparable(s)
		if reason != "" {
			reason = capitalized(reason) + ". " + remedy + "."
		}
		out.texts(strconv.FormatBool(s.unbeaten), reason)
		out.end()
	}
}

// writeCSV writes a row for each pair and metric, over whole runs.
func (c comparison) writeCSV(w io.Writer, g *grid, partial bool) error {
	out := g.newSheet(w, partial,
		"baseline", "metric", "pairs", "mean", "sd", "ci95_low", "ci95_high", "baseline_mean")
	for _, p := range c.pairs {
		for _, metric := range g.metrics {
			e := output.Mean(g.runs.differences(p.pair, metric.Name))
			if g.playsTrace[p.point] {
				e = withoutInterval(e)
			}
			out.start(p.key)
			out.texts(c.exact, metric.Name)
			out.numbers(float64(e.N), e.Mean, e.SD, e.Low, e.High, g.runs.mean(p.baseline, metric.Name))
			out.end()
		}
	}
	return out.flush()
}
