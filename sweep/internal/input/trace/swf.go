package trace

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// The fields of the Standard Workload Format that are read, from 0.
const (
	swfJob        = 0
	swfSubmit     = 1
	swfWait       = 2
	swfRunTime    = 3
	swfAllocated  = 4
	swfRequested  = 7
	swfTimeLimit  = 8
	swfStatus     = 10
	swfUsedFields = 11
	swfFields     = 18
)

// firstSWFRecord returns the index of the first line that starts like a job, or -1.
func firstSWFRecord(head [][]byte) int {
	return slices.IndexFunc(head, func(line []byte) bool {
		fields, _ := sheet.Split(nil, line, sheet.Spaces)
		if len(fields) < swfUsedFields {
			return false
		}
		job, ok := sheet.ParseNumber(fields[swfJob])
		_, hasSubmit := sheet.ParseNumber(fields[swfSubmit])
		_, hasStatus := sheet.ParseNumber(fields[swfStatus])
		return ok && job == math.Trunc(job) && (hasSubmit || hasStatus)
	})
}

// isOWF tells OAR's format by its header, or else by its 16 fields, of which the third and fourth are a start and an end.
func isOWF(head [][]byte) bool {
	const owfFields = 16
	records := 0
	for _, line := range head {
		if bytes.HasPrefix(line, []byte(";")) && bytes.Contains(line, []byte("OWF Format")) {
			return true
		}
		if firstSWFRecord([][]byte{line}) < 0 {
			continue
		}
		fields, _ := sheet.Split(nil, line, sheet.Spaces)
		submitS, startS, endS := digits(fields[1]), digits(fields[2]), digits(fields[3])
		if len(fields) != owfFields || startS > 0 && (startS < submitS || endS < startS) {
			return false
		}
		if startS > 0 && submitS > 0 {
			records++
		}
	}
	return records > 1
}

// swfNames names the fields for workload.where and workload.values.
var swfNames = []string{
	"Job", "Submit", "Wait", "RunTime", "Allocated", "CPUTime", "Memory", "Requested", "RequestedTime", "RequestedMemory",
	"Status", "User", "Group", "Executable", "Queue", "Partition", "PrecedingJob", "ThinkTime",
}

// earliestUnixS is in 1985: before any log, and longer than any.
const earliestUnixS = 4.8e8

type swfReader struct {
	*collector
	wantFields int
	fields     [][]byte
	nodesField int // from 1; 0 if the spec names none

	// A file may be several logs, one after the other.
	isDated    bool    // the first has a UnixStartTime
	logStartS  float64 // the UnixStartTime of the current one
	firstJob   int     // its first job
	startedAt  int     // the first job after the last UnixStartTime that was followed
	lastNumber float64
	lastWhole  float64 // the number of the last record that was no part
	mayRepeat  bool    // the jobs' numbers do not rise throughout
	splits     []*splitJob
	open       map[string]*splitJob // those whose last part is to come
}

func (c *collector) readSWF() error {
	c.Format = SWF
	if isOWF(c.lines.Head()) {
		return c.fileErrorf("this is OAR's workload format (OWF), which heatsweep does not read; %s",
			asTable+"submission_time, stop_time - start_time, and the number of resources")
	}
	if err := cmp.Or(c.startFilter(swfNames), c.findValues(swfNamesFor(c.options.Values))); err != nil {
		return err
	}
	r := swfReader{collector: c, lastNumber: -1, lastWhole: -1, open: map[string]*splitJob{}}
	if named := c.options.Fields.Nodes; named != "" && c.options.Recorded {
		if r.nodesField = int(digits([]byte(named))); r.nodesField < 1 {
			return c.fileErrorf("workload.fields.nodes is %s; for SWF, want the number of a field, such as 19",
				text.Quote(named))
		}
	}
	first := firstSWFRecord(c.lines.Head()) + 1
	for c.lines.Next() {
		line := sheet.Trim(c.lines.Bytes())
		if comment, ok := bytes.CutPrefix(line, []byte(";")); ok {
			r.readComment(string(comment))
			continue
		}
		if sheet.IsFiller(line) {
			continue
		}
		if r.fields, _ = sheet.Split(r.fields[:0], line, sheet.Spaces); c.lines.Number() < first && isTitle(r.fields) {
			continue
		}
		if err := r.readRecord(r.fields); err != nil {
			return err
		}
	}
	if err := c.lines.Err(); err != nil {
		return err
	}
	return r.finish()
}

