package trace

import (
	"regexp"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// freeText lists the columns in which sacct prints what a user typed. It
// escapes nothing, so they may hold separators and line breaks.
var freeText = []string{"jobname", "comment", "admincomment", "systemcomment", "constraints", "submitline", "workdir", "extra"}

var jobIDForm = regexp.MustCompile(`^\d+([_+.].*)?$`)

// mender puts right the rows that such text has broken.
type mender struct {
	rows   *sheet.Reader
	width  int
	texts  []int // the positions of free text
	mended *int64

	afterRow bool // a row has been read
	counted  bool // it was counted as mended
}

func newMender(rows *sheet.Reader, header sheet.Header, mended *int64) *mender {
	m := &mender{rows: rows, width: len(header.Names), mended: mended}
	for position, name := range header.Names {
		if slices.Contains(freeText, sheet.Key(name)) {
			m.texts = append(m.texts, position)
		}
	}
	return m
}

func (m *mender) mend(cells [][]byte) [][]byte {
	if len(m.texts) == 0 {
		return cells
	}
	if len(cells) < m.width && m.afterRow && slices.Contains(m.texts, m.width-1) && !m.startsRow(cells) {
		m.count() // the rest of the last row's last cell
		return nil
	}
	m.afterRow, m.counted = true, false
	for joined := true; joined && len(cells) < m.width && slices.Contains(m.texts, len(cells)-1); {
		cells, joined = m.rows.JoinNextLine()
		m.count()
	}
	extra := len(cells) - m.width
	if extra > 0 && len(cells[len(cells)-1]) == 0 {
		extra-- // --parsable ends each row with a separator
	}
	if extra <= 0 {
		return cells
	}
	for _, position := range m.texts {
		if candidate := slices.Delete(slices.Clone(cells), position, position+extra); m.isSound(candidate) {
			m.count()
			return candidate
		}
	}
	return cells
}

func (m *mender) count() {
	if !m.counted {
		*m.mended++
	}
	m.counted = true
}

// startsRow reports whether a short line has a job's ID or submit time where a row has it.
func (m *mender) startsRow(cells [][]byte) bool {
	for _, column := range []int{jobID, jobIDRaw, submit} {
		if position := m.rows.Position(column); position >= 0 && position < len(cells) && len(cells) > 1 {
			_, isStamp := parseStandardStamp(cells[position])
			return isStamp || jobIDForm.Match(cells[position])
		}
	}
	return false
}

// isSound reports whether times and counts stand where they should.
func (m *mender) isSound(cells [][]byte) bool {
	for column := range sacctColumns {
		position := m.rows.Position(column)
		if position < 0 {
			continue
		}
		ok := true
		switch cell := cells[position]; column {
		case jobID, jobIDRaw:
			ok = jobIDForm.Match(cell)
		case submit, start, end:
			_, ok = parseStamp(cell)
		case elapsed, timelimit:
			_, ok = parseDuration(cell)
		case elapsedRaw, allocCPUs, nCPUs, reqCPUs:
			ok = digits(cell) >= 0
		}
		if !ok {
			return false
		}
	}
	return true
}
