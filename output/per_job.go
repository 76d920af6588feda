package output

import (
	"io"
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
)

// ExportPerJob is [Folder.ExportRun] for the table "jobs", with one row for each job in place of one for each of its servers.
// Processors and power are summed; slot and server_type give way to the columns servers and wait_s.
func (f *Folder) ExportPerJob(w io.Writer, runID string) error {
	if err := f.checkTableName("jobs"); err != nil {
		return err
	}
	out := f.newExport(w)
	columns := slices.DeleteFunc(JobColumns(), func(c table.Column) bool { return c.Name == "slot" || c.Name == "server_type" })
	if err := out.header(slices.Concat(columns, []table.Column{{Name: "servers"}, {Name: "wait_s"}})); err != nil {
		return err
	}
	seen := map[string]bool{} // equal runs share an ID and a file
	for run, err := range f.Runs() {
		if err == nil && !seen[run.ID] && (runID == "" || run.ID == runID) {
			seen[run.ID] = true
			err = f.writePerJob(out, columns, run.ID)
		}
		if err != nil {
			return err
		}
	}
	return out.flush()
}

func (f *Folder) writePerJob(out *csvWriter, columns []table.Column, runID string) error {
	at := func(name string) int { return columnIndex(columns, name) }
	job, processors, power := at("job"), at("processors"), at("power_w")
	release, start, end := at("release_s"), at("start_s"), at("end_s")
	servers := len(columns)
	jobs := map[int64][]table.Value{}
	for piece, err := range f.details("jobs", runID, columns) {
		if err != nil {
			return err
		}
		row, isKnown := jobs[piece[job].Int()]
		if !isKnown {
			jobs[piece[job].Int()] = append(slices.Clone(piece), table.Int(1))
			continue
		}
		row[servers] = table.Int(row[servers].Int() + 1)
		row[processors] = table.Int(row[processors].Int() + piece[processors].Int())
		row[power] = table.Float(row[power].Float() + piece[power].Float())
		row[start] = table.Float(min(row[start].Float(), piece[start].Float()))
		row[end] = table.Float(max(row[end].Float(), piece[end].Float()))
	}
	for _, index := range slices.Sorted(maps.Keys(jobs)) {
		row := jobs[index]
		if err := out.row(append(row, table.Float(row[start].Float()-row[release].Float()))); err != nil {
			return err
		}
	}
	return nil
}