// isTitle reports whether most fields are words. A damaged first record is not one.
func isTitle(fields [][]byte) bool {
	numbers := 0
	for _, field := range fields {
		if _, ok := sheet.ParseNumber(field); ok {
			numbers++
		}
	}
	return 2*numbers <= len(fields)
}

func (r *swfReader) readComment(comment string) {
	key, value, _ := strings.Cut(strings.ToLower(comment), ":")
	words := strings.Fields(value)
	if len(words) == 0 {
		return
	}
	switch strings.TrimSpace(key) {
	case "maxprocs":
		if processors, err := strconv.Atoi(words[0]); err == nil && processors > 0 && processors <= maxProcessors {
			r.HeaderProcessors = max(r.HeaderProcessors, processors)
		}
	case "unixstarttime":
		if unixS := digits([]byte(words[0])); unixS >= 0 && unixS <= maxSeconds {
			r.startLog(float64(unixS))
		}
	}
}

func (r *swfReader) readRecord(fields [][]byte) error {
	if r.wantFields == 0 {
		r.wantFields = min(max(len(fields), swfUsedFields), swfFields)
		if r.wantFields < swfFields {
			r.assume("its %d fields are the first of SWF's %d", r.wantFields, swfFields)
		}
	}
	if len(fields) < r.wantFields {
		return r.lines.Errorf("the line has %d fields, but a job in this SWF file has %d; a comment starts with \";\"",
			len(fields), r.wantFields)
	}
	var values [swfUsedFields]float64
	for _, i := range [...]int{swfJob, swfSubmit, swfRunTime, swfAllocated, swfRequested, swfTimeLimit, swfStatus} {
		var ok bool
		if values[i], ok = sheet.ParseNumber(fields[i]); !ok {
			return r.notANumber(i)
		}
	}
	if !r.meetsWhere(r.fieldAt) {
		return nil
	}
	job := record{
		submitS: r.releaseS(values[swfSubmit]), runtimeS: values[swfRunTime], requestedS: values[swfTimeLimit],
		allocated: values[swfAllocated], requested: values[swfRequested], application: workload.NoApplication,
	}
	if values[swfJob] >= 0 {
		job.id = fields[swfJob]
	}
	if r.options.Recorded {
		if err := r.recordFields(); err != nil {
			return err
		}
	}
	if err := r.readValues(); err != nil {
		return err
	}
	number, status := values[swfJob], values[swfStatus]
	r.mayRepeat, r.lastNumber = r.mayRepeat || number <= r.lastNumber, number
	switch isPart := status >= swfToBeContinued && status <= swfLastFailed && job.id != nil; {
	case isPart && number == r.lastWhole:
		r.counts[partialRecord]++
		return nil
	case isPart:
		return r.addPart(job, status != swfToBeContinued)
	}
	r.lastWhole = number
	_, err := r.add(job)
	return err
}

// recordFields takes the nodes from the field that the spec names, or else from a list in braces after the standard ones.
func (r *swfReader) recordFields() error {
	waitS, ok := sheet.ParseNumber(r.fields[swfWait])
	if !ok {
		return r.notANumber(swfWait)
	}
	nodes := r.fieldAt(cmp.Or(r.nodesField, swfFields+1) - 1)
	if r.nodesField == 0 && !bytes.HasPrefix(nodes, []byte("{")) {
		nodes = nil
	}
	return r.recordRun(waitS, nodes)
}

func (r *swfReader) notANumber(field int) error {
	return r.errorf("field %d: %s is not a number; SWF writes -1 for what is unknown",
		field+1, text.Quote(r.fields[field]))
}

func (r *swfReader) fieldAt(position int) []byte {
	if position >= len(r.fields) {
		return []byte("-1")
	}
	return r.fields[position]
}

func (r *swfReader) finish() error {
	r.endLog()
	if r.mayRepeat {
		if job := r.dropRepeats(); job >= 0 {
			r.warn("job numbers and submit times start again at job %s, so what follows is played on top of "+
				`what went before. If logs were joined, put "; UnixStartTime: SECONDS" above each`, r.IDs.Of(job))
		}
	}
	return r.dropJoined()
}
