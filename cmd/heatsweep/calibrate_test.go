package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sweep"
)

const lisa = `
servers: [{type: lisa, count: 277, processors: 16, idle_w: 25, full_w: 174}]
room: {pue: 1.2}
workload: {trace: tasks.parquet}
grid: {heuristic: consolidate, seeds: 1, power.sleep_after_s: [never, 600]}
`

func TestCalibratedWattsReachTheReport(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	meter := sharedData(t, "power/surf-power.csv")
	w.check(os.Symlink(sharedData(t, "power/surf-tasks.parquet"), w.path("tasks.parquet")))
	w.write("lisa.yaml", lisa)
	printed := w.expect(w.try("calibrate", "lisa.yaml", "--power", meter, "--out", "fitted.csv"), 0, "Drew results/lisa-power.png").stdout
	_, lines, _ := strings.Cut(printed, "\nscenarios:")
	w.write("ranged.yaml", lisa+"scenarios:"+lines)
	w.run("run", "ranged.yaml", "--out", "ranged")
	w.run("run", "lisa.yaml", "--out", "fitted", "--set", "servers=fitted.csv")

	savingKWh := map[string]float64{}
	for _, run := range append(w.export("ranged", "runs"), w.export("fitted", "runs")...) {
		sign := map[bool]float64{true: -1, false: 1}[run["power.sleep_after_s"] == "600"]
		savingKWh[run["watts"]] += sign * w.number(run["facility_energy_kwh"])
	}
	if s := savingKWh; !(0 < s["low"] && s["low"] < s["fitted"] && s["fitted"] < s["high"]) || s[""] != s["fitted"] {
		t.Errorf("the savings are %v", s)
	}
	findings := strings.Join(strings.Fields(w.run("report", "ranged").stdout), " ")
	if !regexp.MustCompile(`every value of watts.*saves [\d.]+ to [\d.]+%`).MatchString(findings) {
		t.Errorf("the report gives no range:\n%s", findings)
	}
}

func TestCalibrateDeclinesAndRefuses(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.txt", "JobID|Submit|Start|ElapsedRaw|NCPUS\n1|1000000000|1000000030|9000|2\n2|1000009000|1000009010|60|2\n")
	w.write("power.csv", "time_s,power_w\n0,100\n3600,200\n7200,100\n")
	w.write("spec.yaml", "workload: {trace: jobs.txt}")
	var c sweep.Calibration
	answer := w.expect(w.try("calibrate", "spec.yaml", "--power", "power.csv", "--out", "fitted.csv", "--json"), 0, "fitted.csv is not written")
	w.check(json.Unmarshal([]byte(answer.stdout), &c))
	if !strings.Contains(answer.stdout, `"servers": []`) || c.EnergyError != nil || c.Recorded.MeanWaitS != 20 ||
		w.exists("fitted.csv") || w.exists("results") {
		t.Errorf("got %s", answer.stdout)
	}
	for call, want := range map[string]string{
		"--set grid.seeds=1":                              "no workload.trace",
		"spec.yaml --out x.csv":                           "need --power",
		"spec.yaml --power-unit kW":                       "need --power",
		"spec.yaml --power absent.csv":                    "absent.csv",
		"spec.yaml --power power.csv --out power.csv":     "is an input",
		"spec.yaml --power power.csv --power-unit kVA":    "no unit of power",
		"spec.yaml --power power.csv --power-marks mid":   "want start or end",
		"spec.yaml --power power.csv --log-start 2024-01": "--log-start",
	} {
		w.expect(w.try(append([]string{"calibrate"}, strings.Fields(call)...)...), exitBadInput, want)
	}
}

func TestCalibrateWritesLargeWattsWholeAndSavesBeforeItPrints(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	jobs, power := "release_s,runtime_s,processors\n", "time_s,power_w\n"
	var inSpecW, meteredW float64 // over the second half
	for hour := range 7 * 24 {
		busy := 1 + hour*hour%11%8
		if hour >= 83 && hour < 167 { // the log ends as its last job arrives
			inSpecW, meteredW = inSpecW+float64(130+900*busy), meteredW+float64(2000+1100*busy)
		}
		jobs += fmt.Sprintf("%d,3600,%d\n", 3600*hour, busy)
		power += fmt.Sprintf("%d,%d\n", 3600*hour, 2000+1100*busy)
	}
	w.write("jobs.csv", jobs)
	w.write("power.csv", power)
	w.write("spec.yaml", "{servers: [{type: gpu, count: 1, processors: 8, busy_w: 900}], room: {pue: 1.2}, workload: {trace: jobs.csv}}")
	const call = "heatsweep calibrate spec.yaml --power power.csv --picture power-drawn.csv"
	want := fmt.Sprintf(`(?s) 10800\n.*last 84 of 167 hours.*the spec's watts +%.1f%% `, 100*(inSpecW/meteredW-1))
	if printed := w.expect(w.shell(call), 0).stdout; !regexp.MustCompile(want).MatchString(printed) {
		t.Errorf("want %s in:\n%s", want, printed)
	}

	syscall.ForkLock.RLock() // or a process that another test starts could keep the pipe open for a while
	reader, closedPipe, err := os.Pipe()
	err = errors.Join(err, reader.Close())
	syscall.ForkLock.RUnlock()
	w.check(err)
	command := exec.CommandContext(t.Context(), binary, append(strings.Fields(call)[1:], "--out", "fitted.csv")...)
	command.Dir, command.Stdout = w.dir, closedPipe
	if err := command.Run(); err == nil || !w.exists("fitted.csv") {
		t.Errorf("a reader that stops early (%v) must not lose the fitted servers", err)
	}
	w.check(closedPipe.Close())
}

func TestALongRecordIsDrawnInDailyMeansAndBrokenAtAGap(t *testing.T) {
	var hours []string
	for _, day := range []int{0, 1, 40} {
		for hour := range 24 {
			hours = append(hours, fmt.Sprintf(`{"time_s": %d, "measured_w": %d}`, 3600*(24*day+hour), 1000*(day+hour)))
		}
	}
	var c sweep.Calibration
	if err := json.Unmarshal([]byte(`{"hours": [`+strings.Join(hours, ",")+"]}"), &c); err != nil {
		t.Fatal(err)
	}
	measured := powerFigure(&c).Panels[0].(chart.Plot).Series[0].Points
	got := mapped(measured, func(p chart.Point) string { return fmt.Sprint(p.X, p.Y) })
	if want := []string{"0.5 11.5", "1.5 12.5", "40 NaN", "40.5 51.5"}; !slices.Equal(got, want) {
		t.Errorf("got the days and kilowatts %q, want %q", got, want)
	}
}
