package spec

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// gridsOf spells out each combination of scenarios, with the cells of its columns.
func gridsOf(s *Spec) string {
	var text strings.Builder
	for index := range int(s.GridCount()) {
		g := s.GridAt(index)
		fmt.Fprint(&text, g.Loads, g.Heuristics)
		for i, axis := range g.Others {
			for _, value := range axis.Values {
				fmt.Fprintf(&text, " %s=%#v", axis.Name(), s.Grid.Others[i].Cell(value, s.Settings.Hardware))
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}

// inFolder writes files, and makes their folder the current one.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestScenariosKeepTheirOrderInEverySyntax(t *testing.T) {
	const want = `[0.2] [uniform] z="v1.2" a="y" room.scale=1 power.sleep_after_s="never"
[0.2] [uniform] z="v1.2" a="x" room.scale=2 power.sleep_after_s="never"
[0.2] [min-hr] z="b" a="y" room.scale=1 power.sleep_after_s="60" power.sleep_after_s="600"
[0.2] [min-hr] z="b" a="x" room.scale=2 power.sleep_after_s="60" power.sleep_after_s="600"
`
	for name, text := range map[string]string{
		"nested.yaml": `{grid: {load: 0.2, heuristic: uniform},
			scenarios: {z: {v1.2: , b: {heuristic: min-hr, power: {sleep_after_s: [1m, 10m]}}}, a: {y: {}, x: {room.scale: 2}}}}`,
		"dotted.yaml": `{grid.load: 0.2, scenarios.z: {v1.2: {heuristic: uniform}, b: {grid: {heuristic: min-hr},
			power.sleep_after_s: {from: 1m, to: 10m, count: 2}}}, scenarios.a.y: {}, scenarios.a.x.room.scale: 2}`,
		"a.json": `{"grid": {"load": 0.2}, "scenarios": {"z": [{"name": "v1.2", "heuristic": "uniform", "load": null},
			{"name": "b", "heuristic": "min-hr", "power.sleep_after_s": [60, 600]}], "a": {"y": {}, "x": {"room.scale": 2}}}}`,
		"a.toml": `grid.load = 0.2
			[scenarios.z]
			"v1.2".heuristic = "uniform"
			b = {heuristic = "min-hr", power.sleep_after_s = [60, 600]}
			[scenarios]
			a = {y = {}, x = {room.scale = 2}}`,
	} {
		s := mustLoad(t, name, strings.ReplaceAll(text, "\t", " "))
		if got, again := gridsOf(s), gridsOf(throughManifest(t, s)); got != want || again != want {
			t.Errorf("%s gives\n%s\nand from its manifest\n%s", name, got, again)
		}
	}
}

func TestOverridesChangeScenarios(t *testing.T) {
	const text = "scenarios: {p: {a: {load: {from: 1, to: 2}}, b: {room.scale: 2}}}"
	for override, want := range map[string]string{
		"scenarios.p.a.load.to=3":       `[1 2 3] p="a" room.scale=1; [] p="b" room.scale=2`,
		"scenarios.p.b.room.scale=null": `[1 2] p="a"; [] p="b"`,
		"scenarios.p.b.load=3,4":        `[1 2] p="a" room.scale=1; [3 4] p="b" room.scale=2`,
		"scenarios.p.a=null":            `[] p="b" room.scale=2`,
		"scenarios.p.c={load: 5}":       `[1 2] p="a" room.scale=1; [] p="b" room.scale=2; [5] p="c" room.scale=1`,
		"scenarios.p={z: {}, y: {}}":    `[] p="z"; [] p="y"`,
		"scenarios.p=null":              `[]`,
		"room.scale=7":                  `[1 2] p="a" room.scale=7; [] p="b" room.scale=2`,
	} {
		s := mustLoad(t, "a.yaml", text, override)
		if got := strings.NewReplacer(" [energy-aware]", "", "\n", "; ").Replace(strings.TrimSpace(gridsOf(s))); got != want {
			t.Errorf("%s gives %s, want %s", override, got, want)
		}
		if warns := len(s.Warnings) > 0; warns != (override == "room.scale=7") {
			t.Errorf("%s gives the warnings %q", override, s.Warnings)
		}
	}
}

func TestAKeyThatIsLeftAloneHasTheSpecsOwnValue(t *testing.T) {
	s := mustLoad(t, "a.yaml", `
params: {w: 3}
scenarios.p:
  a: {}
  b: {params.w: 4, power.frequency: 0.8, electricity.carbon: 50, server.boot_s: 1m, server.speed: 2,
      workload.trace: t.csv, workload.where: {Partition: gpu}, servers: [{type: node, full_w: 400}]}`)
	const want = `[] [energy-aware] p="a" servers="default" workload.trace=<nil> workload.where=<nil> power.frequency=1 ` +
		`electricity.carbon=<nil> server.boot_s=150 server.speed=<nil> params.w=3
[] [energy-aware] p="b" servers="b" workload.trace="t.csv" workload.where="Partition=gpu" power.frequency=0.8 ` +
		`electricity.carbon=50 server.boot_s=60 server.speed=2 params.w=4
`
	if got, again := gridsOf(s), gridsOf(throughManifest(t, s)); got != want || again != want {
		t.Errorf("got\n%s\nand from the manifest\n%s", got, again)
	}
}

func TestATableIsADesign(t *testing.T) {
	const numbered = "[1.5] [energy-aware] p=0 power.sleep_after_s=600 params.w=2\n[] [energy-aware] p=1 power.sleep_after_s=5 params.w=0.25\n"
	named := strings.NewReplacer("p=0", `p="a"`, "p=1", `p="b"`).Replace(numbered)
	for table, want := range map[string]string{
		"load,power.sleep_after_s,params.w\n1.5,10m,2\n,,0.25\n":                                  numbered,
		",load,power.sleep_after_s,params.w\n0,1.5,600.0,2\n1,,,2.5e-1\n":                         numbered,
		"\"\",\"load\",\"power.sleep_after_s\",\"params.w\"\n\"1\",1.5,600,2\n\"2\",NA,NA,0.25\n": numbered,
		"My design\n\nName;Load;Power sleep after (s);params.w\na;1,5;６００;2\nb;;;0,25\n":          named,
		"\tgrid.load\tpower.sleep_after_s\tparams.w\na\t[1.5]\t600\t2\nb\t\t\t0.25\n":             named,
	} {
		inFolder(t, map[string]string{"in/design.csv": table})
		s := mustLoad(t, "in/a.yaml", "power.sleep_after_s: 5\nscenarios: {p: design.csv}")
		if got, again := gridsOf(s), gridsOf(throughManifest(t, s)); got != want || again != want {
			t.Errorf("%q gives\n%s\nand from its manifest\n%s", table, got, again)
		}
	}
}

func TestAScenariosFilesAreRelativeToItsSource(t *testing.T) {
	const text = "scenarios.p: {a: {}, b: {workload.trace: b.csv}}"
	s := mustLoad(t, "in/a.yaml", text, "workload.trace=a.csv")
	if files := s.Files(); len(files) != 2 || s.Path(files[0]) != "a.csv" || s.Path(files[1]) != "in/b.csv" {
		t.Errorf("got %v", files)
	}
	_, err := Load(Source{Path: "in/a.yaml", Text: []byte(text), Overrides: []string{"workload.trace=b.csv"}})
	if err == nil || !strings.Contains(err.Error(), "b.csv stands for both") {
		t.Errorf("got %v", err)
	}
}

func TestWrongScenarios(t *testing.T) {
	inFolder(t, map[string]string{
		"typo.csv": "load,power.slep_after_s\n1,2\n", "bare.csv": "load,w\n1,2\n", "none.csv": "x,y\n1,2\n",
		"cell.csv": "load\n1\n-1\n", "twice.csv": "name,load\na,1\na,2\n", "half.csv": "name,load\na,1\n,2\n",
		"empty.csv": "load\n", "columns.csv": "load,Load\n1,2\n", "long.csv": "load\n" + strings.Repeat("1\n", maxScenarios+1),
	})
	for text, want := range map[string]string{
		"scenarios: {today: {heuristic: uniform}}":               "under the name of an axis",
		"scenarios: [{name: a, load: 1}]":                        "under the name of an axis",
		"scenarios: design.csv":                                  "under the name of an axis",
		"scenarios: {p: {}}":                                     "scenarios.p: the axis is empty",
		"scenarios: {seed: {a: {}}}":                             "already have a column seed",
		"scenarios: {pue: {a: {}}}":                              "already have a column pue",
		"scenarios: {'a b': {a: {}}}":                            "starts with a letter",
		"scenarios: {p: {a: uniform}}":                           "scenarios.p.a: a scenario is a mapping",
		"scenarios:\n p:\n  a:\n   heuristc: x":                  `a.yaml:4: scenarios.p.a: unknown key "heuristc"; did you mean "heuristic"?`,
		"scenarios:\n p:\n  a:\n   room: {scale: -1}":            "a.yaml:4: scenarios.p.a: room.scale: -1 is outside",
		"scenarios: {p: {a: {output.jobs: true}}}":               "output.jobs cannot be an axis",
		"scenarios: {p: {a: {objectives.x: slot}}}":              "set heuristic here",
		"scenarios: {p: {a: {room.scale: 1, room: {scale: 2}}}}": "given twice",
		"scenarios: {p: {a: {server.x.speed: 1}}}":               `unknown server type "x"`,
		"scenarios: {p: {a: {load: 1}}, q: {a: {load: 2}}}":      "scenarios.q.a: scenarios.p sets load too",
		"{grid.room.scale: [1, 2], scenarios.p.a.room.scale: 3}": "grid.room.scale has several values too",
		"scenarios.p: missing.csv":                               "missing.csv",
		"scenarios.p: typo.csv":                                  `typo.csv:1: unknown key "power.slep_after_s"; did you mean`,
		"scenarios.p: bare.csv":                                  "params.w",
		"scenarios.p: none.csv":                                  "should name the keys",
		"scenarios.p: cell.csv":                                  "cell.csv:3: load: -1 is outside",
		"scenarios.p: twice.csv":                                 `two scenarios are named "a"`,
		"scenarios.p: half.csv":                                  "name all, or none",
		"scenarios.p: empty.csv":                                 "the axis is empty",
		"scenarios.p: columns.csv":                               "two columns are named load",
		"scenarios.p: long.csv":                                  "over the limit of 100000 scenarios",
	} {
		if _, err := Load(Source{Path: "a.yaml", Text: []byte(text)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// The scenarios in each answer are loaded, and must be what was asked for.
func TestOtherToolsDesignsAreAnsweredWithScenarios(t *testing.T) {
	inFolder(t, map[string]string{"design.csv": "load\n7\n"})
	const axes = "load: [1, 2], heuristic: [uniform, min-hr]"
	for text, want := range map[string]string{
		"zip: {" + axes + "}":                                              "[1] [uniform]; [2] [min-hr]",
		"grid: {" + axes + ", zip: [load, heuristic]}":                     "[1] [uniform]; [2] [min-hr]",
		"grid: [{load: {from: 1, to: 2}}, {heuristic: min-hr}]":            "[1 2] [energy-aware]; [] [min-hr]",
		"grid: {" + axes + ", exclude: [{load: 2.0, heuristic: uniform}]}": "[1 2] [min-hr]; [1] [uniform]",
		"grid: {exclude: something}":                                       "[0.2] [uniform min-hr]; [0.8] [min-hr]",
		"sample: {n: 100}":                                                 "[7] [energy-aware]",
		"grid: {load: {from: 1, to: 2, sample: 9}}":                        "[7] [energy-aware]",
	} {
		_, err := Load(Source{Path: "a.yaml", Text: []byte(text)})
		_, answer, found := strings.Cut(fmt.Sprint(err), ":\n")
		if !found {
			t.Errorf("%s: got %v", text, err)
			continue
		}
		got := strings.NewReplacer(" case=0", "", " case=1", "", "\n", "; ").Replace(strings.TrimSpace(gridsOf(mustLoad(t, "a.yaml", answer))))
		if got != want {
			t.Errorf("%s is answered with\n%s\nwhich gives %s, want %s", text, answer, got, want)
		}
	}
}

func TestAColumnThatAScenarioLeavesAloneShowsTheServers(t *testing.T) {
	s := mustLoad(t, "a.yaml", `
servers: [{type: a, count: 3, processors: 10, base_w: 100, busy_w: 5}, {type: b, busy_w: 1}]
scenarios.p: {own: {}, other: {server.a: {count: 9, full_w: 400}}}`)
	if got, want := gridsOf(s), `p="own" server.a.count=3 server.a.full_w=150`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNumberedScenariosKeepTheirNumbersWhenOneIsTakenOut(t *testing.T) {
	s := mustLoad(t, "a.yaml", "scenarios.p: [{load: 1}, {load: 2}]", "scenarios.p.0=null")
	if got, want := gridsOf(throughManifest(t, s)), `[2] [energy-aware] p="1"`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnAxisOfScenariosIsWhatItsKeysAre(t *testing.T) {
	s := mustLoad(t, "a.yaml", "scenarios.p: {a: {room.scale: 1, heuristic: uniform}, b: {room.scale: 2, heuristic: uniform}}")
	if effect := s.Grid.Others[0].Effect(); effect != OnPlacement {
		t.Errorf("the names have the effect %v, and would be no column of the placements", effect)
	}
	if got := strings.Join(s.Conditions(), " "); got != "load room.scale p" {
		t.Errorf("the scenarios differ in no choice, and the conditions are %s", got)
	}
}
