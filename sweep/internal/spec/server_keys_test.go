package spec

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// hardwareOf returns all that the identity of a run has of its hardware, with each axis at its last value.
func hardwareOf(s *Spec) (string, error) {
	settings := s.Settings
	for _, axis := range s.Grid.Others {
		axis.Apply(&settings, len(axis.Values)-1)
	}
	settings.Power.SleepAfter.IsSet = true
	_, err := s.Bind(&settings, s.Params)
	return string(settings.Hardware.AppendMeaning([]byte(settings.Hardware.Meaning()), &settings)), err
}

func throughManifest(t *testing.T, s *Spec) *Spec {
	t.Helper()
	encoded, err := json.Marshal(whole(s))
	if err != nil {
		t.Fatal(err)
	}
	again, err := FromTree("manifest", encoded)
	if err != nil {
		t.Fatalf("%v in %s", err, encoded)
	}
	return again
}

func TestServerKeysMeanWhatEditingTheListDoes(t *testing.T) {
	const list = "applications: [{application: cfd, type: a, runtime_s: 2m}]\nservers: [{type: a, %s}, {type: b-2.x, %s}]\n"
	tests := []struct{ a, b, keys, editedA, editedB string }{
		{"busy_w: 5", "busy_w: 6", "server.base_w: 90", "busy_w: 5, base_w: 90", "busy_w: 6, base_w: 90"},
		{"busy_w: 5, boot_w: 7", "busy_w: 6", "grid.server.idle_w: [1, 90]",
			"busy_w: 5, boot_w: 7, base_w: 90", "busy_w: 6, base_w: 90"},
		{"busy_w: 5", "busy_w: 6", "server: {A: {speed: 2, count: 3}, speed: 4}",
			"busy_w: 5, speed: 2, count: 3", "busy_w: 6, speed: 4"},
		{"busy_w: 5", "busy_w: 6", "server.a.boot_s: 9\ngrid.server.boot_s: [1, 2m]", "busy_w: 5, boot_s: 9", "busy_w: 6, boot_s: 120"},
		{"busy_w: 5", "full_w: 310", "server.b-2.x.busy_w: 1", "busy_w: 5", "busy_w: 1"},
		{"full_w: 400", "busy_w: 6", "server: {idle_w: 100, processors: 10}",
			"busy_w: 30, base_w: 100, processors: 10", "busy_w: 6, base_w: 100, processors: 10"},
		{"count: 1", "idle_w: 40", "grid.server.full_w: {from: 200, to: 310, count: 2}", "busy_w: 10", "busy_w: 15, base_w: 40"},
	}
	for _, test := range tests {
		want, _ := hardwareOf(mustLoad(t, "a.yaml", fmt.Sprintf(list, test.editedA, test.editedB)))
		s := mustLoad(t, "a.yaml", fmt.Sprintf(list, test.a, test.b)+test.keys)
		for _, s := range []*Spec{s, throughManifest(t, s)} {
			if got, err := hardwareOf(s); got != want || err != nil {
				t.Errorf("%s gives %v and\n%s\nwant\n%s", test.keys, err, got, want)
			}
		}
	}
}

func TestServerKeysComeFromTheEnvironment(t *testing.T) {
	s, err := Load(Source{Environment: []string{"HEATSWEEP_SERVER_BOOT_S=1m", "HEATSWEEP_SERVER_E5_2697V2_BOOT_S=5"}})
	if types := s.Settings.Hardware.Types; err != nil || types[0].BootS != 60 || types[3].BootS != 5 {
		t.Errorf("got %+v, %v", types, err)
	}
}

