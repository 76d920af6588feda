package store

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

const runsKind = "runs"

var (
	metrics    = sim.Metrics()
	keyColumns = []table.Column{
		{Name: "scenario", Kind: table.String}, {Name: "load", Kind: table.Double, Nullable: true},
		{Name: "heuristic", Kind: table.String}, {Name: "placement", Kind: table.String}, {Name: "seed", Kind: table.Int64},
	}
)

// Run is one finished simulation.
type Run struct {
	Number int64 // in its plan
	Key    plan.Key
	Result sim.Result
}

// stemFormat names a part after its plan and the range of its simulations.
// This only spares a shard the reading of other shards' parts.
const stemFormat = runsKind + "-%32s-%d-%d"

// SaveRuns adds a part with the given runs, of which there must be some.
func (s Store) SaveRuns(planID string, runs []Run) error {
	first, last := runs[0].Number, runs[0].Number
	for i := range runs {
		first, last = min(first, runs[i].Number), max(last, runs[i].Number)
	}
	columns := slices.Clone(keyColumns)
	for _, metric := range metrics {
		columns = append(columns, table.Column{Name: metric.Name, Kind: table.Double, Nullable: true})
	}
	return s.save(fmt.Sprintf(stemFormat, planID, first, last), columns, func(yield func([]table.Value) bool) {
		var row []table.Value
		for i := range runs {
			key := &runs[i].Key
			row = append(row[:0], table.Text(key.Scenario), table.Float(key.Load), table.Text(key.Heuristic), table.Text(key.Placement), table.Int(key.Seed))
			for _, metric := range metrics {
				row = append(row, table.Float(metric.Of(&runs[i].Result)))
			}
			if !yield(row) {
				return
			}
		}
	})
}

// EachRun calls visit for the stored runs, leaving out only parts that are
// known to lie outside a range of a plan. Values are in the order of sim.Metrics,
// with NaN for a metric that is newer than the part. It returns the paths of damaged parts.
func (s Store) EachRun(planID string, within plan.Range, visit func(key plan.Key, values []float64) error) (damaged []string, err error) {
	values := make([]float64, len(metrics))
	wanted := func(name string) bool {
		var id string
		var first, last int64
		if _, err := fmt.Sscanf(name, stemFormat, &id, &first, &last); err == nil && id == planID {
			return first < within.To && last >= within.From
		}
		return strings.HasPrefix(name, runsKind)
	}
	return s.each(wanted, func(_ string, part *table.Reader) error {
		columns := part.Columns()
		if len(columns) < len(keyColumns) || !slices.Equal(columns[:len(keyColumns)], keyColumns) {
			return errors.New("these are not the columns of a part")
		}
		columnOf := make([]int, len(metrics))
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
			key := plan.Key{Scenario: row[0].Text(), Load: row[1].Float(), Heuristic: row[2].Text(), Placement: row[3].Text(), Seed: row[4].Int()}
			if err := visit(key, values); err != nil {
				return err
			}
		}
		return nil
	})
}
