package trace

import (
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// read tells the format from the content, and gathers the jobs.
func (c *collector) read(file *text.File) error {
	c.lines = file.Lines()
	c.errorf = c.lines.Errorf
	return c.readText()
}

func (c *collector) readText() error {
	head, given := c.lines.Head(), c.options.Columns
	if layout, found := findOwnLayout(head, given); found {
		return c.readListing(layout)
	}
	sacct, csv := sheet.FindHeader(head, sacctColumns), sheet.FindHeader(head, csvColumns)
	// A header in the file goes before Columns, and one known word does not make a header.
	if max(sacct.Known, csv.Known) < 2 && len(given) > 0 {
		sacct, csv = sheet.GivenHeader(head, given, sacctColumns), sheet.GivenHeader(head, given, csvColumns)
	}
	known := max(sacct.Known, csv.Known)
	isSWF, namesRelease := firstSWFRecord(head) >= 0, slices.ContainsFunc(csv.Names, isReleaseColumn)
	switch {
	case isSWF && (known < 2 || !namesRelease && sacct.Separator != '|'):
		return c.readSWF()
	case namesRelease || csv.Known > sacct.Known:
		return c.readCSV(csv, c.options.Applications)
	case sacct.Known >= 2 || sacct.Known == 1 && sacct.Separator == '|':
		return c.readSacct(sacct)
	case len(given) > 0:
		return text.Errorf(c.path, 0, "workload.columns must name sacct's Submit, Elapsed and NCPUS, or else release_s, processors and runtime_s or application")
	}
	return sheet.NoHeader(c.lines, "if this is sacct output or CSV without one, set workload.columns to the names of its columns, in order "+
		"(such as JobID,Submit,Elapsed,NCPUS or release_s,processors,runtime_s); a line of SWF has 18 numbers")
}
