package main

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

func TestMatchesTheReferenceCases(t *testing.T) {
	t.Parallel()
	const dir = "testdata/policies"
	var cases []struct {
		Name    string
		Spec    json.RawMessage
		Metrics map[string]*float64
	}
	w := newWorkspace(t)
	w.check(os.CopyFS(w.dir, os.DirFS(dir)))
	w.check(json.Unmarshal([]byte(w.read("cases.json")), &cases))
	if len(cases) != 42 {
		t.Fatalf("%d cases", len(cases))
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			w := &workspace{TB: t, dir: w.dir}
			w.write(c.Name+".json", string(c.Spec))
			w.run("run", c.Name+".json", "--out", c.Name)
			runs := w.export(c.Name, "runs")
			if len(runs) != 1 || len(c.Metrics) == 0 {
				t.Fatalf("%d runs, and %d metrics to compare", len(runs), len(c.Metrics))
			}
			for metric, want := range c.Metrics {
				switch got, has := runs[0][metric]; {
				case !has || (want == nil) != (got == ""):
					t.Errorf("%s is %q (present: %v), and should be null: %v", metric, got, has, want == nil)
				case want != nil && !(math.Abs(w.number(got)-*want) <= referenceTolerance*max(1, math.Abs(*want))):
					t.Errorf("%s = %s, want %v", metric, got, *want)
				}
			}
		})
	}
}
