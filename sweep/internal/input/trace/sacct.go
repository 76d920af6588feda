package trace

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// sacctRemedy ends each message about a file that cannot be used. In UTC no clock change
// falls inside the trace, and without --duplicates sacct lists only the last run of a requeued job.
const sacctRemedy = "this command gives a usable file:\n" +
	"  TZ=UTC sacct --allusers --allocations --duplicates --parsable2 --starttime now-90days --format " +
	"JobID,Submit,Eligible,Start,End,Elapsed,Timelimit,AllocCPUS,ReqCPUS,AllocTRES,Partition,State,NodeList > jobs.txt"

// minHeldS is longer than the two minutes for which Slurm holds a requeued job.
const minHeldS = 180

type sacctReader struct {
	*collector
	layout      sacctLayout
	forms       []cellForm
	hasFreeText bool
	hasOwnIDs   bool // the first row's is as sacct prints it, and not made anonymous
	row         sacctRow
	runs        runList
	clock       clockWatch

	nodesPosition int // or -1

	line           int // on which the current row starts
	rows           int64
	pieces         [][]byte
	joined         []byte
	held           []heldLine
	heldBytes      int
	firstLost      heldLine
	lastFixed      int64 // the number of that row
	nextIsFixed    bool
	heldJobs       int // that became eligible well after their submission
	heldWork, work float64
}

func (c *collector) readListing(layout sacctLayout) error {
	c.Format, c.hasGPUs = Sacct, true
	r := &sacctReader{collector: c, runs: newRunList(c)}
	c.errorf = func(format string, args ...any) error { return text.Errorf(c.path, r.line, format, args...) }
	if err := r.setLayout(layout); err != nil {
		return err
	}
	r.lookAtHead()
	for c.lines.Next() {
		if c.lines.Number() <= layout.line {
			continue
		}
		if err := r.readLine(); err != nil {
			return err
		}
	}
	if err := c.lines.Err(); err != nil {
		return err
	}
	r.dropHeld(len(r.held))
	if err := r.reportLost(); err != nil {
		return err
	}
	r.warnOfListing()
	return r.runs.finish()
}

func (r *sacctReader) setLayout(layout sacctLayout) error {
	r.layout, r.line, r.forms = layout, layout.line, nil
	r.row.layout, r.row.dates, r.row.positions = &r.layout, &r.dates, slices.Repeat([]int{-1}, len(sacctColumns))
	for position, name := range layout.names {
		r.forms = append(r.forms, formOf(name, layout.delimiter))
		// sacct prints a column as often as it is asked to.
		if column := sacctColumn(sheet.Key(name)); column >= 0 && !r.row.has(column) {
			r.row.positions[column] = position
		}
	}
	r.hasFreeText = slices.ContainsFunc(r.forms, func(form cellForm) bool { return form.isFreeText })
	if err := r.checkColumns(); err != nil {
		return err
	}
	named := r.options.Fields.Nodes
	r.nodesPosition = findColumn(layout.names, cmp.Or(named, "NodeList"))
	if r.nodesPosition < 0 && named != "" && r.options.Recorded {
		return r.errorf("workload.fields.nodes is %s, but the columns are %s", text.Quote(named), sheet.List(layout.names))
	}
	return cmp.Or(r.startFilter(layout.names), r.findValues(layout.names))
}

// lookAtHead learns what a spreadsheet has done to the listing: the order of its dates, and 17.0 for 17.
// sacct lists a job before its steps, so IDs that all end in .0 are not those of steps.
func (r *sacctReader) lookAtHead() {
	head := r.lines.Head()[r.layout.line:]
	split := func(line []byte) [][]byte { return r.layout.split(nil, line) }
	r.dates.learnOrder(head, split, r.row.positions[submit])
	id, ending, decimals := r.row.positions[jobID], []byte(".0"), 0
	if id < 0 {
		id = r.row.positions[jobIDRaw]
	}
	for _, line := range head {
		if cells := split(line); id >= 0 && id < len(cells) && jobIDForm.Match(cells[id]) {
			if whole, ok := bytes.CutSuffix(cells[id], ending); !ok || digits(whole) < 0 {
				return
			}
			decimals++
		}
	}
	if decimals > 0 {
		r.row.idEnding = ending
		r.assume("IDs such as 17.0 are those of jobs, saved as decimals, and not of steps")
	}
}

