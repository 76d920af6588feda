package folder

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/probe"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// thisBuild describes what this program computes for a plan.
func thisBuild(p *plan.Plan, w *world.World) (build output.Build, err error) {
	build.Columns = map[string][]string{}
	for _, metric := range sim.Metrics() {
		build.Columns[store.Runs] = append(build.Columns[store.Runs], metric.Name)
	}
	for _, t := range detailTables {
		for _, column := range t.columns {
			build.Columns[t.name] = append(build.Columns[t.name], column.Name)
		}
	}
	if build.Fingerprints, err = probe.Fingerprints(p); err != nil {
		return build, fmt.Errorf("internal error in the simulator's self-check: %w", err)
	}
	maps.Copy(build.Fingerprints, w.Readings())
	return build, nil
}

// CheckBuild refuses to let this program simulate for a manifest that another wrote, unless they compute the same.
func (f *Folder) CheckBuild(w *world.World) error {
	if f.Plan.ModelVersion != plan.ModelVersion {
		return fmt.Errorf("it has model version %d, and this heatsweep has %d", f.Plan.ModelVersion, plan.ModelVersion)
	}
	build, err := thisBuild(f.Plan, w)
	if err == nil && !reflect.DeepEqual(build, f.Manifest.Build) {
		err = errors.New("it was planned by a build of heatsweep that computes other values or columns than this one")
	}
	return err
}

// CanUse reports whether runs that are saved for another plan would serve this one, where they mean the same.
func (f *Folder) CanUse(theirs *Folder) bool {
	// The files of optional tables are named by rows, which another plan may label otherwise.
	if f.WantsDetails() && (theirs.Plan.ID != f.Plan.ID || !slices.Equal(theirs.DetailTables(), f.DetailTables())) {
		return false
	}
	for _, table := range append(f.DetailTables(), store.Runs) {
		if store.WhyUnfit(theirs.Manifest.Build, f.Manifest.Build, table) != "" {
			return false
		}
	}
	return true
}
