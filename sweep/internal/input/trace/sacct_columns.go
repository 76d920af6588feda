package trace

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// The columns of sacct from which a job is made.
const (
	jobID = iota
	jobIDRaw
	cluster
	state
	submit
	eligible
	start
	end
	elapsed
	elapsedRaw
	suspended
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
	submit: {Name: "Submit"}, eligible: {Name: "Eligible"}, start: {Name: "Start"}, end: {Name: "End"},
	elapsed: {Name: "Elapsed"}, elapsedRaw: {Name: "ElapsedRaw"}, suspended: {Name: "Suspended"},
	timelimit: {Name: "Timelimit"}, timelimitRaw: {Name: "TimelimitRaw"},
	allocCPUs: {Name: "AllocCPUS"}, nCPUs: {Name: "NCPUS"}, allocTRES: {Name: "AllocTRES"},
	reqCPUs: {Name: "ReqCPUS"}, reqTRES: {Name: "ReqTRES"},
}

// sacctColumn returns the column that a name stands for, or -1.
func sacctColumn(name string) int {
	return slices.IndexFunc(sacctColumns, func(column sheet.Column) bool { return strings.EqualFold(column.Name, name) })
}

// cellForm says what sacct prints in a column.
type cellForm struct {
	// accepts tests the text between two delimiters.
	accepts func(piece []byte) bool
	// holdsDelimiter is set if a cell may be several such pieces, since sacct escapes nothing.
	holdsDelimiter bool
	isFreeText     bool // what a user typed, which may hold line breaks too
}

var (
	jobIDForm    = regexp.MustCompile(`^\d+([_+.].*)?$`)
	stateForm    = regexp.MustCompile(`^[A-Z_]+( by \S+)?$`)
	countForm    = regexp.MustCompile(`^\d+(\.\d+)?[KMG]?$`)
	exitCodeForm = regexp.MustCompile(`^(\d+:\d+)?$`)
	resourceForm = regexp.MustCompile(`^([^=,\s]+=[\d.:-]+[A-Za-z]?,?)*$`)
)

// formOf returns the form of a column, in a file with that delimiter.
func formOf(name, delimiter string) cellForm {
	isList := delimiter == ","
	switch key := sheet.Key(name); key {
	case "jobname", "comment", "admincomment", "systemcomment", "constraints", "submitline", "workdir", "extra",
		"container", "stdin", "stdout", "stderr", "licenses", "wckey", "mcslabel":
		return cellForm{accepts: func([]byte) bool { return true }, holdsDelimiter: true, isFreeText: true}
	case "jobid", "jobidraw":
		return cellForm{accepts: jobIDForm.Match}
	case "state":
		return cellForm{accepts: stateForm.Match}
	case "submit", "eligible", "start", "end":
		return cellForm{accepts: isStamp}
	case "elapsed", "suspended":
		return cellForm{accepts: func(piece []byte) bool { return len(piece) > 0 && isDuration(piece) }}
	case "timelimit", "cputime", "totalcpu", "usercpu", "systemcpu":
		return cellForm{accepts: isDuration}
	case "alloccpus", "ncpus", "reqcpus", "elapsedraw", "cputimeraw":
		return cellForm{accepts: countForm.Match}
	case "timelimitraw", "nnodes", "allocnodes", "ntasks", "uid", "gid", "priority":
		return cellForm{accepts: func(piece []byte) bool { return isPlaceholder(piece) || countForm.Match(piece) }}
	case "exitcode", "derivedexitcode":
		return cellForm{accepts: exitCodeForm.Match}
	case "alloctres", "reqtres":
		return cellForm{accepts: resourceForm.Match, holdsDelimiter: isList}
	case "nodelist", "partition", "flags", "allocgres", "reqgres":
		return cellForm{accepts: isOneLine, holdsDelimiter: isList}
	default:
		return cellForm{accepts: isOneLine, holdsDelimiter: isList && strings.HasPrefix(key, "tresusage")}
	}
}

func isOneLine(piece []byte) bool { return bytes.IndexByte(piece, '\n') < 0 }

func isDuration(piece []byte) bool {
	_, ok := parseDuration(piece)
	return ok
}
