package trace

import (
	"bytes"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const asTable = "write a CSV file with a row for each job and the columns release_s, runtime_s and processors, from "

// otherLogs lists the logs that are recognised and not read. A log has all its marks in its first lines.
var otherLogs = []struct {
	name   string
	marks  []*regexp.Regexp
	remedy string
}{
	{"the output of sacct --json", marks(`\A\s*\{`, `"[Ss]lurm"\s*:\s*\{|"submission"\s*:|"openapi/`), sacctRemedy},
	{"the output of sacct --yaml", marks(`(?m)^(jobs|meta):`, `(?m)^ +([Ss]lurm|submission):`), sacctRemedy},
	{"Slurm's job completion log or the output of scontrol", marks(`(?m)^JobId=\d+ `), sacctRemedy},
	{"a PBS or Torque accounting log", marks(`(?m)^\d\d/\d\d/\d{4} \d\d:\d\d:\d\d;[A-Za-z];[^;]*;`),
		asTable + "the E records: qtime, end - start, and Resource_List.ncpus"},
	{"the output of PBS's qstat -f", marks(`(?m)^Job Id: \S+\n\s+Job_Name = |"pbs_version"\s*:`),
		asTable + "qtime, resources_used.walltime and Resource_List.ncpus"},
	{"an LSF accounting log", marks(`(?m)^"(JOB_[A-Z_0-9]+|EVENT_ADRSV_FINISH|MBD_START)" "\d[\d.]*" \d`),
		asTable + "the JOB_FINISH records: submitTime, the event's time - startTime, and numProcessors"},
	{"the output of LSF's bacct, bhist or bjobs", marks(`(?m)^Job <\d+[^>]*>, |^JOBID +USER +STAT +QUEUE `),
		asTable + "the JOB_FINISH records of lsb.acct: submitTime, the event's time - startTime, and numProcessors"},
	{"a Grid Engine accounting file",
		marks(`(?m)^([^:\n]*:){5}\d+:[^:\n]*:-?\d+(:\d+){3}(:[^:\n]*){25}|^\{.*"job_number":\s*\d`),
		asTable + "submission_time, ru_wallclock and slots"},
	{"the output of Grid Engine's qacct -j", marks(`(?m)^qname +\S`, `(?m)^jobnumber +\d`),
		asTable + "qsub_time, ru_wallclock and slots"},
}

func marks(patterns ...string) (compiled []*regexp.Regexp) {
	for _, pattern := range patterns {
		compiled = append(compiled, regexp.MustCompile(pattern))
	}
	return compiled
}

// sampleOf returns the start of a file, unread, in which ASCII text looks the same in any encoding.
func sampleOf(file *text.File) []byte {
	const sampleBytes = 32 << 10
	start, _ := file.Peek(sampleBytes) // an error comes again at the next read
	start = slices.DeleteFunc(bytes.Clone(start), func(b byte) bool { return b == 0 || b >= utf8.RuneSelf })
	return bytes.ReplaceAll(start, []byte("\r"), []byte("\n"))
}

// refuseOtherLog returns an error if a file that could not be read is a log of a known kind.
func refuseOtherLog(path string, sample []byte) error {
	for _, log := range otherLogs {
		found := true
		for _, mark := range log.marks {
			found = found && mark.Match(sample)
		}
		if found {
			return text.Errorf(path, 0, "this is %s, which heatsweep does not read; %s", log.name, log.remedy)
		}
	}
	return nil
}
