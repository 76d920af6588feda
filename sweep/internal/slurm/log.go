package slurm

import (
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// The states in which Slurm ends a job against its will.
const (
	TimedOut    = "TIMEOUT"
	OutOfMemory = "OUT_OF_MEMORY"
	nodeFailed  = "NODE_FAIL"
	preempted   = "PREEMPTED"
)

// endingWords holds what Slurm 22.05 and 26.05 write into the log of such a job.
var endingWords = []struct {
	state string
	words *regexp.Regexp
}{
	{TimedOut, regexp.MustCompile(`DUE TO TIME LIMIT`)},
	{OutOfMemory, regexp.MustCompile(`oom.kill event|[Ee]xceeded (job )?memory limit`)},
	{nodeFailed, regexp.MustCompile(`DUE TO NODE FAILURE`)},
	{preempted, regexp.MustCompile(`DUE TO PREEMPTION`)},
}

// EndingIn returns the state in which Slurm ended a job, by the end of its log, or else "".
// Without accounting, nothing else remembers that for more than a few minutes.
func EndingIn(logPath string) string {
	const tailBytes = 16 << 10 // room for what a site's epilog prints
	log, err := os.Open(logPath)
	if err != nil {
		return ""
	}
	defer func() { _ = log.Close() }()
	_, _ = log.Seek(-tailBytes, io.SeekEnd) // a shorter log is read whole
	tail, _ := io.ReadAll(log)
	for _, known := range endingWords {
		if known.words.Match(tail) {
			return known.state
		}
	}
	return ""
}

var timeLimit = regexp.MustCompile(`^(?:(\d{1,5})-)?(\d{1,8})(?::(\d{1,8}))?(?::(\d{1,8}))?$`)

// Minutes reads a time limit as sbatch takes it and squeue prints it. It returns 0 for none.
func Minutes(limit string) int {
	match := timeLimit.FindStringSubmatch(strings.TrimSpace(limit))
	if match == nil {
		return 0
	}
	unitsS := []int{86400, 3600, 60, 1}
	if match[1] == "" && match[4] == "" { // minutes, and perhaps seconds
		unitsS = []int{0, 60, 1, 0}
	}
	seconds := 0
	for i, digits := range match[1:] {
		count, _ := strconv.Atoi(digits) // 0 if it is left out
		seconds += count * unitsS[i]
	}
	return (seconds + 59) / 60
}
