package sweep_test

import (
	"fmt"
	"strings"
)

const (
	withMatrix = "room.matrix=m1.txt"
	withShares = "room.matrix=m1.txt;room.matrix_kind=cross-interference"
	withTrace  = "workload.trace=t1.txt"
	withTable  = "workload.trace=own.csv;workload.fields={release: sent, runtime: took, processors: width}"
	withEnds   = "workload.trace=ends.csv;workload.fields={release: sent, start: sent, end: ended, processors: width}"
	withCarbon = "electricity.carbon=grid.csv;electricity.carbon_column=first"
	withPrice  = "electricity.price=grid.csv;electricity.price_column=first;electricity.price_unit=EUR/MWh"
	withCap    = "power.cap_w=caps.csv;power.cap_w_column=first"
	withSleep  = "power.sleep_after_s=30"
	fromNoon   = ";electricity.start=2022-03-01T12:00:00Z"
)

// decidesOnlyFailure holds the keys whose values give the same rows, unless one of them fails the run.
var decidesOnlyFailure = map[string]bool{"electricity.repeat": true}

// trials has an entry for each key that bears on results, and for each field of the servers.
var trials = map[string]trial{
	"servers.processors": {"8", "12", ""},
	"servers.base_w":     {"100", "130", ""},
	"servers.speed":      {"1", "2", ""},
	"servers.busy_w":     {"5", "9", ""},
	"servers.sleep_w":    {"0", "20", withSleep},
	"servers.boot_s":     {"0", "300", withSleep},
	"servers.boot_w":     {"50", "200", withSleep},
	"servers.shutdown_s": {"0", "60", withSleep},
	"servers.shutdown_w": {"50", "200", withSleep},

	"room.matrix":               {"m1.txt", "m2.txt", ""},
	"room.matrix_kind":          {"heat-distribution", "cross-interference", withMatrix},
	"room.scale":                {"1", "2", ""},
	"room.transpose":            {"false", "true", ""},
	"room.rows":                 {"1", "2", "room.racks=3;room.height=2"},
	"room.racks":                {"2", "3", "room.rows=2;room.height=2"},
	"room.height":               {"2", "3", "room.rows=2;room.racks=2"},
	"room.flow_m3_s":            {"0.1", "0.02", withShares},
	"room.density_kg_m3":        {"1.168", "1", withShares},
	"room.heat_capacity_j_kg_k": {"1004", "900", withShares},
	"room.redline_c":            {"25", "22", ""},
	"room.cop.a":                {"0.0068", "0.005", ""},
	"room.cop.b":                {"0.0008", "0.01", ""},
	"room.pue":                  {"1", "1.4", ""},
	"room.cop.c":                {"0.458", "1", ""},

	"placement.steps": {"1", "3000", "grid.placement=opt;servers=many.csv;workload.hours=0.1"},
	"placement.pins":  {"[{slot: 0, type: own}]", "[{slot: 1, type: own}]", ""},

	"workload.trace":          {"t1.txt", "t2.txt", ""},
	"workload.columns":        {"release_s|runtime_s|processors", "runtime_s|release_s|processors", "workload.trace=bare.csv"},
	"workload.from_s":         {"0", "100", withTrace},
	"workload.to_s":           {"0", "900", withTrace},
	"workload.max_jobs":       {"0", "5", withTrace},
	"workload.where":          {"Partition=a", "Partition=b", withTrace},
	"workload.skip_jobs":      {"1", "2", withTrace},
	"workload.resource":       {"cpu", "gpu", withTrace},
	"workload.release":        {"submit", "eligible", withTrace},
	"workload.hours":          {"8", "1", ""},
	"workload.min_processors": {"1", "2", ""},
	"workload.max_processors": {"8", "4", ""},
	"workload.mean_work_h":    {"0", "3", ""},

	"workload.fields.release":    {"sent", "began", withTable},
	"workload.fields.runtime":    {"took", "asked", withTable},
	"workload.fields.processors": {"width", "name", withTable},
	"workload.fields.requested":  {"took", "asked", withTable + ";scheduler.order=requested_s"},
	"workload.fields.id":         {"name", "width", withTable + ";workload.skip_jobs=3"},
	"workload.fields.start":      {"sent", "began", withEnds},
	"workload.fields.end":        {"ended", "began", withEnds},
	"workload.time_zone":         {"UTC", "Europe/Berlin", withTable + ";workload.trace=spring.csv"},
	"workload.date_order":        {"day-first", "month-first", withTable + ";workload.fields.release=day"},

	"electricity.carbon":           {"100", "200", ""},
	"electricity.carbon_column":    {"first", "second", withCarbon},
	"electricity.carbon_unit":      {"g/kWh", "kg/kWh", withCarbon},
	"electricity.carbon_time_zone": {"UTC", "Europe/Berlin", withCarbon + fromNoon},
	"electricity.carbon_where":     {"area=a", "area=b", "electricity.carbon=areas.csv"},
	"electricity.carbon_marks":     {"start", "end", withCarbon + fromNoon},
	"electricity.price_where":      {"area=a", "area=b", "electricity.price=areas.csv;electricity.price_unit=EUR/MWh"},
	"electricity.price_marks":      {"start", "end", withPrice + fromNoon},
	"electricity.price":            {"0.1", "0.2", ""},
	"electricity.price_column":     {"first", "second", withPrice},
	"electricity.price_unit":       {"EUR/MWh", "ct/kWh", withPrice},
	"electricity.price_time_zone":  {"UTC", "Europe/Berlin", withPrice + fromNoon},
	"electricity.start":            {"2022-03-01", "2022-03-02", withCarbon},
	"electricity.date_order":       {"day-first", "month-first", "electricity.carbon=days.csv;workload.horizon_s=150000"},
	"electricity.repeat":           {"false", "true", withCarbon},

	"scheduler.ties":     {"random", "first", "grid.heuristic=uniform"},
	"scheduler.queue":    {"sjf", "fcfs", ""},
	"scheduler.order":    {"processors", "-processors", ""},
	"scheduler.defer_s":  {"0", "36000", withCarbon},
	"scheduler.defer_by": {"carbon", "price", withCarbon + ";electricity.price=0.2;scheduler.defer_s=36000"},

	"workload.horizon_s":  {"auto", "90000", ""},
	"meter.from_s":        {"0", "600", ""},
	"meter.to_s":          {"5000", "6000", ""},
	"meter.period_s":      {"600", "900", ""},
	"power.sleep_after_s": {"never", "0", ""},
	"power.wake":          {"last", "any", withSleep + ";grid.load=1;grid.heuristic=uniform"},
	"power.frequency":     {"1", "0.8", ""},
	"power.alpha":         {"1.4", "0", "power.frequency=0.8"},
	"power.beta":          {"1", "0", "power.frequency=0.8"},

	"workload.values":       {"use=took", "use=asked", withTable + ";workload.intensity=use / 1000"},
	"workload.intensity":    {"1", "processors / 4", ""},
	"power.cap_w":           {"none", "1000", ""},
	"power.cap_frequency":   {"1", "0.5", "power.cap_w=1000"},
	"power.cap_w_column":    {"first", "second", withCap},
	"power.cap_w_unit":      {"kW", "W", withCap},
	"power.cap_w_time_zone": {"UTC", "Europe/Berlin", withCap + fromNoon},
	"power.cap_w_marks":     {"start", "end", withCap + fromNoon},
	"power.cap_w_where":     {"area=a", "area=b", "power.cap_w=cut.csv"},
}

