package table

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"
)

// BenchmarkCreate writes 22 columns that do not compress, with the sync and the rename.
func BenchmarkCreate(b *testing.B) {
	columns, row := make([]Column, 22), make([]Value, 22)
	for i := range columns {
		columns[i] = Column{Name: fmt.Sprint("c", i), Kind: Double, Nullable: true}
	}
	for _, rows := range []int{1, 4000, 1_000_000} {
		b.Run(fmt.Sprint(rows, "rows"), func(b *testing.B) {
			b.ReportAllocs()
			path, random := filepath.Join(b.TempDir(), "t.parquet"), rand.New(rand.NewPCG(1, 2))
			for b.Loop() {
				w, err := Create(path, columns)
				if err != nil {
					b.Fatal(err)
				}
				for range rows {
					for i := range row {
						row[i] = Float(random.Float64())
					}
					_ = w.Append(row) // Close returns the first error.
				}
				if err := w.Close(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
