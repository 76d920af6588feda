package trace

import (
	"bytes"
	"fmt"
	"math"
	"regexp"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// sacctRun is what a row says of one run of a job. Times are unknownTime where it does not say.
type sacctRun struct {
	id, cluster                      []byte
	isStep, isUnfinished             bool
	submitS, eligibleS, startS, endS float64
	elapsedS, suspendedS, limitS     float64
	allocated, requested             float64 // CPUs or GPUs
}

// sacctRow reads the cells of one row.
type sacctRow struct {
	layout    *sacctLayout
	positions []int // of each of sacctColumns, or -1
	dates     *dateReader
	idEnding  []byte // ".0" if a spreadsheet has saved the IDs as decimals

	cells    [][]byte
	doubtful []bool // for each cell, whether another repair of the row would give it other text; nil if none
	problem  *rowProblem
}

// rowProblem says why a row cannot be read.
type rowProblem struct {
	text string
	// isFatal is set if the rows that seem sound cannot be trusted either.
	isFatal bool
}

func (r *sacctRow) has(column int) bool { return r.positions[column] >= 0 }

// cell returns a column's text, or nothing if the listing lacks the column.
func (r *sacctRow) cell(column int) []byte {
	if !r.has(column) {
		return nil
	}
	return r.cellAt(r.positions[column])
}

// cellAt makes it the row's problem if the cell may not be what sacct had.
func (r *sacctRow) cellAt(position int) []byte {
	cell, name := r.cells[position], r.layout.names[position]
	switch {
	case r.problem != nil:
	case r.doubtful != nil && r.doubtful[position]:
		r.problem = &rowProblem{text: fmt.Sprintf(
			"a cell holds the delimiter %q, and %s can be read in more than one way", r.layout.delimiter, name)}
	case r.layout.widths != nil && isCutShort(cell, position == r.positions[state]):
		r.problem = &rowProblem{isFatal: true, text: fmt.Sprintf(
			"this is sacct's table for the screen, which has cut %s short (%s); %s", name, text.Quote(cell), sacctRemedy)}
	}
	return cell
}

var stepForm = regexp.MustCompile(`^[\d_+]+\.`)

// isCutShort allows for the cells whose start says enough.
func isCutShort(cell []byte, isState bool) bool {
	return bytes.HasSuffix(cell, []byte("+")) && !isState && !stepForm.Match(cell)
}

func (r *sacctRow) refuse(column int, problem string) {
	r.refuseCell(sacctColumns[column].Name, r.cell(column), problem)
}

func (r *sacctRow) refuseCell(name string, cell []byte, problem string) {
	if r.problem == nil {
		r.problem = &rowProblem{text: fmt.Sprintf("%s: %s %s", name, text.Quote(cell), problem)}
	}
}

// run reads the row. Its result counts only if that leaves no problem.
func (r *sacctRow) run(byGPU bool) (run sacctRun) {
	if run.id = r.cell(jobID); len(run.id) == 0 {
		run.id = r.cell(jobIDRaw)
	}
	run.id, run.submitS = bytes.TrimSuffix(run.id, r.idEnding), r.stamp(submit, anyTime)
	if run.isStep = bytes.IndexByte(run.id, '.') >= 0; run.isStep {
		return run
	}
	status := r.cell(state)
	run.isUnfinished = bytes.EqualFold(status, []byte("RUNNING")) || bytes.EqualFold(status, []byte("SUSPENDED"))
	run.cluster = r.cell(cluster)
	run.eligibleS, run.startS = r.stamp(eligible, run.submitS), r.stamp(start, run.submitS)
	run.endS = r.stamp(end, run.startS)
	run.elapsedS, run.limitS = r.seconds(elapsed, elapsedRaw, 1), r.seconds(timelimit, timelimitRaw, 60)
	run.suspendedS = r.duration(suspended)
	switch {
	case !byGPU:
		if run.allocated = r.cpus(allocCPUs, nCPUs, allocTRES); run.allocated <= 0 {
			run.requested = r.cpus(reqCPUs, reqTRES)
		}
	case len(r.cell(allocTRES)) > 0:
		run.allocated = r.gpus(allocTRES)
	default:
		run.requested = r.gpus(reqTRES)
	}
	return run
}

// refuseIncomplete finds a row that lacks what sacct always prints. A delimiter and
// a line break in its text may have given a piece of it the right number of cells.
func (r *sacctRow) refuseIncomplete(run *sacctRun, hasOwnIDs bool) {
	refuseIfBlank := func(columns ...int) {
		for _, column := range columns {
			if r.has(column) && len(r.cells[r.positions[column]]) == 0 {
				r.refuse(column, "is blank")
			}
		}
	}
	refuseIfBlank(submit)
	if len(run.id) == 0 {
		refuseIfBlank(jobID, jobIDRaw)
	} else if hasOwnIDs && digits(run.id[:1]) < 0 {
		r.refuse(jobID, "is not a job's ID")
	}
	if run.elapsedS == unknownTime && run.endS == unknownTime {
		refuseIfBlank(elapsed, elapsedRaw)
	}
	if max(run.allocated, run.requested) <= 0 {
		refuseIfBlank(allocCPUs, nCPUs)
	}
}

// stamp returns a time in whole seconds since 1970. For earliestS, see dateReader.seconds.
func (r *sacctRow) stamp(column int, earliestS float64) float64 {
	return r.stampIn(sacctColumns[column].Name, r.cell(column), earliestS)
}

func (r *sacctRow) stampIn(name string, cell []byte, earliestS float64) (seconds float64) {
	if isPlaceholder(cell) {
		return unknownTime
	}
	var err error
	if wallS, ok := parseStandardStamp(cell); ok {
		seconds, err = r.dates.local(wallS, earliestS)
	} else if epoch := digits(cell); epoch >= 0 {
		seconds = float64(epoch)
	} else if date, ok := stamp.Parse(cell); ok && date.HasClock {
		seconds, err = r.dates.seconds(date, earliestS)
	} else {
		r.refuseCell(name, cell, "is not a time such as 2024-03-31T14:05:00; "+
			"unset SLURM_TIME_FORMAT, and keep the file out of a spreadsheet")
	}
	if err != nil && r.problem == nil {
		r.refuseCell(name, cell, err.Error())
		r.problem.isFatal = true
	}
	return math.Floor(seconds)
}

// seconds prefers the column that holds a plain number.
func (r *sacctRow) seconds(column, rawColumn int, rawUnitS float64) float64 {
	if r.has(rawColumn) && !isPlaceholder(r.cell(rawColumn)) {
		return r.count(rawColumn, r.cell(rawColumn)) * rawUnitS
	}
	return r.duration(column)
}

func (r *sacctRow) duration(column int) (seconds float64) {
	if !r.has(column) {
		return unknownTime
	}
	cell := r.cell(column)
	seconds, ok := parseDuration(cell)
	switch {
	case !ok:
		r.refuse(column, "is not a duration such as 1-02:03:04 or 02:03:04")
	case seconds > 0 && r.problem == nil && r.mayBeHours(cell):
		r.refuse(column, fmt.Sprintf("may be hours and minutes (%.0f s), as a spreadsheet saves it, "+
			"or minutes and seconds (%.0f s); use sacct's own output, or format the column as [h]:mm:ss",
			60*seconds, seconds))
		r.problem.isFatal = true
	}
	return seconds
}

// mayBeHours reports whether a duration has two parts, and is not Slurm's own MM:SS.
func (r *sacctRow) mayBeHours(cell []byte) bool {
	colon := bytes.IndexByte(cell, ':')
	if colon != len(cell)-len(":00") {
		return false
	}
	d := r.layout.delimiter
	return colon != 2 || d == "," || d == ";" || d == "\t"
}

// cpus returns the first positive count among some columns, or 0.
func (r *sacctRow) cpus(columns ...int) float64 {
	for _, column := range columns {
		cell := r.cell(column)
		if column == allocTRES || column == reqTRES {
			cell = amountOf(cell, "cpu=")
		}
		if count := r.count(column, cell); count > 0 {
			return count
		}
	}
	return 0
}

// gpus reads gres/gpu. A site may record only the typed counts, such as gres/gpu:a100, which it is the sum of.
func (r *sacctRow) gpus(column int) (count float64) {
	cell := r.cell(column)
	if all := amountOf(cell, "gres/gpu="); all != nil {
		return r.count(column, all)
	}
	for resource := range bytes.SplitSeq(cell, []byte(",")) {
		if name, amount, _ := bytes.Cut(resource, []byte("=")); bytes.HasPrefix(name, []byte("gres/gpu:")) {
			count += r.count(column, amount)
		}
	}
	return count
}

// amountOf returns the "8" of "billing=8,cpu=8,mem=2G", for the prefix "cpu=".
func amountOf(resources []byte, prefix string) []byte {
	for resource := range bytes.SplitSeq(resources, []byte(",")) {
		if amount, ok := bytes.CutPrefix(resource, []byte(prefix)); ok {
			return amount
		}
	}
	return nil
}

var groupedDigits = regexp.MustCompile(`^[1-9]\d{0,2}([,.' \x{a0}\x{202f}]\d{3})+$`)

// count reads a whole number, also as a spreadsheet saves it. A blank is 0.
func (r *sacctRow) count(column int, cell []byte) float64 {
	if whole := digits(cell); whole >= 0 || len(cell) == 0 || string(cell) == "NA" {
		return float64(max(whole, 0))
	}
	if groupedDigits.Match(cell) {
		if mark := len(cell) - len(".000"); mark <= 3 && (string(cell[mark:]) == ".000" || string(cell[mark:]) == ",000") {
			r.refuse(column, "may have decimals or grouped digits; write it with neither")
		}
		cell = bytes.Join(bytes.FieldsFunc(cell, func(r rune) bool { return r < '0' || r > '9' }), nil)
	}
	// Some versions of sacct shorten 2048 to 2K.
	number, shortened := bytes.CutSuffix(cell, []byte("K"))
	count, ok := sheet.ParseNumber(number)
	if !ok {
		r.refuse(column, "does not give a number")
	}
	if shortened {
		return float64(int64(min(float64(count*1024), 2*maxProcessors) + 0.5))
	}
	return count
}
