package trace

import (
	"bytes"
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

type swfReader struct {
	*collector
	wantFields int
	// A preempted job may have a record of the whole and one for each part.
	listsPartsTwice bool
	lastWholeJob    float64
}

func (c *collector) readSWF() error {
	c.Format = SWF
	r := swfReader{collector: c, lastWholeJob: -1}
	first := firstSWFRecord(c.lines.Head()) + 1
	var fields [][]byte
	for c.lines.Next() {
		line := sheet.Trim(c.lines.Bytes())
		if comment, ok := bytes.CutPrefix(line, []byte(";")); ok {
			r.readComment(string(comment))
			continue
		}
		if sheet.IsFiller(line) {
			continue
		}
		if fields, _ = sheet.Split(fields[:0], line, sheet.Spaces); c.lines.Number() < first && isTitle(fields) {
			continue
		}
		if err := r.readRecord(fields); err != nil {
			return err
		}
	}
	return c.lines.Err()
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
			r.HeaderProcessors = processors
		}
	case "preemption":
		r.listsPartsTwice = words[0] == "double"
	}
}

func (r *swfReader) readRecord(fields [][]byte) error {
	if r.wantFields == 0 {
		r.wantFields = min(max(len(fields), swfUsedFields), swfFields)
	}
	if len(fields) < r.wantFields {
		return r.lines.Errorf("the line has %d fields, but a job in this SWF file has %d; a comment starts with \";\"", len(fields), r.wantFields)
	}
	var values [swfUsedFields]float64
	for _, i := range [...]int{swfJob, swfSubmit, swfRunTime, swfAllocated, swfRequested, swfTimeLimit, swfStatus} {
		var ok bool
		if values[i], ok = sheet.ParseNumber(fields[i]); !ok {
			return r.lines.Errorf("field %d: %s is not a number; SWF writes -1 for what is unknown", i+1, text.Quote(fields[i]))
		}
	}
	if isPart := values[swfStatus] >= 2 && values[swfStatus] <= 4; !isPart {
		r.lastWholeJob = values[swfJob]
	} else if r.listsPartsTwice || values[swfJob] == r.lastWholeJob {
		r.counts[partialRecord]++
		return nil
	}
	_, err := r.add(record{
		submitS: values[swfSubmit], runtimeS: values[swfRunTime], requestedS: values[swfTimeLimit],
		allocated: values[swfAllocated], requested: values[swfRequested], application: workload.NoApplication,
	})
	return err
}
