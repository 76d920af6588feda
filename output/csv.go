package output

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/output/table"
)

// SpreadsheetText returns text as a CSV field that a spreadsheet will not take
// for a formula: with an apostrophe before each part that could start one.
// Parts are split at semicolons, tabs and line ends, where a spreadsheet set up
// for another separator would split them.
func SpreadsheetText(text string) string {
	if !strings.ContainsAny(text, formulaStarts) {
		return text
	}
	var safe strings.Builder
	atStart := true
	for _, r := range text {
		if atStart && strings.ContainsRune(formulaStarts, r) {
			safe.WriteByte('\'')
		}
		safe.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (unicode.IsSpace(r) || r == '"')
	}
	return safe.String()
}

const formulaStarts = "=+-@＝＋－＠"

// csvWriter writes rows of values, passing text, but not numbers, through a filter.
// Its first error sticks, and flush returns it.
type csvWriter struct {
	out     *csv.Writer
	filter  func(string) string
	record  []string
	partial bool // adds a last column that says so
}

func newCSVWriter(w io.Writer, filter func(string) string) *csvWriter {
	return &csvWriter{out: csv.NewWriter(w), filter: filter}
}

func (w *csvWriter) header(columns []table.Column) {
	names := make([]table.Value, len(columns))
	for i, column := range columns {
		names[i] = table.Text(column.Name)
	}
	w.write(names, "partial")
}

// row reports whether writing may go on.
func (w *csvWriter) row(values []table.Value) bool { return w.write(values, "true") }

func (w *csvWriter) write(values []table.Value, ifPartial string) bool {
	w.record = w.record[:0]
	for _, value := range values {
		if text := value.Text(); text != "" {
			w.record = append(w.record, w.filter(text))
		} else {
			w.record = append(w.record, value.String())
		}
	}
	if w.partial {
		w.record = append(w.record, ifPartial)
	}
	return w.out.Write(w.record) == nil
}

func (w *csvWriter) flush() error {
	w.out.Flush()
	return w.out.Error()
}
