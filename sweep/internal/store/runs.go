package store

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

// Runs is the table of metrics.
const Runs = "runs"

var (
	metrics    = sim.Metrics()
	keyColumns = []table.Column{
		{Name: "scenario", Kind: table.String}, {Name: "load", Kind: table.Double, Nullable: true},
		{Name: "heuristic", Kind: table.String}, {Name: "placement", Kind: table.String},
		{Name: "seed", Kind: table.Int64},
	}
)

// Run is one finished simulation.
type Run struct {
	Number  int64 // in its plan
	Key     plan.Key
	Result  sim.Result
	Periods PackedPeriods
}

// stemFormat names a part after its plan and the range of its simulations.
// This only spares a shard the reading of other shards' parts.
const stemFormat = Runs + "-%32s-%d-%d"

// SaveRuns adds a part with the given runs, of which there must be some.
func (s *Store) SaveRuns(planID string, runs []Run) error {
	first, last := runs[0].Number, runs[0].Number
	for i := range runs {
		first, last = min(first, runs[i].Number), max(last, runs[i].Number)
	}
	columns := slices.Clone(keyColumns)
	for _, metric := range metrics {
		columns = append(columns, table.Column{Name: metric.Name, Kind: table.Double, Nullable: true})
	}
	hasPeriods := slices.ContainsFunc(runs, func(run Run) bool { return run.Periods != "" })
	if hasPeriods {
		columns = append(columns, table.Column{Name: Periods, Kind: table.String})
	}
	return s.save(fmt.Sprintf(stemFormat, planID, first, last), columns, func(add func([]table.Value)) {
		var row []table.Value
		for i := range runs {
			key := &runs[i].Key
			row = append(row[:0], table.Text(key.Scenario), table.Float(key.Load),
				table.Text(key.Heuristic), table.Text(key.Placement), table.Int(key.Seed))
			for _, metric := range metrics {
				row = append(row, table.Float(metric.Of(&runs[i].Result)))
			}
			if hasPeriods {
				row = append(row, table.Text(string(runs[i].Periods)))
			}
			add(row)
		}
	})
}

// Visitor receives a stored run. Its values are in the order of sim.Metrics,
// with NaN for a metric that is newer than the build.
type Visitor func(key plan.Key, values []float64, periods PackedPeriods) error

// EachRun calls visit for the stored runs that serve this build, leaving out only parts that are
// known to lie outside a range of a plan. It returns the paths of damaged parts.
func (s *Store) EachRun(planID string, within plan.Range, visit Visitor) (damaged []string, err error) {
	wanted := func(name string) bool { return mayHold(name, planID, within) && s.whyUnfit(name) == "" }
	return s.each(wanted, func(_ string, part *table.Reader) error { return readRuns(part, visit) })
}

// Outdated returns the reasons why stored runs that are needed do not serve this build.
func (s *Store) Outdated(planID string, within plan.Range, needed func(plan.Key) bool) (reasons []string, err error) {
	wanted := func(name string) bool {
		if !mayHold(name, planID, within) {
			return false
		}
		reason := s.whyUnfit(name)
		return reason != "" && !slices.Contains(reasons, reason)
	}
	_, err = s.each(wanted, func(name string, part *table.Reader) error {
		isNeeded := false
		err := readRuns(part, func(key plan.Key, _ []float64, _ PackedPeriods) error {
			isNeeded = isNeeded || needed(key)
			return nil
		})
		if isNeeded {
			reasons = append(reasons, s.whyUnfit(name))
		}
		return err
	})
	return reasons, err
}

func mayHold(partName, planID string, within plan.Range) bool {
	var id string
	var first, last int64
	if _, err := fmt.Sscanf(partName, stemFormat, &id, &first, &last); err == nil && id == planID {
		return first < within.To && last >= within.From
	}
	return strings.HasPrefix(partName, Runs)
}

func readRuns(part *table.Reader, visit Visitor) error {
	columns := part.Columns()
	if len(columns) < len(keyColumns) || !slices.Equal(columns[:len(keyColumns)], keyColumns) {
		return errNotAPart
	}
	values, columnOf := make([]float64, len(metrics)), make([]int, len(metrics))
	for i, metric := range metrics {
		columnOf[i] = slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == metric.Name })
	}
	for row, err := range part.Rows() {
		if err != nil {
			return err
		}
		for i, column := range columnOf {
			if values[i] = math.NaN(); column >= 0 {
				values[i] = row[column].Float()
			}
		}
		key := plan.Key{
			Scenario: row[0].Text(), Load: row[1].Float(), Heuristic: row[2].Text(), Placement: row[3].Text(),
			Seed: row[4].Int(),
		}
		var periods PackedPeriods
		if last := len(columns) - 1; columns[last].Name == Periods {
			periods = PackedPeriods(row[last].Text())
		}
		if err := visit(key, values, periods); err != nil {
			return err
		}
	}
	return nil
}
