package trace

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// The bounds on a row that line breaks in its text have cut up.
const (
	maxHeldLines = 1000
	maxHeldBytes = 1 << 20
)

// heldLine is no row by itself. It may be a part of one.
type heldLine struct {
	text     []byte
	number   int
	problem  *rowProblem
	mayBegin bool // its first cells are those of a row, up to some free text
	begins   bool // and a job's ID or a time is among them
	isRow    bool // it has so much of a row that it is not taken for text
}

// readLine makes a row of the current line, alone or with those before it, or else holds it.
func (r *sacctReader) readLine() error {
	line, number := r.lines.Bytes(), r.lines.Number()
	run, fixed, problem := r.parse(line)
	if problem == nil {
		r.dropHeld(len(r.held))
		return r.take(run, number, fixed)
	}
	if isHeader, err := r.readHeader(line); isHeader {
		return err
	}
	if problem.isFatal {
		return r.lines.Errorf("%s", problem.text)
	}
	r.hold(line, number, problem)
	for _, first := range r.beginnings() {
		if run, _, problem = r.parse(r.joinHeld(first)); problem == nil {
			number = r.held[first].number
			r.dropHeld(first)
			r.held, r.heldBytes = r.held[:0], 0
			return r.take(run, number, true)
		}
	}
	if len(r.held) == maxHeldLines || r.heldBytes > maxHeldBytes {
		r.dropHeld(len(r.held))
	}
	return nil
}

// parse reads a row as it stands if it can, and else joins the pieces of its cells.
func (r *sacctReader) parse(line []byte) (run sacctRun, fixed bool, problem *rowProblem) {
	r.pieces = r.layout.split(r.pieces[:0], line)
	width, got := len(r.forms), len(r.pieces) // between spaces, a blank line has no pieces
	if !r.forms[0].isFreeText && got > 0 && bytes.HasPrefix(r.pieces[0], []byte("#")) {
		const doubt = ` may be a value or a comment; start a comment with "# "`
		return run, false, &rowProblem{text: text.Quote(r.pieces[0]) + doubt}
	}
	if r.isFiller(line) {
		return run, false, &rowProblem{text: "the line is blank"}
	}
	isJoined := bytes.IndexByte(line, '\n') >= 0
	if got == width && (!isJoined || r.layout.mayQuote && bytes.IndexByte(line, '"') >= 0) {
		run, problem = r.readCells(r.pieces, nil)
		return run, isJoined, problem
	}
	if cells, doubtful := joinPieces(r.pieces, r.forms, r.layout.delimiter); cells != nil {
		run, problem = r.readCells(cells, doubtful)
		return run, true, problem
	}
	if cells := sheet.WithoutTrailingBlanks(r.pieces, width); len(cells) == width && !isJoined {
		run, problem = r.readCells(cells, nil)
		return run, false, problem
	}
	return run, false, &rowProblem{text: sheet.WrongWidth(got, width, r.layout.line)}
}

// isFiller allows that a job's name, in the first cell, may look like a comment.
func (r *sacctReader) isFiller(line []byte) bool {
	if !sheet.IsFiller(line) {
		return false
	}
	hasCells := bytes.Contains(line, []byte(r.layout.delimiter)) && bytes.ContainsAny(line, "0123456789")
	return !hasCells || !r.forms[0].isFreeText
}

func (r *sacctReader) readCells(cells [][]byte, doubtful []bool) (sacctRun, *rowProblem) {
	r.row.cells, r.row.doubtful, r.row.problem = cells, doubtful, nil
	run := r.row.run(r.options.ByGPU)
	if !run.isStep {
		if r.hasFreeText {
			r.row.refuseIncomplete(&run, r.hasOwnIDs)
		}
		for _, position := range r.filter.Positions {
			r.row.cellAt(position)
		}
	}
	return run, r.row.problem
}

