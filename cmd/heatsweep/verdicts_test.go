package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestPaperGivesEveryFigureAndVerdictAndReportRedrawsThem(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	printed := w.run("paper", "--out", "p").stdout
	for line := range strings.Lines(printed) {
		if utf8.RuneCountInString(strings.TrimSuffix(line, "\n")) > terminalColumns {
			t.Errorf("wider than a terminal: %s", line)
		}
	}
	claims := w.parseCSV(w.read("p", "claims.csv"))
	for _, claim := range claims {
		if !strings.Contains(printed, fmt.Sprintf("\n%3s  %s ", claim["claim"], claim["verdict"])) {
			t.Errorf("the terminal lacks the verdict of claim %s", claim["claim"])
		}
	}
	if len(claims) != 22 || !strings.Contains(printed, "not the authors' matrix") || strings.Contains(printed, "do not cover") {
		t.Errorf("%d claims, and on the terminal:\n%s", len(claims), printed)
	}
	page := w.read("p", "report.html")
	if files, shown := len(w.glob("p/figures/fig??.*")), strings.Count(page, "<figure "); files != 13*4 || shown != 13 {
		t.Errorf("%d files in figures/, and %d figures in the report", files, shown)
	}
	// Figure 6 has a link in the index, and one from each of claims 10 and 19.
	if links, cautions := strings.Count(page, `href="#fig06"`), strings.Count(page, "authors"); links != 3 || cautions != 1 {
		t.Errorf("%d links to Figure 6, and %d mentions of the authors' matrix", links, cautions)
	}
	w.write("p/report.html", "")
	if again := w.run("report", "p"); w.read("p", "report.html") != page || again.stdout != printed {
		t.Errorf("report does not repeat what paper wrote:\n%s", again.stdout)
	}
}

func TestEachPickOfFigure1FollowsItsRule(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("paper", "--figure", "1", "--out", "p")
	type place struct{ energy, duration float64 }
	places, limits := map[string][]place{}, map[string]float64{}
	for _, r := range w.parseCSV(w.read("p", "figures", "fig01.csv")) {
		if name, _, _ := strings.Cut(r["series"], ","); r["point"] == "limit" {
			limits[name] = w.number(r["x"])
		} else {
			places[name] = append(places[name], place{w.number(r["x"]), w.number(r["y"])})
		}
	}
	limits["Simple priority"] = places["Pareto frontier"][0].energy
	for _, name := range []string{"Simple priority", "Fuzzy priority", "Constraint", "Weighted sum"} {
		if len(places[name]) != 1 || !slices.Contains(places["Pareto frontier"], places[name][0]) {
			t.Fatalf("%s picks %v, want one point of the frontier", name, places[name])
		}
		pick := places[name][0]
		better := func(p place) bool { return p.energy <= limits[name] && p.duration < pick.duration }
		if name != "Weighted sum" && (pick.energy > limits[name] || slices.ContainsFunc(places["Available server"], better)) {
			t.Errorf("%s picks %v, which is not the fastest within %v kWh", name, pick, limits[name])
		}
	}
}

func TestAUsersProcessorsJoinFigure2(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("chips.csv", "name,passmark,tdp_w\n=quick,20000,100\nslow,1000,90\n")
	w.run("paper", "--figure", "2", "--processors", "chips.csv", "--out", "p")
	names := map[string]string{}
	for _, r := range w.parseCSV(w.read("p", "figures", "fig02.csv")) {
		names[r["series"]] += r["point"] + " "
	}
	if names["Other processors"] != "'=quick slow " || names["Pareto frontier"] != "i7-4600U e3-1230Lv3 i7-4960HQ '=quick " {
		t.Errorf("got %q", names)
	}
	w.write("chips.csv", "name,passmark,tdp_w\nnone,0,90\n")
	w.expect(w.try("paper", "--figure", "2", "--processors", "chips.csv", "--out", "p"), 2, "chips.csv:2")
}
