package experiments

import "github.com/heatsweep/heatsweep/output/table"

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
