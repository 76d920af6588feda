package output

import (
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
)

// Folder is a finished sweep.
type Folder struct {
	Dir      string
	Manifest Manifest
	// Axes are the axes other than load, heuristic, fuzzy, placement and seed.
	Axes    []table.Column
	Points  []Point // in plan order; none if the folder is from [Scan]
	Layouts []Layout

	scanned bool
}

// Open checks a finished result folder against its manifest and loads it.
// Its errors are of type [*FolderError].
func Open(dir string) (*Folder, error) {
	f, err := Scan(dir)
	if err != nil {
		return nil, err
	}
	for run, err := range f.Runs() {
		if err != nil {
			return nil, err
		}
		f.addRun(run)
	}
	f.scanned = false
	return f, nil
}

// Scan is [Open] for a sweep of any size: it leaves the runs on the disk, for [Folder.Runs].
func Scan(dir string) (*Folder, error) {
	m, err := finishedManifest(dir)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(m.Tables)) {
		// People open summary.csv in a spreadsheet and save it; nothing here reads it.
		if name == summaryCSVFile {
			continue
		}
		if err := checkTable(dir, &m, name); err != nil {
			return nil, err
		}
	}
	f := &Folder{Dir: dir, Manifest: m, scanned: true}
	if err := f.read(runsFile, f.findAxes, nil); err != nil {
		return nil, err
	}
	if err := f.readLayouts(); err != nil {
		return nil, err
	}
	return f, nil
}

// Find returns the first grid point with these values; NaN matches null.
func (f *Folder) Find(load float64, heuristic string, fuzzy float64, placement string) (Point, bool) {
	for _, p := range f.Points {
		if p.holds(&Run{Load: load, Heuristic: heuristic, Fuzzy: fuzzy, Placement: placement, Axes: p.Axes}) {
			return p, true
		}
	}
	return Point{}, false
}

func (f *Folder) addRun(run Run) {
	if n := len(f.Points); n == 0 || !f.Points[n-1].holds(&run) {
		point := Point{Load: run.Load, Fuzzy: run.Fuzzy, Heuristic: run.Heuristic, Placement: run.Placement}
		point.Axes = slices.Clone(run.Axes)
		if n > 0 {
			point.Runs = make([]Run, 0, len(f.Points[n-1].Runs))
		}
		f.Points = append(f.Points, point)
	}
	point := &f.Points[len(f.Points)-1]
	run.Axes, run.Metrics = point.Axes, slices.Clone(run.Metrics)
	point.Runs = append(point.Runs, run)
}
