package spec

import (
	"slices"
	"strings"
	"testing"
)

func TestSchemaDescribesEveryKey(t *testing.T) {
	defs := Schema()["$defs"].(map[string]map[string]any)
	for _, name := range allKeys {
		if meaning, _ := defs[name]["description"].(string); meaning == "" {
			t.Errorf("%s has no description: give it a line in gridAndHardwareSchemas", name)
		}
	}
}

// A key names a file if a spec that gives it a name goes on to want that file.
func TestSchemaMarksTheKeysThatNameFiles(t *testing.T) {
	const probe = "no-such-file.csv"
	defs := Schema()["$defs"].(map[string]map[string]any)
	for _, name := range allKeys {
		s, err := Load(Source{Overrides: []string{name + "=" + probe}, Files: map[string]string{probe: "looked-for"}})
		wantsFile := slices.ContainsFunc(s.Files(), func(f File) bool { return f.Name == probe }) ||
			err != nil && strings.Contains(err.Error(), "looked-for")
		if _, marked := defs[name][fileKeyword]; marked != wantsFile {
			t.Errorf("%s: names a file: %v; its form's schema has fileKeyword: %v", name, wantsFile, marked)
		}
	}
}
