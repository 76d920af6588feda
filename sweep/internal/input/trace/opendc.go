package trace

import (
	"bytes"
	"cmp"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

const openDC = "opendc"

// openDCColumns tell the tasks of an OpenDC workload. The names alone do not say that its times are in ms.
var openDCColumns = []sheet.Column{
	{Name: "submission_time"}, {Name: "duration"}, {Name: "cpu_count"}, {Name: "cpu_capacity"},
}

func (c *collector) readOpenDC(header sheet.Header) error {
	f := c.options.Fields
	inMilliseconds := func(given, own string) string {
		if given == "" || sheet.Key(given) == sheet.Key(own) {
			return own + " (ms)"
		}
		return given
	}
	f.Release, f.Processors = inMilliseconds(f.Release, "submission_time"), cmp.Or(f.Processors, "cpu_count")
	if f.End == "" {
		f.Runtime = inMilliseconds(f.Runtime, "duration")
	}
	r, err := c.openTable(header, f)
	c.Format = openDC
	if err != nil {
		return err
	}
	parents, hasParents := r.firstNamed([]string{"parents"}), false
	err = r.readRows(func() { hasParents = hasParents || len(bytes.Trim(r.rows.CellAt(parents), "[]{}")) > 0 })
	if hasParents {
		c.warn("its tasks have parents, but dependencies are not simulated: each is released at its submission_time, " +
			"and may run before its parents end")
	}
	return err
}
