package trace

import "bytes"

// startFilter finds the columns of workload.where among a file's. A reader that
// does not call it is taken to have no columns to choose rows by.
func (c *collector) startFilter(names []string) error {
	c.hasColumns = true
	if err := c.filter.Locate(names); err != nil {
		return c.fileErrorf("%w", err)
	}
	return nil
}

// meetsWhere reports whether a row meets every condition of workload.where, and counts it if not.
func (c *collector) meetsWhere(cellAt func(position int) []byte) bool {
	meets := len(c.options.Where) == 0 || c.filter.Keeps(func(position int) []byte {
		cell := cellAt(position)
		if bytes.HasPrefix(cell, []byte("CANCELLED by ")) || string(cell) == "CANCELLED+" {
			return cell[:len("CANCELLED")]
		}
		return cell
	})
	if !meets {
		c.counts[notMatching]++
	}
	return meets
}
