package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	terminalColumns = 80
	columnGap       = "  "
)

func isTerminal(out io.Writer) bool {
	file, isFile := out.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// printParagraph breaks text into lines that fit a terminal.
func printParagraph(out io.Writer, text string) {
	fmt.Fprintln(out, strings.Join(wrapWords(text, terminalColumns), "\n"))
}

// wrapWords breaks text into lines at spaces, but not within an interval in brackets.
// On wide lines it also keeps together what follows the last comma, which is often the conclusion.
func wrapWords(text string, width int) (lines []string) {
	const roomyColumns = 60
	var words []string
	lastClause := text[strings.LastIndex(text, ", ")+1:]
	if width < roomyColumns || utf8.RuneCountInString(lastClause) > width {
		lastClause = ""
	}
	for word := range strings.FieldsSeq(strings.TrimSuffix(text, lastClause)) {
		last := len(words) - 1
		if last >= 0 && strings.HasPrefix(words[last], "[") && !strings.Contains(words[last], "]") {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	if clause := strings.TrimSpace(lastClause); clause != "" {
		words = append(words, clause)
	}
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// printTable aligns rows of equally many cells, and fits them into a terminal by wrapping the widest columns.
// It breaks no word: what follows one that is too long for its column goes on the next line.
func printTable(out io.Writer, rows [][]string) {
	widths := fittedWidths(rows)
	for _, row := range rows {
		cells, lines := make([][]string, len(row)), 1
		for i, cell := range row {
			cells[i] = []string{cell}
			if utf8.RuneCountInString(cell) > widths[i] || cell == "" {
				cells[i] = wrapWords(cell, widths[i])
			}
			lines = max(lines, len(cells[i]))
		}
		for line := range lines {
			text, start := "", 0
			for i, cell := range cells {
				if line < len(cell) {
					text = placeAt(out, text, start, cell[line])
				}
				start += widths[i] + len(columnGap)
			}
			fmt.Fprintln(out, text)
		}
	}
}

func fittedWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = min(max(widths[i], utf8.RuneCountInString(cell)), terminalColumns)
		}
	}
	total := len(columnGap) * (len(widths) - 1)
	for _, width := range widths {
		total += width
	}
	for ; total > terminalColumns; total-- {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	return widths
}

// placeAt adds a piece to a line at a column, or as far left of it as it needs to fit.
// If the line is in the way, it prints that first.
func placeAt(out io.Writer, line string, column int, piece string) string {
	column = max(0, min(column, terminalColumns-utf8.RuneCountInString(piece)))
	if line != "" && utf8.RuneCountInString(line+columnGap) > column {
		fmt.Fprintln(out, line)
		line = ""
	}
	return fmt.Sprintf("%-*s%s", column, line, piece)
}

// printList prints items with commas between them, and breaks lines only there.
func printList(out io.Writer, lead string, items []string) {
	text := lead
	for i, item := range items {
		if i < len(items)-1 {
			item += ","
		}
		if text != "" && utf8.RuneCountInString(text+" "+item) > terminalColumns {
			fmt.Fprintln(out, text)
			text = ""
		}
		text = strings.TrimLeft(text+" "+item, " ")
	}
	fmt.Fprintln(out, text)
}
