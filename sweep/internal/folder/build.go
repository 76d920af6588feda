package folder

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// thisBuild describes this program, and what it has read from a sweep's files.
func thisBuild(w *world.World) (build output.Build) {
	build.Columns = map[string][]string{}
	for _, metric := range sim.Metrics() {
		build.Columns[store.Runs] = append(build.Columns[store.Runs], metric.Name)
	}
	for _, metric := range sim.PeriodMetrics() {
		build.Columns[store.Periods] = append(build.Columns[store.Periods], metric.Name)
	}
	for _, t := range detailTables {
		for _, column := range t.columns {
			build.Columns[t.name] = append(build.Columns[t.name], column.Name)
		}
	}
	build.Fingerprints = w.Readings()
	build.Fingerprints[store.SourceFingerprint] = internal.SourceHash()
	return build
}

// CheckBuild refuses to let this program simulate for a manifest that another wrote, unless they compute the same.
func (f *Folder) CheckBuild(w *world.World) error {
	if f.Plan.ModelVersion != plan.ModelVersion {
		return fmt.Errorf("it has model version %d, and this heatsweep has %d", f.Plan.ModelVersion, plan.ModelVersion)
	}
	if !reflect.DeepEqual(thisBuild(w), f.Manifest.Build) {
		return errors.New("it was planned by another build of heatsweep, which may compute other values than this one")
	}
	return nil
}

// CanUse reports whether runs that are saved for another plan would serve this one, where they mean the same.
func (f *Folder) CanUse(theirs *Folder) bool {
	// The files of optional tables are named by rows, which another plan may label otherwise.
	if f.WantsDetails() && (theirs.Plan.ID != f.Plan.ID || !slices.Equal(theirs.DetailTables(), f.DetailTables())) {
		return false
	}
	return store.WhyUnfit(theirs.Manifest.Build, f.Manifest.Build) == ""
}
