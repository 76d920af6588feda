package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output"
)

// Value is a number with its 95% interval, which is NaN if it has none.
type Value struct {
	Mean, Low, High float64
	Unit            string
	decimals        int
}

func exact(x float64, unit string, decimals int) Value {
	return Value{x, math.NaN(), math.NaN(), unit, decimals}
}

func (v Value) String() string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', v.decimals, 64) }
	text := number(v.Mean)
	if v.Unit != "%" && v.Unit != "" {
		text += " "
	}
	text += v.Unit
	if !math.IsNaN(v.Low) {
		text += " [" + number(v.Low) + ", " + number(v.High) + "]"
	}
	return text
}

// difference returns a's mean less b's. Runs with one seed share their jobs, so
// the interval is that of the differences seed by seed.
func difference(a, b study.Sample, unit string, decimals int) Value {
	paired := make([]float64, len(a))
	for i := range a {
		paired[i] = a[i] - b[i]
	}
	e, mean := output.Mean(paired), a.Mean()-b.Mean()
	return Value{mean, mean - (e.Mean - e.Low), mean + (e.High - e.Mean), unit, decimals}
}

// excess returns the difference as a percentage of b's mean.
func excess(a, b study.Sample) Value {
	v := difference(a, b, "%", 1).percentOf(math.Abs(b.Mean()))
	if math.Abs(v.Mean) < 1 {
		v.decimals = 2
	}
	return v
}

func (v Value) percentOf(whole float64) Value {
	v.Mean, v.Low, v.High = 100*v.Mean/whole, 100*v.Low/whole, 100*v.High/whole
	return v
}

// instance is one of the comparisons that a claim covers.
type instance struct {
	Value
	where string
}

type instances []instance

func (all *instances) add(v Value, format string, args ...any) {
	*all = append(*all, instance{v, fmt.Sprintf(format, args...)})
}

func (all instances) least() instance {
	return slices.MinFunc(all, func(a, b instance) int { return cmp.Compare(a.Mean, b.Mean) })
}

func (all instances) greatest() instance {
	return slices.MaxFunc(all, func(a, b instance) int { return cmp.Compare(a.Mean, b.Mean) })
}

func (all instances) farthestFromZero() instance {
	return slices.MaxFunc(all, func(a, b instance) int { return cmp.Compare(math.Abs(a.Mean), math.Abs(b.Mean)) })
}

// allPositive holds if every instance is above zero, and reports the least.
func (all instances) allPositive(quantity string) finding {
	failures := 0
	for _, one := range all {
		if !(one.Mean > 0) {
			failures++
		}
	}
	least := all.least()
	f := found(failures == 0, "Least "+quantity+": %v, %s", least.Value, least.where)
	if failures > 0 {
		f.text += fmt.Sprintf("; fails in %d of %d cases", failures, len(all))
	}
	return f
}

// within holds if no instance is further from zero than the limit, and reports the furthest.
func (all instances) within(limit float64) finding {
	widest := all.farthestFromZero()
	holds := !slices.ContainsFunc(all, func(one instance) bool { return !(math.Abs(one.Mean) <= limit) })
	return found(holds, "Widest gap: %v, %s", widest.Value, widest.where)
}

// rival is a named sample.
type rival struct {
	name string
	study.Sample
}

func rivals(names []string, sample func(name string) study.Sample) []rival {
	all := make([]rival, len(names))
	for i, name := range names {
		all[i] = rival{name, sample(name)}
	}
	return all
}

func byMean(a, b rival) int { return cmp.Compare(a.Mean(), b.Mean()) }

// lead returns by how much the lowest of the others exceeds the named one, and its name.
func lead(name string, among []rival) (Value, string) {
	own := slices.IndexFunc(among, func(r rival) bool { return r.name == name })
	next := slices.MinFunc(slices.Delete(slices.Clone(among), own, own+1), byMean)
	return excess(next.Sample, among[own].Sample), next.name
}

// spread returns by how much the greatest exceeds the least.
func spread(among []rival) Value {
	return excess(slices.MaxFunc(among, byMean).Sample, slices.MinFunc(among, byMean).Sample)
}

var metricWords = map[string]string{
	study.Response: "response time", study.Makespan: "makespan", study.Utilization: "utilization",
	study.Energy: "total energy", study.Computing: "computing energy",
}
