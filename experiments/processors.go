package experiments

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/heatsweep/heatsweep/output/table"
)

// Processor is a point of Figure 2.
type Processor struct {
	Name     string
	Passmark float64
	TDPW     float64
}

// WriteProcessors writes processors.parquet, the cloud of Figure 2. With no
// processors it removes the file.
func WriteProcessors(dir string, processors []Processor) error {
	path := filepath.Join(dir, "processors.parquet")
	if len(processors) == 0 {
		if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	rows := make([][]table.Value, len(processors))
	for i, p := range processors {
		rows[i] = []table.Value{table.Text(p.Name), table.Float(p.Passmark), table.Float(p.TDPW)}
	}
	return writeTable(path, []table.Column{{Name: "name", Kind: table.String}, {Name: "passmark", Kind: table.Double}, {Name: "tdp_w", Kind: table.Double}}, rows)
}
