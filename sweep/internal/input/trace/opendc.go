package trace

import (
	"cmp"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

const openDC = "opendc"

// openDCColumns tell the tasks of an OpenDC workload. The names alone do not say that its times are in ms.
var openDCColumns = []sheet.Column{{Name: "submission_time"}, {Name: "duration"}, {Name: "cpu_count"}, {Name: "cpu_capacity"}}

func (c *collector) readOpenDC(header sheet.Header) error {
	f := c.options.Fields
	inMilliseconds := func(given, own string) string {
		if given == "" || sheet.Key(given) == sheet.Key(own) {
			return own + " (ms)"
		}
		return given
	}
	f.Release, f.Runtime = inMilliseconds(f.Release, "submission_time"), inMilliseconds(f.Runtime, "duration")
	f.Processors = cmp.Or(f.Processors, "cpu_count")
	err := c.readTable(header, f)
	c.Format = openDC
	return err
}
