package trace

import "github.com/heatsweep/heatsweep/sweep/internal/input/text"

// limit bounds the jobs of a file. As many as it allows may not fit in memory,
// so a long file is counted before the rest is kept.
type limit struct {
	jobLimit   int
	checkAll   func() error // if not nil, it is called once a twentieth of the limit is held
	onlyCounts bool         // no job is kept
	admitted   int
}

// admit counts a job, and reports whether to keep it.
func (c *collector) admit() (keep bool, err error) {
	c.admitted++
	switch {
	case c.admitted > c.jobLimit:
		err = c.errorf("the trace is over the limit of %d jobs; "+
			"split the file, or choose rows with workload.where", c.jobLimit)
	case c.admitted == c.jobLimit/20 && c.checkAll != nil:
		check := c.checkAll
		c.checkAll = nil
		err = check()
	}
	return err == nil && !c.onlyCounts, err
}

// checkJobCount reads a file and keeps nothing. It parses only one that has more lines than the limit, or is JSON.
func checkJobCount(path string, options Options, jobLimit int) error {
	file, err := text.Open(path, maxBytes)
	if err != nil {
		return err
	}
	defer file.Close()
	if !isBatsim(file) {
		lines := file.Lines()
		for lines.Number() <= jobLimit && lines.Next() {
			continue
		}
		if lines.Number() <= jobLimit {
			return nil
		}
	}
	again, err := text.Open(path, maxBytes)
	if err != nil {
		return err
	}
	defer again.Close()
	options.Recorded = false
	return newCollector(path, options, limit{jobLimit: jobLimit, onlyCounts: true}).read(again)
}
