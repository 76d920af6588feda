package trace

import (
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// read tells the format from the content, and gathers the jobs.
func (c *collector) read(file *text.File) (err error) {
	if isBatsim(file) {
		err = c.readBatsim(file)
	} else {
		c.lines = file.LinesOfSheet(c.fitOfSheet)
		c.errorf = c.lines.Errorf
		err = c.readText()
	}
	if err == nil && c.options.Fields.ofJobs() != (Fields{}) && slices.Contains([]string{SWF, Sacct, batsim}, c.Format) {
		return c.fileErrorf("workload.fields is set, but a %s trace has fields of its own; leave the key out", c.Format)
	}
	return err
}

// fitOfSheet tells a workbook's sheet of jobs from its others.
func (c *collector) fitOfSheet(head [][]byte) int {
	const needed = 3 // a release, a run time and a width
	for _, columns := range [][]sheet.Column{sacctColumns, openDCColumns, c.options.Fields.columns()} {
		if sheet.FindHeader(head, columns).Known >= needed {
			return 1
		}
	}
	return 0
}

func (c *collector) readText() error {
	head, given := c.lines.Head(), c.options.Columns
	if layout, found := findOwnLayout(head, given); found {
		return c.readListing(layout)
	}
	tableColumns := c.options.Fields.columns()
	sacct, table := sheet.FindHeader(head, sacctColumns), sheet.FindHeader(head, tableColumns)
	// A header in the file goes before Columns, and one known word does not make a header.
	if max(sacct.Known, table.Known) < 2 && len(given) > 0 {
		sacct, table = sheet.GivenHeader(head, given, sacctColumns), sheet.GivenHeader(head, given, tableColumns)
	}
	isSWF, namesRelease := firstSWFRecord(head) >= 0, table.Has(csvColumns[csvRelease])
	openDC := sheet.FindHeader(head, openDCColumns)
	switch {
	case isSWF && (max(sacct.Known, table.Known) < 2 || !namesRelease && sacct.Separator != '|'):
		return c.readSWF()
	case openDC.Known == len(openDCColumns) && !namesRelease:
		return c.readOpenDC(openDC)
	case namesRelease || c.options.Fields.ofJobs() != Fields{} && table.Known > 0 && !isListing(sacct):
		return c.readTable(table)
	case looksLikeSacct(sacct) && sacct.Known >= table.Known:
		return c.readListing(layoutOf(sacct, head))
	case len(given) > 0 && table.Known == 0:
		return c.fileErrorf("workload.columns must name sacct's Submit, Elapsed and NCPUS, or else release_s, " +
			"processors and runtime_s or application, or else the columns of workload.fields")
	}
	if table.Known < 2 && (table.Line > 0 || len(given) == 0) {
		table = sheet.GuessHeader(head)
	}
	if len(table.Names) > 0 {
		return c.readTable(table) // which says what it lacks
	}
	return sheet.NoHeader(c.lines, "if this is sacct output or CSV without one, set workload.columns to the names "+
		"of its columns, in order (such as JobID,Submit,Elapsed,NCPUS or release_s,processors,runtime_s); "+
		"a line of SWF has 18 numbers")
}

// looksLikeSacct is not misled by a table that shares a few plain words with sacct, such as job_id and state.
func looksLikeSacct(h sheet.Header) bool {
	ownSpellings := 0
	for _, name := range h.Names {
		if slices.ContainsFunc(sacctColumns, func(column sheet.Column) bool { return column.Name == name }) {
			ownSpellings++
		}
	}
	isLikely := h.Has(sacctColumns[submit]) || 2*ownSpellings > len(h.Names)
	return h.Known >= 1 && h.Separator == '|' || h.Known >= 2 && isLikely
}

// isListing reports whether a header is sacct's own. Read as a plain table, its steps would pass for jobs.
func isListing(h sheet.Header) bool {
	return h.Has(sacctColumns[submit]) && slices.Contains(h.Names, "JobID") &&
		(h.Separator == '|' || h.Has(sacctColumns[allocCPUs]))
}
