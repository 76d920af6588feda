package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	terminalColumns = 80
	mostCasesTold   = 12 // of more, only the sum is told
)

// print writes the findings for a terminal. Commands are not broken, so that they can be pasted.
func (f *findings) print(w io.Writer, top *opening) error {
	var blocks []string
	add := func(texts ...string) {
		for _, text := range nonEmpty(texts...) {
			blocks = append(blocks, wrapped(text, terminalColumns))
		}
	}
	add(top.Partial, top.Question)
	add(top.Paragraphs...)
	if len(f.choices()) > 0 && f.caseCount > 1 && f.caseCount <= mostCasesTold {
		for i := range f.shown {
			add(f.tellAt(&f.shown[i]))
		}
	} else if t := f.tradeOffTable(&f.shown[0], true); t != nil && f.caseCount == 1 {
		blocks = append(blocks, wrapped(t.Caption+":", terminalColumns)+"\n"+plainTable(t))
	}
	add(top.Assumed...)
	for _, text := range top.Warnings {
		add("Warning: " + text)
	}
	if top.Advice != "" {
		blocks = append(blocks, wrapped(top.Advice, terminalColumns)+"\n  "+strings.Join(top.Commands, "\n  "))
	}
	// A name must not steer the terminal.
	_, err := fmt.Fprintln(w, strings.Map(func(r rune) rune {
		return either(unicode.IsControl(r) && r != '\n', '?', r)
	}, strings.Join(blocks, "\n\n")))
	return err
}

// plainTable lines up figures on the right. Headings are broken at spaces,
// and a name that has no room gets a line of its own.
func plainTable(t *Table) string {
	const gap, shortHeading = 2, 8
	length := utf8.RuneCountInString
	headings, widths := make([][]string, len(t.Header)), make([]int, len(t.Header))
	height, used := 0, 0
	for i, heading := range t.Header {
		for _, row := range t.Rows {
			widths[i] = max(widths[i], length(row[i].Text))
		}
		headings[i] = strings.Split(wrapped(heading, max(widths[i], shortHeading)), "\n")
		for _, line := range headings[i] {
			widths[i] = max(widths[i], length(line))
		}
		height, used = max(height, len(headings[i])), used+widths[i]+gap
	}
	widths[0] = max(widths[0]-max(used-terminalColumns, 0), 0)
	var lines []string
	write := func(cell func(column int) string) {
		name := cell(0)
		if length(name) > widths[0] {
			lines, name = append(lines, "  "+name), ""
		}
		line := fmt.Sprintf("  %-*s", widths[0], name)
		for i := 1; i < len(widths); i++ {
			line += fmt.Sprintf("%*s", widths[i]+gap, cell(i))
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	for line := range height {
		write(func(i int) string { return slices.Concat(make([]string, height-len(headings[i])), headings[i])[line] })
	}
	for _, row := range t.Rows {
		write(func(i int) string { return row[i].Text })
	}
	return strings.Join(lines, "\n")
}

// wrapped breaks text at spaces into lines of at most so many columns, but keeps a flag with its value.
func wrapped(text string, columns int) string {
	var lines, words []string
	for word := range strings.FieldsSeq(text) {
		if last := len(words) - 1; last >= 0 && words[last] == "--set" {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+" "+word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
