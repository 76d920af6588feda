package report

import (
	"math"
	"strconv"
	"strings"
)

const rankingFile = "ranking.csv"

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
	base := r.baseline.point
	for i := range r.standings {
		s := &r.standings[i]
		rank, broken := either(math.IsNaN(s.level) || r.outcome == notComparable, "", strconv.Itoa(i+1)), ""
		if s.breaks {
			broken = strings.Join(f.brokenLimits(r, s.point, f.aim), " ")
		}
		out.start(s.key)
		out.texts(rank, r.verdict(i), strconv.FormatBool(s.point == base), broken, strconv.Itoa(f.seeds(s.point)), f.aim.text)
		saving := f.gain(s, base)
		out.numbers(saving.Mean, saving.Low, saving.High, s.pBaseline, s.pLeader)
		for _, metric := range f.figures {
			change := f.change(s, base, metric)
			out.numbers(f.mean(s.point, metric).Mean, change.Mean, change.Low, change.High)
		}
		periods, extraWork, perWork := math.NaN(), math.NaN(), math.NaN()
		if f.useWindow {
			periods = float64(f.window.span(s.point).periods)
		}
		if f.useWindow && f.windowsPair(s.point, base) {
			extraWork = f.extraCover(s.point, base)
			perWork = f.percent(f.aim.sign()*f.savingPerCover(s.point, base, f.aim.metric), base, f.aim.metric)
		}
		low, high := f.likelySaving(s, base)
		out.numbers(periods, f.percent(saving.Mean, base, f.aim.metric), low, high, extraWork, perWork)
		reason, remedy := f.whyNotComparable(s, base)
		if reason != "" {
			reason = capitalized(reason) + ". " + remedy + "."
		}
		out.texts(strconv.FormatBool(s.unbeaten), reason)
		out.end()
	}
}