var trialFiles = map[string]string{
	"m1.txt":     matrixText(7),
	"m2.txt":     matrixText(11),
	"t1.txt":     sacctText(3),
	"t2.txt":     sacctText(5),
	"bare.csv":   "10,500,3\n20,70,2\n90,300,8\n",
	"many.csv":   "type,count,busy_w\na,9,2\nb,9,5\nc,9,9\nd,9,14\ne,9,20\n",
	"ends.csv":   "sent,began,ended,width\n0,5,20,1\n30,35,50,1\n",
	"spring.csv": "sent,took,width\n2024-03-30 23:00,60,1\n2024-03-31 00:00,9000,9\n2024-03-31 04:00,60,1\n",
	"few.csv":    "type,count,processors,busy_w\na,2,8,2\nb,2,8,9\n",
	"slots.csv":  "slot,server_type\n0,own\n1,e5-2697v2\n2,own\n3,e5-2697v2\n4,own\n5,e5-2697v2\n",
	"own.csv":    tableText(),
	"days.csv":   "time,carbon\n01/01/2022,100\n02/01/2022,300\n03/01/2022,200\n",
	"areas.csv":  "time_s,area,value\n0,a,100\n0,b,200\n9e5,a,100\n9e5,b,200\n",
	"caps.csv":   "time,first,second\n2022-03-01 10:00,900,2000\n2022-03-01 12:00,0,2000\n2022-03-01 14:00,9000,9000\n",
	"cut.csv":    "time_s,area,cap_w\n0,a,0\n0,b,9000\n",
	"grid.csv":   seriesText(),
}

func matrixText(prime int) string {
	var text strings.Builder
	for i := range 36 {
		fmt.Fprintf(&text, "0.000%d%c", 1+i*prime%9, " \n"[i%6/5])
	}
	return text.String()
}

func sacctText(prime int) string {
	text := "JobID|Partition|Submit|Eligible|Start|End|NCPUS|AllocTRES|State\n"
	for i := 1; i < 30; i++ {
		text += fmt.Sprintf("%d|%c|2022-03-01T10:%02d:00|2022-03-01T10:%02d:00|2022-03-01T11:00:00|2022-03-01T11:%02d:00|%d|gres/gpu=2|COMPLETED\n",
			i, "ab"[i%2], i, i+i*prime%7, 5+i*prime%50, 1+i*prime%8)
	}
	return text
}

func tableText() string {
	text := "name,sent,began,day,took,asked,width\n"
	for i := 1; i < 13; i++ {
		text += fmt.Sprintf("%d,%d,%d,%02d/01/2022,%d,%d,%d\n", i, i, 9*i*i, i, 500+40*i, 9000-70*i, 3+i%4*5)
	}
	return text
}

func seriesText() string {
	text := "time,first,second\n"
	for hour := range 72 {
		text += fmt.Sprintf("2022-03-%02d %02d:00,%d,%d\n", 1+hour/24, hour%24, 100+hour*37%200, 300+hour*11%90)
	}
	return text
}
