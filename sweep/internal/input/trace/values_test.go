package trace

import (
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

const (
	valuesInSacct = "JobID|Submit|Elapsed|NCPUS|X\n" +
		"3|2024-03-01T00:05:00|01:00|1|<3>\n1|2024-03-01T00:00:00|01:00|1|\n4|2024-03-01T00:00:30|00:00|1|Unknown\n" +
		"2|2024-03-01T00:01:00|01:00|1|<2>\n2.batch|2024-03-01T00:01:00|01:00|1|7K\n"
	valuesInCSV   = "release_s,runtime_s,processors,X\n300,60,1,<3>\n0,60,1,\n30,0,1,\n60,60,1,<2>\n"
	valuesByDates = "at,runtime_s,processors,X\n" +
		"2024-03-01 00:05:00,60,1,<3>\n2024-03-01 00:00:00,60,1,\n2024-03-01 00:01:00,60,1,<2>\n"
	valuesInSWF = "3 300 0 60 1 <3> -1 1 -1 -1 1 1 1 -1 -1 -1 -1 -1 5\n1 0 0 60 1 -1 -1 1 -1 -1 1 1 1 -1 -1 -1 -1 -1 -1\n" +
		"2 60 0 60 1 <2> -1 1 -1 -1 1 1 1 -1 -1 -1 -1 -1 4\n"
)

// readValue fills in the cells of two jobs, listed out of order. A third, whose cell is blank, is released before fromS.
func readValue(content string, value Value, fromS float64, second, third string) (*Trace, error) {
	options := Options{Values: []Value{value}, FromS: fromS, Recorded: true}
	if strings.HasPrefix(content, "at,") {
		options.Fields.Release = "at"
	}
	return read(strings.NewReplacer("<2>", second, "<3>", third).Replace(content), options)
}

func TestValuesFollowTheirJobs(t *testing.T) {
	plain, seconds := Value{"x", "X"}, Value{"x_s", "X"}
	for _, c := range []struct {
		content       string
		value         Value
		second, third string
		want          []float64
	}{
		{valuesInCSV, plain, "0.5", "-2", []float64{0.5, -2}},
		{valuesInCSV, plain, "1:00:00", "1-00:00:00", []float64{3600, 86400}},
		{valuesInCSV, Value{"x", "X (min)"}, "2", "3", []float64{120, 180}},
		{valuesInCSV, seconds, "45000", "45001", []float64{45000, 45001}},
		{strings.Replace(valuesInCSV, "X", "X_ms", 1), Value{"x_s", "X_ms"}, "2000", "500", []float64{2, 0.5}},
		{strings.Replace(valuesInCSV, "X", "X_ms", 1), Value{"x", "X_ms"}, "2000", "500", []float64{2000, 500}},
		{strings.Replace(valuesInCSV, "X", "X_ms", 1), Value{"x_per_s", "X_ms"}, "2000", "500", []float64{2000, 500}},
		{strings.Replace(valuesInCSV, "X", "X (J)", 1), Value{"x", "X (J)"}, "2000", "500", []float64{2000, 500}},
		// With dates, time 0 is the release of the first job that is kept.
		{valuesByDates, plain, "2024-03-01 01:01:00", "2024-03-01T01:00:00+01:00", []float64{3600, -60}},
		{valuesByDates, seconds, "1709254860", "1709251200", []float64{3600, -60}},
		{valuesByDates, plain, "1709254860", "1709251200", []float64{1709254860, 1709251200}},
		{valuesByDates, seconds, "90", "100", []float64{90, 100}},
		{valuesInSacct, plain, "123456", "0", []float64{123456, 0}},
		{valuesInSacct, plain, "2024-03-01T01:01:00", "2024-03-02T00:01:00", []float64{3600, 86400}},
		{valuesInSacct, plain, "01:02.500", "1-00:00:01", []float64{62.5, 86401}},
		{strings.Replace(valuesInSacct, "X", "TimelimitRaw", 1), Value{"x_s", "TimelimitRaw"}, "2", "3", []float64{120, 180}},
		{valuesInSWF, Value{"x", "CPUTime"}, "12.5", "30", []float64{12.5, 30}},
		{valuesInSWF, Value{"x", "19"}, "1", "1", []float64{4, 5}},
		{valuesInSWF, Value{"x", "Submit"}, "1", "1", []float64{0, 240}},
	} {
		content := c.content
		if strings.Contains(content, "TimelimitRaw") {
			content = strings.Replace(content, "7K", "", 1)
		}
		got, err := readValue(content, c.value, 1, c.second, c.third)
		if err != nil || !slices.Equal(got.Values[0].Numbers, c.want) {
			t.Errorf("%v of %q with %s and %s: got %+v, %v; want %v", c.value, content, c.second, c.third, got, err, c.want)
		}
	}
}

func TestAValueThatCannotBeReadNamesItsLine(t *testing.T) {
	for _, c := range []struct {
		content, column string
		fromS           float64
		cell, want      string
	}{
		{valuesInCSV, "X", 0, "1", `f:3: workload.values.x: the column "X" is blank`},
		{valuesInCSV, "X", 1, "NA", `f:5: workload.values.x: the column "X" is blank`},
		{valuesInCSV, "X", 1, "high", `f:5: X: "high"`},
		{valuesInCSV, "Y", 1, "1", `workload.values.x is "Y", but the columns are`},
		{strings.Replace(valuesInCSV, "<3>", "<2>", 1), "X", 1, "2024-03-01 00:00:00", "only one of them is a date"},
		{valuesInSacct, "X", 0, "1", `f:3: workload.values.x: the column "X" is blank`},
		{valuesInSacct, "X", 1, "18446744073709551614", `f:5: workload.values.x: the column "X" is blank`},
		{valuesInSacct, "X", 1, "1.20M", "f:5: workload.values.x: \"1.20M\", in X, is no number"},
		{valuesInSacct, "X", 1, "01:02.5x", "is no number, date or duration"},
		{valuesInSWF, "CPUTime", 0, "1", `f:2: workload.values.x: the column "CPUTime" is blank or unknown`},
	} {
		_, err := readValue(c.content, Value{"x", c.column}, c.fromS, c.cell, "1")
		inputtest.WantError(t, err, c.want)
	}
}