func TestWrongServerKeys(t *testing.T) {
	for text, want := range map[string]string{
		"server.boot: 1":                                              `unknown field "boot"; did you mean "boot_s"?`,
		"server.e5-2697.boot_s: 1":                                    `did you mean "e5-2697v2"?`,
		"grid.server.full_w: [400, 100]":                              `with server.full_w = 100, type "i7-4770R": full_w: 100 is less than the 130 W`,
		"server: {idle_w: 1, base_w: 2}":                              "give only one",
		"servers: [{type: a, full_w: 500, busy_w: 2}]":                "give only one",
		"servers: [{type: a}, {type: b}]\nserver.a.full_w: 500":       `entry 2: unknown server type "b"`,
		"servers: [{type: a, busy_w: 1}, {type: a}]\nserver.count: 5": "several entries",
	} {
		s, err := Load(Source{Path: "a.yaml", Text: []byte(text)})
		if err == nil {
			_, err = hardwareOf(s)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestServerKeysWithNoEffectAreReported(t *testing.T) {
	got := mustLoad(t, "a.yaml", "server: {boot_s: 1, full_w: 400, idle_w: 90}").KeysWithNoEffect()
	if !slices.Equal(got, []string{"server.boot_s", "server.full_w"}) {
		t.Errorf("with the paper's profiles and no sleep, the idle keys are %v", got)
	}
	if got := mustLoad(t, "a.yaml", "server: {boot_s: 1, full_w: 400}\nworkload.trace: a\ngrid.power.sleep_after_s: [never, 1]").KeysWithNoEffect(); got != nil {
		t.Errorf("with a trace and sleep, the idle keys are %v", got)
	}
}

func TestATableOfServersMayGiveWholeWattsAndDurations(t *testing.T) {
	for table, warnings := range map[string]int{
		"type,processors,idle_w,full_w,boot_s\nnode,10,100,400,2min\n":        0,
		"type;processors;base_w;busy_w;full_w;boot_s\nnode;10;100;30;1;120\n": 1,
	} {
		path := filepath.Join(t.TempDir(), "servers.csv")
		if err := os.WriteFile(path, []byte(table), 0o666); err != nil {
			t.Fatal(err)
		}
		s := mustLoad(t, "a.yaml", "{}", "servers="+path)
		if node := s.Settings.Hardware.Types[0]; node.BaseW != 100 || node.BusyW != 30 || node.BootS != 120 || len(s.Warnings) != warnings {
			t.Errorf("%q gives %+v and %q", table, node, s.Warnings)
		}
	}
}

func TestEveryKeyInSecondsTakesDurations(t *testing.T) {
	for _, name := range allKeys {
		if !strings.HasSuffix(name, "_s") || strings.Contains(name, "flow") {
			continue
		}
		want := fmt.Sprint(whole(mustLoad(t, "a.yaml", "", name+"=5400")))
		for _, text := range []string{"5400s", "90m", "1.5h", "1h30m", "0.0625d", "90 min"} {
			if got := fmt.Sprint(whole(mustLoad(t, "a.yaml", "", name+"="+text))); got != want {
				t.Errorf("%s=%s gives\n%s, want\n%s", name, text, got, want)
			}
		}
	}
	s := mustLoad(t, "a.yaml", "grid.power.sleep_after_s: {from: 1m, to: 1h, count: 3, log: true}", "grid.power.sleep_after_s.to=0.07h")
	if got := fmt.Sprint(s.GridTree()["power.sleep_after_s"]); got != "[60 123 252]" {
		t.Errorf("got %s", got)
	}
	for _, wrong := range []string{"room.flow_m3_s=1m", "room.scale=1m", "workload.to_s=10ms", "workload.to_s=1M"} {
		if _, err := Load(Source{Overrides: []string{wrong}}); err == nil {
			t.Errorf("%s was accepted", wrong)
		}
	}
}

func TestAnObjectivesNameMayHaveUnderscores(t *testing.T) {
	s := mustLoad(t, "a.yaml", "objectives: {my_own: duration_s}\ngrid.heuristic: my_own/min-hr")
	if got := throughManifest(t, s).Grid.Heuristics; !slices.Equal(got, []string{"my_own/min-hr"}) {
		t.Errorf("got %v", got)
	}
}
