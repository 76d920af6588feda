//go:build integration

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"
)

const weekS = 7 * 24 * 3600

// foresight sets what a report says of some weeks of a log against one continuous run of that log.
type foresight struct {
	errorPoints float64 // of the saving in percent, against the same weeks
	holdsNext   bool    // whether the likely range holds the four weeks after them
}

// docs/report.md gives the figures that this logs.
func TestSomeWeeksOfALogForetellTheNextFour(t *testing.T) {
	var all []foresight
	for _, log := range []struct{ file, servers string }{
		{"KTH-SP2.swf", "count: 100, processors: 1, base_w: 95, busy_w: 95"},
		{"LLNL-Atlas.swf.gz", "count: 1152, processors: 8, base_w: 130, busy_w: 15"},
	} {
		w, trace := newWorkspace(t), sharedData(t, "swf/"+log.file)
		w.write("spec.yaml", fmt.Sprintf("servers: [{type: node, %s}]\nworkload: {trace: %q}\nroom: {pue: 1.4}\n"+
			"scheduler: {queue: easy}\ngrid: {heuristic: consolidate, power.sleep_after_s: [never, 3600, 300], seeds: 1}\n",
			log.servers, trace))
		lastWeek := int(w.lastReleaseS(trace, 0)/weekS) - 4
		var ofLog []foresight
		for weeks := 5; weeks <= 13; weeks += 2 {
			for first := 0; first+weeks <= lastWeek; first += 4 {
				ofLog = append(ofLog, w.foretell(trace, first, first+weeks)...)
			}
		}
		errorPoints, held := sumUp(ofLog)
		t.Logf("%s: off by %.3f points on average; the range held %d of %d", log.file, errorPoints, held, len(ofLog))
		if !(errorPoints <= 0.2) {
			t.Errorf("%s: the saving is off by %.3f points on average", log.file, errorPoints)
		}
		all = append(all, ofLog...)
	}
	if _, held := sumUp(all); math.Round(10*float64(held)/float64(len(all))) != 9 {
		t.Errorf("the likely range held %d times of %d, which is not about nine in ten", held, len(all))
	}
}

func sumUp(cases []foresight) (meanErrorPoints float64, held int) {
	for _, c := range cases {
		meanErrorPoints += math.Abs(c.errorPoints) / float64(len(cases))
		if c.holdsNext {
			held++
		}
	}
	return meanErrorPoints, held
}

// lastReleaseS returns the last release of a log before a time; with 0, of all.
func (w *workspace) lastReleaseS(trace string, beforeS int) float64 {
	var told struct {
		SpanS float64 `json:"span_s"`
	}
	w.check(json.Unmarshal([]byte(w.run("trace", trace, "--json", "--set", fmt.Sprint("workload.to_s=", beforeS)).stdout), &told))
	return told.SpanS
}

// foretell reports on the jobs of some weeks, as if they were all that the log had, for each timeout.
func (w *workspace) foretell(trace string, fromWeek, toWeek int) (cases []foresight) {
	span, whole := fmt.Sprint("span-", fromWeek, "-", toWeek), fmt.Sprint("whole-", fromWeek, "-", toWeek)
	w.run(append([]string{"run", "spec.yaml", "--out", span},
		setting(fmt.Sprint("workload.from_s=", fromWeek*weekS), fmt.Sprint("workload.to_s=", toWeek*weekS))...)...)
	w.run("report", span, "--metric", "facility_energy_kwh")
	ranking := w.parseCSV(w.read(span, "ranking.csv"))

	weeks, endS := int(w.number(ranking[0]["periods"])), w.lastReleaseS(trace, toWeek*weekS)
	w.run(append([]string{"run", "spec.yaml", "--out", whole},
		setting(fmt.Sprintf("meter.from_s=%.0f", endS-float64(weeks*weekS)), fmt.Sprintf("meter.to_s=%.0f", endS+4*weekS))...)...)
	byRun := slices.Collect(slices.Chunk(w.export(whole, "periods"), weeks+4))
	energyKWh := func(periods []row) (sum float64) {
		for _, period := range periods {
			sum += w.number(period["facility_energy_kwh"])
		}
		return sum
	}
	savingPct := func(run, from, to int) float64 {
		return 100 * (1 - energyKWh(byRun[run][from:to])/energyKWh(byRun[0][from:to]))
	}
	for _, told := range ranking {
		if run := slices.Index([]string{"never", "3600", "300"}, told["power.sleep_after_s"]); run > 0 {
			next := savingPct(run, weeks, weeks+4)
			cases = append(cases, foresight{
				errorPoints: w.number(told["saving_pct"]) - savingPct(run, 0, weeks),
				holdsNext:   w.number(told["next_pct_low"]) <= next && next <= w.number(told["next_pct_high"]),
			})
		}
	}
	return cases
}
