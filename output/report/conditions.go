package report

import (
	"fmt"
	"slices"
	"strings"
)

// separateHardware makes the servers a condition if they were not given the
// same jobs: a load is a share of their own capacity.
func (g *grid) separateHardware() {
	if slices.Equal(g.axes[loadAxis].values, []code{null}) {
		return
	}
	for _, a := range g.choices() {
		if strings.HasPrefix(g.axes[a].name, "server") && !g.axes[a].isNames && g.changesJobs(a) {
			g.axes[a].condition, g.axes[a].givesOtherJobs = true, true
		}
	}
}

func (g *grid) changesJobs(a int) bool {
	// A trace is stretched to the load, which only its last release shows, and an older folder lacks that.
	sign := either(g.has(lastRelease), lastRelease, jobCount)
	for _, rivals := range g.groups(g.entries, g.varying(g.withItsScenarios(a)...)) {
		for _, e := range rivals[1:] {
			if g.runs.differ(pair{e.point, rivals[0].point}, sign) || g.playsTrace[e.point] && sign != lastRelease {
				return true
			}
		}
	}
	return false
}

// moveAxes makes conditions of the axes that are given, and choices of those to compare.
func (g *grid) moveAxes(o Options) error {
	for _, name := range o.Given {
		a, err := g.findAxis("given", name)
		if err != nil {
			return err
		}
		if slices.Contains(o.Compare, name) {
			return &OptionError{"given", fmt.Sprintf("the axis %s is named by --compare too", name)}
		}
		g.axes[a].condition = true
	}
	for _, name := range o.Compare {
		a, err := g.findAxis("compare", name)
		if err != nil {
			return err
		}
		g.makeChoice(a)
	}
	return nil
}

func (g *grid) makeChoice(a int) {
	g.comparesConditions = g.comparesConditions || g.isCondition(a) && g.varies(a)
	g.axes[a].condition = false
}
