// Package schedule reads where and when the jobs of one run ran, and gives each
// its processors. The simulator only counts a server's free processors, so
// their numbers are one assignment among many that would fit.
package schedule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/internal/hardware"
	"github.com/heatsweep/heatsweep/output/table"
)

// Schedule is one run's servers, and what ran on them.
type Schedule struct {
	Servers []Server // by slot, empty ones too
	Pieces  []Piece  // by their start
}

// Server is what stands in a slot.
type Server struct {
	Type       string // empty for an empty slot
	Processors int
}

// Piece is a job, or the part of it that is on one server.
type Piece struct {
	Job, Slot, Processors          int
	Application                    string
	ReleaseS, StartS, EndS, PowerW float64
	Ranges                         []Range // ascending
}

// Range is neighbouring processors of a server.
type Range struct{ First, Count int }

// Read needs the folder's table "jobs".
func Read(f *output.Folder, run *output.Run) (*Schedule, error) {
	s := &Schedule{}
	for _, slot := range layoutOf(f, run).Slots {
		s.Servers = append(s.Servers, Server{Type: slot.ServerType})
	}
	at := map[string]int{}
	for i, column := range output.JobColumns() {
		at[column.Name] = i
	}
	for row, err := range f.Details("jobs", run.ID) {
		if err != nil {
			return nil, err
		}
		p := Piece{
			Job: int(row[at["job"]].Int()), Slot: int(row[at["slot"]].Int()), Processors: int(row[at["processors"]].Int()),
			Application: row[at["application"]].Text(), ReleaseS: row[at["release_s"]].Float(),
			StartS: row[at["start_s"]].Float(), EndS: row[at["end_s"]].Float(), PowerW: row[at["power_w"]].Float(),
		}
		if p.Slot < 0 || p.Slot >= len(s.Servers) {
			const problem = "has jobs in a slot that placements.parquet lacks"
			return nil, &output.FolderError{Path: f.Dir, Problem: problem, Remedy: "repeat `" + f.Manifest.Command + "`"}
		}
		s.Pieces = append(s.Pieces, p)
	}
	sizes := processorsByType(f, run)
	for slot := range s.Servers {
		s.Servers[slot].Processors = sizes[s.Servers[slot].Type]
	}
	s.assign()
	return s, nil
}

// axisValue returns a run's value on an axis, by its name.
func axisValue(f *output.Folder, run *output.Run, name string) table.Value {
	switch name {
	case "load":
		return table.Float(run.Load)
	case "heuristic":
		return table.Text(run.Heuristic)
	case "fuzzy":
		return table.Float(run.Fuzzy)
	}
	if i := slices.IndexFunc(f.Axes, func(c table.Column) bool { return c.Name == name }); i >= 0 {
		return run.Axes[i]
	}
	return table.Value{}
}

func layoutOf(f *output.Folder, run *output.Run) output.Layout {
	for _, layout := range f.Layouts {
		fits := layout.Placement == run.Placement
		for name, value := range layout.Axes {
			fits = fits && axisValue(f, run, name) == value
		}
		if fits {
			return layout
		}
	}
	return output.Layout{}
}

// processorsByType reads the run's servers in the manifest, and the keys under "server" that change their processors.
func processorsByType(f *output.Folder, run *output.Run) map[string]int {
	changes := map[string]float64{} // by type, in lower case, or "" for all
	note := func(key string, value float64) {
		if typeName, found := strings.CutSuffix(strings.TrimPrefix(key, "server"), ".processors"); found && value > 0 {
			changes[strings.ToLower(strings.TrimPrefix(typeName, "."))] = value
		}
	}
	hardware.EachNumber("server", f.Manifest.Spec["server"], note)
	for i, axis := range f.Axes {
		note(axis.Name, run.Axes[i].Float())
	}
	sizes := map[string]int{}
	for _, each := range hardware.All(f.Manifest.Spec) {
		if name, _ := each["name"].(string); name != axisValue(f, run, "servers").Text() {
			continue
		}
		for _, server := range hardware.Mappings(each["servers"]) {
			name, _ := server["type"].(string)
			listed, _ := server["processors"].(float64)
			sizes[name] = int(cmp.Or(changes[strings.ToLower(name)], changes[""], listed))
		}
	}
	return sizes
}

// assign gives out processors in the order of time. A server whose size the
// manifest does not give grows to what its jobs need.
func (s *Schedule) assign() {
	slices.SortStableFunc(s.Pieces, func(p, q Piece) int {
		return cmp.Or(cmp.Compare(p.StartS, q.StartS), cmp.Compare(p.EndS, q.EndS))
	})
	busyUntilS := make([][]float64, len(s.Servers))
	for i := range s.Pieces {
		p := &s.Pieces[i]
		server := &s.Servers[p.Slot]
		for p.Ranges == nil && p.Processors > 0 {
			busyUntilS[p.Slot] = append(busyUntilS[p.Slot], make([]float64, server.Processors-len(busyUntilS[p.Slot]))...)
			var lacking int
			p.Ranges, lacking = choose(busyUntilS[p.Slot], p.StartS, p.Processors)
			server.Processors += lacking
		}
		for _, r := range p.Ranges {
			for processor := r.First; processor < r.First+r.Count; processor++ {
				busyUntilS[p.Slot][processor] = p.EndS
			}
		}
	}
}

// choose returns the first stretch of free processors that is long enough, or
// else the lowest free ones, or else how many are lacking.
func choose(busyUntilS []float64, nowS float64, wanted int) (ranges []Range, lacking int) {
	lacking, stretch := wanted, 0
	for processor, untilS := range busyUntilS {
		if untilS > nowS {
			stretch = 0
			continue
		}
		if stretch++; stretch == wanted {
			return []Range{{processor + 1 - wanted, wanted}}, 0
		}
		if lacking == 0 {
			continue
		}
		if lacking--; stretch > 1 {
			ranges[len(ranges)-1].Count++
		} else {
			ranges = append(ranges, Range{processor, 1})
		}
	}
	if lacking > 0 {
		return nil, lacking
	}
	return ranges, 0
}
