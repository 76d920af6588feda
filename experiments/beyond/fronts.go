package main

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
)

// budgets is the number of energy budgets at which fronts are compared.
const budgets = 200

// outcome is one run's place in the plane of energy and response time.
type outcome struct{ energyKWh, responseS float64 }

// front is what one heuristic gives with one seed, over all values of its parameter.
type front []outcome

func (f front) energies() (leastKWh, mostKWh float64) {
	leastKWh, mostKWh = math.Inf(1), math.Inf(-1)
	for _, o := range f {
		leastKWh, mostKWh = min(leastKWh, o.energyKWh), max(mostKWh, o.energyKWh)
	}
	return leastKWh, mostKWh
}

// meanResponseS averages, over budgets spread evenly in a range, the best response time within each.
func (f front) meanResponseS(fromKWh, toKWh float64) (meanS float64) {
	for step := range budgets {
		budgetKWh, bestS := fromKWh+(toKWh-fromKWh)*(float64(step)+0.5)/budgets, math.Inf(1)
		for _, o := range f {
			if o.energyKWh <= budgetKWh {
				bestS = min(bestS, o.responseS)
			}
		}
		meanS += bestS / budgets
	}
	return meanS
}

// frontsOf returns the front of each seed.
func frontsOf(folder *output.Folder, heuristic string, load float64) (fronts []front) {
	for _, point := range folder.Points {
		if point.Heuristic != heuristic || point.Load != load {
			continue
		}
		if fronts == nil {
			fronts = make([]front, len(point.Runs))
		}
		responsesS := point.Values(response)
		for seed, energyKWh := range point.Values(totalEnergy) {
			fronts[seed] = append(fronts[seed], outcome{energyKWh, responsesS[seed]})
		}
	}
	return fronts
}

// scores returns each heuristic's mean response time for each seed, over the budgets that all can meet.
func scores(fronts [][]front) [][]float64 {
	responsesS := make([][]float64, len(fronts))
	for seed := range fronts[0] {
		fromKWh, toKWh := math.Inf(-1), math.Inf(-1)
		for _, ofHeuristic := range fronts {
			leastKWh, mostKWh := ofHeuristic[seed].energies()
			fromKWh, toKWh = max(fromKWh, leastKWh), max(toKWh, mostKWh)
		}
		for i, ofHeuristic := range fronts {
			responsesS[i] = append(responsesS[i], ofHeuristic[seed].meanResponseS(fromKWh, toKWh))
		}
	}
	return responsesS
}

func compareFronts(out io.Writer, folder *output.Folder) error {
	loads := []float64{0.2, 0.5, 0.8}
	heuristics := []string{
		"energy-aware/perf-aware", "energy-aware+perf-aware", "energy-aware~perf-aware",
		"energy-marginal/perf-aware", "energy-marginal+perf-aware", "energy-marginal~perf-aware",
	}
	header, rows := []string{"Heuristic"}, make([][]string, len(heuristics))
	for _, load := range loads {
		var fronts [][]front
		for _, heuristic := range heuristics {
			fronts = append(fronts, frontsOf(folder, heuristic, load))
		}
		if missing := slices.IndexFunc(fronts, func(f []front) bool { return f == nil }); missing >= 0 {
			return fmt.Errorf("no runs of %s at load %v", heuristics[missing], load)
		}
		responsesS := scores(fronts)
		header = append(header, fmt.Sprint("Load ", load))
		rows[0] = append(rows[0], fmt.Sprintf("%.0f s", output.Mean(responsesS[0]).Mean))
		for i := 1; i < len(heuristics); i++ {
			rows[i] = append(rows[i], change(responsesS[i], responsesS[0]))
		}
	}
	printHeader(out, header...)
	for i, heuristic := range heuristics {
		printRow(out, append([]string{"`" + heuristic + "`"}, rows[i]...)...)
	}
	return nil
}
