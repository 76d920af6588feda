package report

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
)

const (
	rankingFile = "ranking.csv"
	mostBars    = 12 // standings that are kept of a workload
)

// finding is what is kept of a workload's ranking: its first standings, and some counts.
type finding struct {
	ranking
	workload string // its label
	points   int
	rivals   []key // the first few that cannot be told from the leader
	// rivalCount counts all of those, and better the grid points that are shown to beat the baseline.
	rivalCount, better int
}

// findings is what a sweep shows, workload by workload.
type findings struct {
	*grid
	aim     goal
	figures []string // the metrics that are given

	shown   []finding
	omitted string // a sentence on the workloads that are not

	// Over all workloads:
	workloads, unequal, withoutBaseline int
	outcomes                            map[outcome]int
	fewestSeeds                         int
}

// judge ranks each workload, and writes the rankings to w as CSV.
func (g *grid) judge(w io.Writer, partial bool, aim goal, baseline settings) (*findings, error) {
	workloads := g.groups(g.entries, g.circumstances())
	f := &findings{
		grid: g, aim: aim, figures: g.figuresFor(aim),
		workloads: len(workloads), outcomes: map[outcome]int{}, fewestSeeds: math.MaxInt,
	}
	out := g.newSheet(w, partial, f.rankingColumns()...)
	shown, omitted := spread(workloads, mostRows, "workloads")
	f.omitted = omitted
	// A baseline such as load=0.5 picks among workloads, and says nothing within one.
	baseline = slices.DeleteFunc(slices.Clone(baseline), func(s setting) bool { return g.isCircumstance(s.axis) })
	for _, workload := range workloads {
		base := slices.IndexFunc(workload, func(e entry) bool { return baseline.match(g, e.key) })
		if base < 0 {
			base, f.withoutBaseline = 0, f.withoutBaseline+1
		}
		r := g.rank(workload, workload[base], aim)
		f.writeRanking(out, &r)
		f.count(&r)
		if len(f.shown) < len(shown) && shown[len(f.shown)].key() == workload.key() {
			f.shown = append(f.shown, f.shorten(r))
		}
	}
	return f, out.flush()
}

func (f *findings) count(r *ranking) {
	if f.outcomes[r.outcome]++; r.unequalSpans {
		f.unequal++
	}
	for _, s := range r.standings {
		f.fewestSeeds = min(f.fewestSeeds, f.seeds(s.point))
	}
}

func (f *findings) shorten(r ranking) finding {
	const mostRivals = 3
	short := finding{ranking: r, workload: f.label(r.baseline.key, f.circumstances()), points: len(r.standings)}
	baseLevel := f.mean(r.baseline.point, f.aim.metric).Mean
	for i, s := range r.standings {
		if !s.breaks && s.pBaseline <= significance && s.level < baseLevel {
			short.better++
		}
		if i > 0 && s.rivalsLeader() {
			if short.rivalCount++; len(short.rivals) < mostRivals {
				short.rivals = append(short.rivals, s.key)
			}
		}
	}
	short.standings = slices.Clone(r.standings[:min(len(r.standings), mostBars)])
	return short
}

// comparable reports whether a metric can be compared within a ranking's workload.
func (r *ranking) comparable(metric string) bool {
	return !r.unequalSpans || !slices.Contains(meteredColumns, metric)
}

// change estimates by how much a metric is greater than at the baseline. It has no values if that would mislead.
func (f *findings) change(r *ranking, p point, metric string) output.Estimate {
	if !r.comparable(metric) {
		return output.Mean(nil)
	}
	return f.minus(p, r.baseline.point, metric)
}

func negated(e output.Estimate) output.Estimate {
	e.Mean, e.Low, e.High = 0-e.Mean, 0-e.High, 0-e.Low // unlike -x, never a negative zero
	return e
}

func (f *findings) rankingColumns() []string {
	columns := []string{
		"rank", "verdict", "is_baseline", "broken_limits", "seeds", "metric",
		"saving", "saving_ci95_low", "saving_ci95_high", "p_baseline", "p_best",
	}
	for _, metric := range f.figures {
		columns = append(columns, metric+"_mean", metric+"_change", metric+"_change_ci95_low", metric+"_change_ci95_high")
	}
	return columns
}

func (f *findings) writeRanking(out *sheet, r *ranking) {
	for i, s := range r.standings {
		rank, broken := strconv.Itoa(i+1), ""
		if math.IsNaN(s.level) {
			rank = ""
		}
		if s.breaks {
			broken = strings.Join(f.brokenLimits(r, s.point, f.aim), " ")
		}
		out.start(s.key)
		out.texts(rank, r.verdict(i), strconv.FormatBool(s.point == r.baseline.point), broken, strconv.Itoa(f.seeds(s.point)), f.aim.metric)
		saving := negated(f.change(r, s.point, f.aim.metric))
		out.numbers(saving.Mean, saving.Low, saving.High, s.pBaseline, s.pLeader)
		for _, metric := range f.figures {
			change := f.change(r, s.point, metric)
			out.numbers(f.mean(s.point, metric).Mean, change.Mean, change.Low, change.High)
		}
		out.end()
	}
}