// readHeader follows a header where listings were joined, whose columns may differ.
func (r *sacctReader) readHeader(line []byte) (isHeader bool, err error) {
	layout := r.layout
	layout.line, layout.trailing = r.lines.Number(), 0
	cells := layout.split(nil, line)
	layout.names = sheet.Strings(sheet.WithoutTrailingBlanks(cells, 0))
	if countKnown(layout.names) < 3 && !slices.Equal(layout.names, r.layout.names) {
		return false, nil
	}
	layout.trailing = len(cells) - len(layout.names)
	r.dropHeld(len(r.held))
	return true, r.setLayout(layout)
}

func (r *sacctReader) hold(line []byte, number int, problem *rowProblem) {
	held := heldLine{text: bytes.Clone(line), number: number, problem: problem}
	pieces := r.layout.split(nil, line)
	id := max(r.row.positions[jobID], r.row.positions[jobIDRaw])
	for i, piece := range pieces[:min(len(pieces), len(r.forms))] {
		if held.mayBegin = r.forms[i].isFreeText && i > 0; held.mayBegin || !r.forms[i].accepts(piece) {
			held.begins = held.mayBegin && (id >= 0 && id < i || r.row.positions[submit] < i)
			break
		}
	}
	if !r.isFiller(line) && len(pieces) > 1 {
		held.isRow = id >= 0 && id < len(pieces) && jobIDForm.Match(pieces[id]) || len(pieces) >= len(r.forms) ||
			slices.ContainsFunc(pieces, func(piece []byte) bool { _, ok := parseStandardStamp(piece); return ok })
	}
	r.held, r.heldBytes = append(r.held, held), r.heldBytes+len(line)
}

// beginnings returns the held lines at which a row that ends with the last may begin: the nearest few, and the farthest.
func (r *sacctReader) beginnings() (firsts []int) {
	const nearest = 3
	last := len(r.held) - 1
	for i := last; i >= 0; i-- {
		if r.held[i].mayBegin && i < last {
			firsts = append(firsts[:min(len(firsts), nearest)], i)
		}
		if r.held[i].begins {
			break
		}
	}
	return firsts
}

func (r *sacctReader) joinHeld(first int) []byte {
	r.joined = append(r.joined[:0], r.held[first].text...)
	for _, held := range r.held[first+1:] {
		r.joined = append(append(r.joined, '\n'), held.text...)
	}
	return r.joined
}

// dropHeld gives up on the first so many held lines. Each is a comment, more text of a row's first or last
// cell, or a row that is lost; the lines that follow such a row are taken to be the rest of it.
func (r *sacctReader) dropHeld(lines int) {
	if lines == 0 {
		return
	}
	startsWithText, endsWithText := r.forms[0].isFreeText, r.forms[len(r.forms)-1].isFreeText && r.rows > 0
	inLostRow := false
	for _, held := range r.held[:lines] {
		switch {
		case inLostRow && (!held.mayBegin || !held.isRow):
		case !held.isRow && r.isFiller(held.text):
		case !held.isRow && endsWithText:
			r.countFixed()
		case !held.isRow && startsWithText && !bytes.Contains(held.text, []byte(r.layout.delimiter)):
			r.nextIsFixed = true
		default:
			r.counts[unreadable]++
			if r.firstLost.problem == nil {
				r.firstLost = held
			}
			inLostRow = held.mayBegin
		}
	}
	r.held, r.heldBytes = slices.Delete(r.held, 0, lines), 0
}

// countFixed counts the last row once.
func (r *sacctReader) countFixed() {
	if r.lastFixed != r.rows {
		r.counts[brokenText]++
	}
	r.lastFixed = r.rows
}

// reportLost warns of a few rows that could not be read. Many have a common cause, and the rest would mislead.
func (r *sacctReader) reportLost() error {
	const alwaysAllowed, allowedOneIn = 3, 10
	lost, first := r.counts[unreadable], r.firstLost
	if lost == 0 {
		return nil
	}
	if r.rows > 0 && lost <= max(alwaysAllowed, (r.rows+lost)/allowedOneIn) {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s:%d: %s. Rows left out as unreadable: %d of %d; to have them, %s",
			r.path, first.number, first.problem.text, lost, r.rows+lost, sacctRemedy))
		return nil
	}
	return text.Errorf(r.path, first.number, "%s (unreadable rows: %d of %d); %s",
		first.problem.text, lost, r.rows+lost, sacctRemedy)
}
