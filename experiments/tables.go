package experiments

import (
	"path/filepath"

	"github.com/heatsweep/heatsweep/output"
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
	rows := make([][]table.Value, len(processors))
	for i, p := range processors {
		rows[i] = []table.Value{table.Text(p.Name), table.Float(p.Passmark), table.Float(p.TDPW)}
	}
	columns := []table.Column{
		{Name: "name", Kind: table.String}, {Name: "passmark", Kind: table.Double}, {Name: "tdp_w", Kind: table.Double},
	}
	return publishTable(dir, "processors.parquet", columns, rows)
}

// publishTable adds a table to a result folder, or with no rows takes it away.
func publishTable(dir, name string, columns []table.Column, rows [][]table.Value) error {
	write := func(staging string) error {
		if len(rows) == 0 {
			return nil
		}
		return writeTable(filepath.Join(staging, name), columns, rows)
	}
	return publish(dir, output.Publication{Write: write, Outdated: func(listed string) bool { return listed == name }})
}

// publish adds files to a result folder, and lists them in its manifest.
func publish(dir string, p output.Publication) error {
	return output.Publish(dir, p) //nolint:staticcheck // deprecated only for other programs
}

func writeTable(path string, columns []table.Column, rows [][]table.Value) error {
	writer, err := table.Create(path, columns)
	if err != nil {
		return err
	}
	defer writer.Abort()
	for _, row := range rows {
		if err := writer.Append(row); err != nil {
			return err
		}
	}
	return writer.Close()
}
