package output

import (
	"io"
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
)

// ExportPerJob is [Folder.ExportRun] for the table "jobs", with one row for each job in place of one for each of
// its servers. Processors and power are summed; slot and server_type give way to the columns servers and wait_s.
func (f *Folder) ExportPerJob(w io.Writer, runID string) error {
	return f.export(w, "jobs", func(out *csvWriter) error {
		isOfAServer := func(c table.Column) bool { return c.Name == "slot" || c.Name == "server_type" }
		columns := slices.DeleteFunc(JobColumns(), isOfAServer)
		out.header(slices.Concat(columns, []table.Column{{Name: "servers"}, {Name: "wait_s"}}))
		return f.eachRunID(out, runID, func(id string) error { return f.writePerJob(out, columns, id) })
	})
}

func (f *Folder) writePerJob(out *csvWriter, columns []table.Column, runID string) error {
	at := func(name string) int { return columnIndex(columns, name) }
	job, processors, power := at("job"), at("processors"), at("power_w")
	release, start, end := at("release_s"), at("start_s"), at("end_s")
	servers := len(columns)
	jobs := map[int64][]table.Value{}
	add := func(piece []table.Value) bool {
		row, isKnown := jobs[piece[job].Int()]
		if !isKnown {
			jobs[piece[job].Int()] = append(slices.Clone(piece), table.Int(1))
			return true
		}
		row[servers] = table.Int(row[servers].Int() + 1)
		row[processors] = table.Int(row[processors].Int() + piece[processors].Int())
		row[power] = table.Float(row[power].Float() + piece[power].Float())
		row[start] = table.Float(min(row[start].Float(), piece[start].Float()))
		row[end] = table.Float(max(row[end].Float(), piece[end].Float()))
		return true
	}
	if err := f.readDetails("jobs", runID, func([]table.Column) []table.Column { return columns }, add); err != nil {
		return err
	}
	for _, index := range slices.Sorted(maps.Keys(jobs)) {
		row := jobs[index]
		out.row(append(row, table.Float(row[start].Float()-row[release].Float())))
	}
	return nil
}
