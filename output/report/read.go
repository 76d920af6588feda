package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// readGrid goes over a folder's runs once. The caller closes the grid's samples.
func readGrid(f *output.Folder) (*grid, error) {
	g := &grid{axes: axesOf(f), measurements: newMeasurements()}
	codeOf := make([]map[table.Value]code, len(g.axes))
	for a := range g.axes {
		g.axes[a].byCode, codeOf[a] = []table.Value{{}}, map[table.Value]code{{}: null}
	}
	var values, previous []table.Value
	for run, err := range f.Runs() {
		if err != nil {
			g.samples.close()
			return nil, err
		}
		if values = axisValues(values[:0], &run); !slices.Equal(values, previous) {
			for a, value := range values {
				c, known := codeOf[a][value]
				if !known {
					c = code(len(g.axes[a].byCode))
					g.axes[a].byCode, codeOf[a][value] = append(g.axes[a].byCode, value), c
				}
				g.codes = append(g.codes, c)
			}
			g.entries = append(g.entries, entry{key(len(g.entries)), g.startPoint(), noPoint})
			values, previous = previous, values
		}
		g.addRun(&run)
	}
	for a := range g.axes {
		if g.axes[a].numeric {
			g.sortCodes(a)
		}
	}
	g.collectValues()
	return g, nil
}

func axisValues(values []table.Value, run *output.Run) []table.Value {
	values = append(values, table.Float(run.Load), table.Text(run.Heuristic), table.Float(run.Fuzzy), table.Text(run.Placement))
	return append(values, run.Axes...)
}

func axesOf(f *output.Folder) []axis {
	axes := []axis{
		{name: "load", numeric: true, circumstance: true}, {name: "heuristic"},
		{name: "fuzzy", numeric: true, optional: true}, {name: "placement"},
	}
	for _, column := range f.Axes {
		section, _, _ := strings.Cut(column.Name, ".")
		axes = append(axes, axis{
			name: column.Name, numeric: column.Kind != table.String && column.Kind != table.Bool,
			optional: section == "params", circumstance: section == "workload" || section == "electricity",
		})
	}
	return axes
}

// sortCodes renumbers the values of a numeric axis, so that codes ascend with them.
func (g *grid) sortCodes(a int) {
	byValue := func(v, w table.Value) int { return cmp.Compare(v.Float(), w.Float()) }
	found := g.axes[a].byCode
	if slices.IsSortedFunc(found, byValue) {
		return
	}
	g.axes[a].byCode = slices.SortedFunc(slices.Values(found), byValue)
	for _, e := range g.entries {
		c, _ := slices.BinarySearchFunc(g.axes[a].byCode, found[g.code(e.key, a)], byValue)
		g.row(e.key)[a] = code(c)
	}
}

// separateHardware makes the servers a circumstance if they were not given the
// same jobs: a load is a share of their own capacity. It reports whether it did.
func (g *grid) separateHardware(m *output.Manifest) bool {
	a := slices.Index(g.names(g.all()), "servers")
	if a < 0 || !g.varies(a) || slices.Max(g.axes[loadAxis].values) == null {
		return false
	}
	// A trace is stretched to the load, which its number of jobs does not show.
	differ := playsTrace(m)
	for _, rivals := range g.groups(g.entries, g.varying(a)) {
		for _, e := range rivals[1:] {
			change := g.minus(e.point, rivals[0].point, "jobs")
			differ = differ || change.N > 0 && (change.Mean != 0 || change.SD > 0)
		}
	}
	g.axes[a].circumstance = differ
	return differ
}

func playsTrace(m *output.Manifest) bool {
	return slices.ContainsFunc(m.Inputs, func(input output.InputFile) bool { return input.Key == "workload.trace" })
}
