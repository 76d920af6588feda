package trace

import (
	"fmt"
	"testing"
)

func swfLine(number, submitS, runtimeS, width, status int) string {
	return fmt.Sprintf("%d %d 0 %d %d -1 -1 -1 -1 -1 %d 1 1 1 1 %d -1 -1\n", number, submitS, runtimeS, width, status, number%2)
}

func TestSWFRecordsOfOneJobAreJoined(t *testing.T) {
	first, other, last := swfLine(1, 0, 10, 4, 2), swfLine(2, 5, 7, 1, 1), swfLine(1, -1, 40, 2, 3)
	whole := swfLine(1, 0, 50, 4, 1)
	checkLogs(t, map[string]logCase{
		"parts, apart and of two widths": {content: first + other + last, jobs: "1@0:4×30 2@5:1×7", counts: counts{"joined_parts": 1}},
		"a first part that did not run": {
			content: swfLine(1, 0, 0, 2, 2) + last + other, jobs: "1@0:2×40 2@5:1×7", counts: counts{"no_run_time": 1},
		},
		"the whole after its parts": {content: first + last + whole + other, jobs: "1@0:4×50 2@5:1×7", counts: counts{"partial_records": 2}},
		"the whole far before them": {
			content: whole + other + first + last, jobs: "1@0:4×50 2@5:1×7", counts: counts{"partial_records": 2, "unsorted": 1},
		},
		"listed again": {content: whole + other + other, jobs: "1@0:4×50 2@5:1×7", counts: counts{"duplicates": 1}},
		"a partition": {
			content: whole + other, options: Options{Where: whereIs("Partition", "0")},
			jobs: "2@0:1×7", counts: counts{"not_matching": 1},
		},
	})
}

func TestJoinedSWFLogs(t *testing.T) {
	log := func(startS int, lines string) string { return fmt.Sprintf("; UnixStartTime: %d\n%s", startS, lines) }
	two := swfLine(1, 0, 10, 1, 1) + swfLine(2, 50, 10, 1, 1)
	checkLogs(t, map[string]logCase{
		"the later first": {
			content: log(1000, two) + log(100, two), jobs: "1@0:1×10 2@50:1×10 1@900:1×10 2@950:1×10", counts: counts{"unsorted": 2},
		},
		"the same twice": {content: log(100, two) + log(100, two), jobs: "1@0:1×10 2@50:1×10", counts: counts{"duplicates": 2, "unsorted": 1}},
		"submit times since 1970": {
			content: log(1e9, swfLine(1, 1e9, 10, 1, 1)) + log(1e9+500, swfLine(1, 1e9+600, 10, 1, 1)), jobs: "1@0:1×10 1@600:1×10",
		},
		"with no start times": {
			content: two + swfLine(1, 5, 20, 1, 1), jobs: "1@0:1×10 1@5:1×20 2@50:1×10", counts: counts{"unsorted": 1}, warning: "UnixStartTime",
		},
	})
	if got, err := read(log(1e9, two), Options{FromS: 1}); err != nil || got.StartS != 1e9+50 || got.CutS != 50 {
		t.Errorf("got %+v, %v", got, err)
	}
}
