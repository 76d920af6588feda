package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// readGrid goes over a folder's runs once. The caller closes the grid.
func readGrid(f *output.Folder) (*grid, error) {
	g := &grid{axes: axesOf(f), measurements: newMeasurements(f.Manifest.Currency)}
	codeOf := make([]map[table.Value]code, len(g.axes))
	for a := range g.axes {
		g.axes[a].byCode, codeOf[a] = []table.Value{{}}, map[table.Value]code{{}: null}
	}
	replays := playsTrace(f)
	var values, previous []table.Value
	for run, err := range f.Runs() {
		if err != nil {
			g.close()
			return nil, err
		}
		values = append(values[:0],
			table.Float(run.Load), table.Text(run.Heuristic), table.Float(run.Fuzzy), table.Text(run.Placement))
		values = append(values, run.Axes...)
		if !slices.Equal(values, previous) {
			for a, value := range values {
				c, known := codeOf[a][value]
				if !known {
					c = code(len(g.axes[a].byCode))
					g.axes[a].byCode, codeOf[a][value] = append(g.axes[a].byCode, value), c
				}
				g.codes = append(g.codes, c)
			}
			g.entries = append(g.entries, entry{key(len(g.entries)), pair{g.startPoint(replays(&run)), noPoint}})
			values, previous = previous, values
		}
		g.addRun(&run)
	}
	g.window.endPoint()
	for a := range g.axes {
		if g.axes[a].numeric {
			g.sortCodes(a)
		}
	}
	g.collectValues()
	return g, nil
}

func axesOf(f *output.Folder) []axis {
	axes := []axis{
		{name: "load", numeric: true}, {name: "heuristic"},
		{name: "fuzzy", numeric: true, optional: true}, {name: "placement"},
	}
	for _, column := range f.Axes {
		section, _, _ := strings.Cut(column.Name, ".")
		axes = append(axes, axis{
			name: column.Name, numeric: column.Kind != table.String && column.Kind != table.Bool,
			optional: section == "params",
		})
	}
	for a := range axes {
		axes[a].condition = f.Manifest.IsCondition(axes[a].name)
	}
	markScenarios(axes, &f.Manifest)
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

// playsTrace returns whether a run does, given the values of its axes.
func playsTrace(f *output.Folder) func(*output.Run) bool {
	const key = "workload.trace"
	if a := indexOf(f.Axes, key); a >= 0 {
		return func(run *output.Run) bool { return run.Axes[a].Text() != "" }
	}
	plays := slices.ContainsFunc(f.Manifest.Inputs, func(in output.InputFile) bool {
		return strings.HasSuffix(in.Key, key)
	})
	return func(*output.Run) bool { return plays }
}
