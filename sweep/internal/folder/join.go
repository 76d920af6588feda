package folder

import (
	"fmt"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Join copies in the saved work of other folders of this sweep. If one is another sweep's, it copies nothing.
func (f *Folder) Join(others []string) error {
	stores := make([]*store.Store, len(others))
	for i, dir := range others {
		m, err := output.ReadManifest(dir)
		if err != nil {
			return err
		}
		stores[i] = store.In(dir, m.Build)
		switch {
		case m.Plan != f.Manifest.Plan:
			err = fmt.Errorf("%s holds another sweep than %s; all shards need the same spec, inputs and --set",
				dir, f.Dir)
		case !m.SameSweep(&f.Manifest):
			err = fmt.Errorf("%s was run by another build of heatsweep than %s; run its shard again with the same one",
				dir, f.Dir)
		case !stores[i].Exists():
			err = fmt.Errorf("%s has no parts/, in which its runs were saved", dir)
		}
		if err != nil {
			return load.BadInput(err)
		}
	}
	release, err := disk.Hold(f.Dir, f.Plan.ID)
	if err != nil {
		return err
	}
	defer release()
	for _, other := range stores {
		if err := f.Store.Import(other, f.DetailTables()); err != nil {
			return err
		}
	}
	return nil
}