func (r *sacctReader) hasAny(columns ...int) bool { return slices.ContainsFunc(columns, r.row.has) }

func (r *sacctReader) checkColumns() error {
	var missing []string
	if !r.hasAny(submit) {
		missing = append(missing, "no submit time (Submit)")
	}
	if r.options.FromEligible && !r.hasAny(eligible) {
		missing = append(missing, "no Eligible, which workload.release: eligible needs")
	}
	if !r.hasAny(elapsed, elapsedRaw) && (!r.hasAny(start) || !r.hasAny(end)) {
		missing = append(missing, "no run time (Elapsed, or Start and End)")
	}
	if r.options.ByGPU && !r.hasAny(allocTRES, reqTRES) {
		missing = append(missing, "no AllocTRES, which workload.resource: gpu needs")
	} else if !r.hasAny(allocCPUs, nCPUs, allocTRES, reqCPUs, reqTRES) {
		missing = append(missing, "no CPU count (AllocCPUS, NCPUS or ReqCPUS)")
	}
	if len(missing) == 0 {
		return nil
	}
	subject := "this sacct output"
	if !r.hasAny(submit) && slices.Contains(r.layout.names, "MaxVMSize") {
		subject = "this is the output of sacct -l (--long), which"
	}
	return r.errorf("%s has %s; %s", subject, strings.Join(missing, " and "), sacctRemedy)
}

// take keeps the run of a row that was read, or counts why not.
func (r *sacctReader) take(run sacctRun, line int, fixed bool) error {
	r.line = line
	if r.rows == 0 {
		r.hasOwnIDs = jobIDForm.Match(run.id)
	}
	r.rows++
	if fixed || r.nextIsFixed {
		r.countFixed()
	}
	r.nextIsFixed = false
	if run.isStep {
		r.counts[jobStep]++
		return nil
	}
	if !r.meetsWhere(r.row.cellAt) {
		return nil
	}
	job := record{
		id: run.id, submitS: run.submitS, runtimeS: r.clock.runtimeS(&run, line, r.dates.tookUTC), requestedS: run.limitS,
		allocated: run.allocated, requested: run.requested, application: workload.NoApplication,
	}
	heldS := run.heldS()
	if r.options.FromEligible {
		job.submitS += heldS
	}
	if r.options.Recorded {
		if err := r.recordRow(waitS(job.submitS, run.startS)); err != nil {
			return err
		}
	}
	if err := r.readValues(job.submitS); err != nil {
		return err
	}
	isNew, err := r.runs.add(job, &run)
	if isNew {
		work := float64(job.runtimeS * max(job.allocated, job.requested))
		r.work += work
		if heldS >= minHeldS {
			r.heldJobs, r.heldWork = r.heldJobs+1, r.heldWork+work
		}
	}
	return err
}

func (r *sacctReader) recordRow(waitS float64) error {
	var nodes []byte
	if r.nodesPosition >= 0 {
		nodes = r.row.cellAt(r.nodesPosition)
	}
	if r.row.problem != nil {
		return r.errorf("%s", r.row.problem.text)
	}
	return r.recordRun(waitS, nodes)
}

// heldS returns the time from a run's submission until it could have started.
func (run *sacctRun) heldS() float64 {
	if run.submitS == unknownTime {
		return 0
	}
	eligibleS := run.eligibleS
	if run.startS != unknownTime {
		eligibleS = min(eligibleS, run.startS)
	}
	return max(eligibleS-run.submitS, 0)
}

func (r *sacctReader) warnOfListing() {
	const notableShare = 0.05
	if !r.hasAny(jobID, jobIDRaw) {
		r.warn("without JobID, job steps look like jobs; make sure that sacct ran with --allocations")
	}
	if share := r.heldWork / r.work; !r.options.FromEligible && share >= notableShare {
		r.warn("%d of %d jobs, with %.0f%% of the work, were held after their submission, as by a dependency or --begin, "+
			"but may start at once here; set workload.release: eligible to release them when Slurm did",
			r.heldJobs, len(r.Jobs), 100*share)
	}
	r.Warnings = append(r.Warnings, r.clock.warnings(r.path)...)
}
