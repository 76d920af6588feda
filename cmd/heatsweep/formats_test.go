package main

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func (w *workspace) wantAbout(r row, column string, want, tolerance float64) {
	w.Helper()
	if got := w.number(r[column]); math.Abs(got-want) > tolerance {
		w.Errorf("%s is %v, want %v", column, got, want)
	}
}

// The makespan and the energy are Batsim's own, under its EASY scheduler with 95 W a host.
func TestABatsimWorkloadGivesBatsimsFigures(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "servers: [{type: host, count: 32, processors: 1, base_w: 95, busy_w: 0}]\nscheduler: {queue: easy, ties: first}\ngrid: {seeds: 1}\n")
	w.run("run", "spec.yaml", "--out", "out", "--set", "workload.trace="+sharedData(t, "peers/batsim-medium-late.json"))
	run := w.export("out", "runs")[0]
	w.wantAbout(run, "jobs", 801, 0)
	w.wantAbout(run, "makespan_s", 16_088.51, 0.005)
	w.wantAbout(run, "static_computing_energy_kwh", 48_909_070.4/3.6e6, 1e-7)
	w.wantAbout(run, "mean_wait_s", 8.67, 0.005)
}

func TestOtherProgramsTablesGiveTheirWork(t *testing.T) {
	t.Parallel()
	// At a watt for each processor, a kWh is 1,000 CPU-hours.
	const spec = "servers: [{type: node, count: 50, processors: 1000, busy_w: 1}]\ngrid: {seeds: 1}\n"
	const fields = "workload.fields: {release: submit_time, runtime: run_time, processors: processors_req, requested: wallclock_req, id: job_id}"
	w := newWorkspace(t)
	w.write("opendc.yaml", spec)
	w.write("eagle.yaml", spec+fields)
	eagle := "workload.trace=" + sharedData(t, "peers/eagle-sample.csv")
	w.expect(w.try("plan", "opendc.yaml", "--set", eagle), exitBadInput, `the columns are "job_id", "user",`, fields)
	w.run("run", "eagle.yaml", "--out", "eagle", "--set", eagle)
	w.run("run", "opendc.yaml", "--out", "opendc", "--set", "workload.trace="+sharedData(t, "peers/opendc-surf-week.parquet"))
	for dir, want := range map[string]struct{ jobs, cpuH float64 }{"eagle": {1000, 113_557.34}, "opendc": {6295, 309_796.67}} {
		run := w.export(dir, "runs")[0]
		w.wantAbout(run, "jobs", want.jobs, 0)
		w.wantAbout(run, "computing_energy_kwh", want.cpuH/1000, 0.005/1000)
	}
}

func TestOneWorkbookHoldsEveryTable(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	tables := map[string]string{
		"servers":      "type,count,processors,Base (W),notes\nbig,1,8,130.125,x\nsmall,1,2,60,y\n",
		"applications": "application,type,runtime_s,busy_w\nfft,big,100,1.234\nfft,small,300,0.5\n",
		"jobs":         "release_s,application,processors\n0,fft,8\n10.125,fft,2\n",
	}
	book := excelize.NewFile()
	for name, content := range tables {
		w.write(name+".csv", content)
		w.addSheet(book, name, content)
	}
	w.check(book.SaveAs(w.path("all.xlsx")))
	for name, content := range map[string]string{"room": "0.001,0.002\n0.0005,0.003\n", "slots": "slot,server_type\n0,small\n1,big\n"} {
		w.write(name+".csv", content)
		book = excelize.NewFile()
		w.addSheet(book, name, content)
		w.check(book.SaveAs(w.path(name + ".xlsx")))
	}
	w.write("csv.yaml", "servers: servers.csv\napplications: applications.csv\nworkload.trace: jobs.csv\nroom.matrix: room.csv\ngrid: {seeds: 1, placement: slots.csv}\n")
	w.write("xlsx.yaml", "servers: all.xlsx\napplications: all.xlsx\nworkload.trace: all.xlsx\nroom.matrix: room.xlsx\ngrid: {seeds: 1, placement: slots.xlsx}\n")
	w.run("run", "csv.yaml", "--out", "csv")
	w.run("run", "xlsx.yaml", "--out", "xlsx")
	want, got := w.export("csv", "runs")[0], w.export("xlsx", "runs")[0]
	for _, column := range []string{"jobs", "makespan_s", "computing_energy_kwh", "cooling_energy_kwh", "static_computing_energy_kwh"} {
		w.wantAbout(got, column, w.number(want[column]), 0)
	}
}

// addSheet stores the numbers of some CSV as numbers, from B2 on.
func (w *workspace) addSheet(book *excelize.File, name, content string) {
	_, err := book.NewSheet(name)
	w.check(err)
	for i, line := range strings.Split(strings.TrimSpace(content), "\n") {
		var cells []any
		for cell := range strings.SplitSeq(line, ",") {
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				cells = append(cells, number)
			} else {
				cells = append(cells, cell)
			}
		}
		w.check(book.SetSheetRow(name, "B"+strconv.Itoa(i+2), &cells))
	}
}

func TestDefaultsNeverFillInUnseenForAnIgnoredColumn(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("servers.csv", "type,nodes,cores,idle_w,busy_w\nbig,20,64,300,4\n")
	w.expect(w.try("plan", "--set", "servers=servers.csv"), exitBadInput,
		`"nodes"; did you mean "count"?`, `"cores"; did you mean "processors"?`)
	w.write("servers.csv", "type,Anzahl,busy_w\nbig,20,4\n")
	w.expect(w.try("plan", "--set", "servers=servers.csv"), 0, `ignored "Anzahl", and took the default for count, processors`)
	w.write("servers.csv", "type,count,busy_w,owner\nbig,20,4,physics\n")
	if r := w.run("plan", "--set", "servers=servers.csv"); strings.Contains(r.stderr, "ignored") {
		t.Errorf("a column of words can be no number's, but got %s", r.stderr)
	}
}
