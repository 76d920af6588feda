package output

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func manual(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../docs/results.md")
	must(t, err)
	return string(text)
}

func TestManualListsEveryColumn(t *testing.T) {
	text := manual(t)
	runFields := slices.Concat([]field{runIDField}, pointFields, []field{seedField})
	periods := append([]field{runIDField}, periodFields()...)
	for _, fields := range [][]field{runFields, metricFields(), periods, slotFields, jobFields, stateFields, timelineFields} {
		want := "| Column | Type | Unit | Meaning |\n|---|---|---|---|\n"
		for _, f := range fields {
			want += fmt.Sprintf("| `%s` | %s | %s | %s |\n", f.Name, f.Kind, f.unit, f.meaning)
		}
		if !strings.Contains(text, want+"\n") {
			t.Errorf("docs/results.md lacks this table:\n%s", want)
		}
	}
}

func TestManualListsEveryKeyOfTheManifest(t *testing.T) {
	_, section, _ := strings.Cut(manual(t), "## manifest.json")
	for field := range reflect.TypeFor[Manifest]().Fields() {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); !strings.Contains(section, "`"+key+"`") {
			t.Errorf("docs/results.md lacks the key %s", key)
		}
	}
}
