package trace

import (
	"bytes"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// sacctRemedy ends each message about a file that cannot be used. In UTC no clock change falls inside the trace.
const sacctRemedy = "this command gives a usable file:\n" +
	"  TZ=UTC sacct --allusers --allocations --parsable2 --starttime now-30days --format JobID,Submit,Start,End,Elapsed,Timelimit,AllocCPUS,ReqCPUS,State > jobs.txt"

const (
	jobID = iota
	jobIDRaw
	cluster
	state
	submit
	start
	end
	elapsed
	elapsedRaw
	timelimit
	timelimitRaw
	allocCPUs
	nCPUs
	allocTRES
	reqCPUs
	reqTRES
)

var sacctColumns = []sheet.Column{
	jobID: {Name: "JobID"}, jobIDRaw: {Name: "JobIDRaw"}, cluster: {Name: "Cluster"}, state: {Name: "State"},
	submit: {Name: "Submit"}, start: {Name: "Start"}, end: {Name: "End"},
	elapsed: {Name: "Elapsed"}, elapsedRaw: {Name: "ElapsedRaw", Numeric: true},
	timelimit: {Name: "Timelimit"}, timelimitRaw: {Name: "TimelimitRaw", Numeric: true},
	allocCPUs: {Name: "AllocCPUS", Numeric: true}, nCPUs: {Name: "NCPUS", Numeric: true}, allocTRES: {Name: "AllocTRES"},
	reqCPUs: {Name: "ReqCPUS", Numeric: true}, reqTRES: {Name: "ReqTRES"},
}

// isAlignedSacct finds the output of sacct without --parsable2.
func isAlignedSacct(head [][]byte) bool {
	return len(head) > 1 && bytes.HasPrefix(head[1], []byte("-----")) && bytes.Contains(head[0], []byte("JobID"))
}

type sacctReader struct {
	*collector
	rows *sheet.Reader
	// Listings of periods that touch each hold the jobs that ran in both.
	seen map[jobKey]int32
}

type jobKey struct {
	idHash  uint64
	submitS float64
}

func (c *collector) readSacct(header sheet.Header) error {
	c.Format = Sacct
	rows, err := sheet.NewReader(c.lines, header, sacctColumns)
	if err != nil {
		return err
	}
	r := sacctReader{collector: c, rows: rows, seen: map[jobKey]int32{}}
	if err := r.checkColumns(); err != nil {
		return err
	}
	rows.Mend = newMender(rows, header, &c.counts[brokenText]).mend
	for rows.Next() {
		if err := r.readRow(); err != nil {
			return err
		}
	}
	return rows.Err()
}

func (r *sacctReader) checkColumns() error {
	hasAny := func(columns ...int) bool { return slices.ContainsFunc(columns, r.rows.Has) }
	var missing []string
	if !hasAny(submit) {
		missing = append(missing, "no submit time (Submit)")
	}
	if !hasAny(elapsed, elapsedRaw) && (!hasAny(start) || !hasAny(end)) {
		missing = append(missing, "no run time (Elapsed, or Start and End)")
	}
	if !hasAny(allocCPUs, nCPUs, allocTRES, reqCPUs, reqTRES) {
		missing = append(missing, "no CPU count (AllocCPUS, NCPUS or ReqCPUS)")
	}
	if len(missing) > 0 {
		return r.rows.Errorf("this sacct output has %s; %s", strings.Join(missing, " and "), sacctRemedy)
	}
	if !hasAny(jobID, jobIDRaw) {
		r.warn("without JobID, job steps cannot be told from jobs; make sure that sacct ran with --allocations")
	}
	return nil
}

func (r *sacctReader) readRow() error {
	id := r.rows.Cell(jobID)
	if len(id) == 0 {
		id = r.rows.Cell(jobIDRaw)
	}
	if bytes.IndexByte(id, '.') >= 0 {
		r.counts[jobStep]++
		return nil
	}
	job := record{
		submitS: r.stamp(submit), runtimeS: r.runtimeS(), requestedS: r.duration(timelimit, timelimitRaw, 60),
		allocated: r.processors(allocCPUs, nCPUs, allocTRES), requested: r.processors(reqCPUs, reqTRES), application: workload.NoApplication,
	}
	if err := r.rows.Err(); err != nil {
		return err
	}
	key := jobKey{r.hashID(id), job.submitS}
	if index, repeated := r.seen[key]; repeated && job.runtimeS <= maxSeconds {
		// The earlier listing may have caught the job while it ran.
		r.Jobs[index].RuntimeS = max(r.Jobs[index].RuntimeS, job.runtimeS)
		r.counts[duplicate]++
		return nil
	}
	kept, err := r.add(job)
	if kept && len(id) > 0 {
		r.seen[key] = int32(len(r.Jobs) - 1)
	}
	if kept && bytes.EqualFold(r.rows.Cell(state), []byte("RUNNING")) {
		r.counts[stillRunning]++
	}
	return err
}

// hashID takes in the start, which tells the runs of a requeued job apart.
func (r *sacctReader) hashID(id []byte) uint64 {
	hash := fnv.New64a()
	for _, part := range [...][]byte{id, r.rows.Cell(cluster), r.rows.Cell(start)} {
		_, _ = hash.Write(part) // never fails
		_, _ = hash.Write([]byte{'|'})
	}
	return hash.Sum64()
}

func (r *sacctReader) stamp(column int) (seconds float64) {
	seconds, ok := parseStamp(r.rows.Cell(column))
	if !ok {
		r.rows.Refuse(column, "is not a time such as 2024-03-31T14:05:00; unset SLURM_TIME_FORMAT, and keep the file out of a spreadsheet")
	}
	return seconds
}

// runtimeS prefers Elapsed, which leaves out suspension and is right across a clock change.
func (r *sacctReader) runtimeS() float64 {
	if seconds := r.duration(elapsed, elapsedRaw, 1); seconds != unknownTime {
		return seconds
	}
	if startS, endS := r.stamp(start), r.stamp(end); startS != unknownTime && endS != unknownTime {
		return endS - startS
	}
	return unknownTime
}

func (r *sacctReader) duration(column, rawColumn int, rawUnitS float64) (seconds float64) {
	if !isPlaceholder(r.rows.Cell(rawColumn)) {
		raw, _ := r.rows.Number(rawColumn)
		return raw * rawUnitS
	}
	seconds, ok := parseDuration(r.rows.Cell(column))
	if !ok {
		r.rows.Refuse(column, "is not a duration such as 1-02:03:04 or 02:03:04")
	}
	return seconds
}

// processors returns the first positive count among some columns, or 0.
func (r *sacctReader) processors(columns ...int) float64 {
	for _, column := range columns {
		if count := r.count(column); count > 0 {
			return count
		}
	}
	return 0
}

func (r *sacctReader) count(column int) float64 {
	cell := r.rows.Cell(column)
	if column == allocTRES || column == reqTRES {
		cell = cpusOf(cell)
	} else if !bytes.HasSuffix(cell, []byte("K")) {
		count, _ := r.rows.Number(column)
		return count
	}
	// Some versions of sacct shorten 2048 to 2K.
	number, shortened := bytes.CutSuffix(cell, []byte("K"))
	count, ok := sheet.ParseNumber(number)
	if !ok && len(cell) > 0 {
		r.rows.Refuse(column, "does not give a number of CPUs")
	}
	if shortened {
		return float64(int64(min(float64(count*1024), 2*maxProcessors) + 0.5))
	}
	return count
}

// cpusOf returns the "8" of "billing=8,cpu=8,mem=2G".
func cpusOf(resources []byte) []byte {
	for resource := range bytes.SplitSeq(resources, []byte(",")) {
		if count, ok := bytes.CutPrefix(resource, []byte("cpu=")); ok {
			return count
		}
	}
	return nil
}
