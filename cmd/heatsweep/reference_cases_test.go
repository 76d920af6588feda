package main

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

// referenceRow holds some columns of a row. Nil stands for null.
type referenceRow map[string]*float64

type referenceCase struct {
	Name    string
	Spec    json.RawMessage
	Metrics referenceRow
	Periods []referenceRow
}

func TestMatchesTheReferenceCases(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.check(os.CopyFS(w.dir, os.DirFS("testdata/policies")))
	for file, count := range map[string]int{"cases.json": 42, "sites.json": 36} {
		var cases []referenceCase
		w.check(json.Unmarshal([]byte(w.read(file)), &cases))
		if len(cases) != count {
			t.Fatalf("%s has %d cases", file, len(cases))
		}
		for _, c := range cases {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				w := &workspace{TB: t, dir: w.dir}
				w.write(c.Name+".json", string(c.Spec))
				w.run("run", c.Name+".json", "--out", c.Name)
				w.matchRows(w.export(c.Name, "runs"), c.Metrics)
				if len(c.Periods) > 0 || w.exists(c.Name, "periods.parquet") && file == "sites.json" {
					w.matchRows(w.export(c.Name, "periods"), c.Periods...)
				}
			})
		}
	}
}

func (w *workspace) matchRows(rows []row, reference ...referenceRow) {
	w.Helper()
	if len(rows) != len(reference) || len(reference[0]) == 0 {
		w.Fatalf("got %d rows, want %d with something to compare", len(rows), len(reference))
	}
	for i, columns := range reference {
		for column, want := range columns {
			switch got, has := rows[i][column]; {
			case !has || (want == nil) != (got == ""):
				w.Errorf("row %d: %s is %q (present: %v), and should be null: %v", i, column, got, has, want == nil)
			case want != nil && !(math.Abs(w.number(got)-*want) <= referenceTolerance*max(1, math.Abs(*want))):
				w.Errorf("row %d: %s = %s, want %v", i, column, got, *want)
			}
		}
	}
}
