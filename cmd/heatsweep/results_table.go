package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

const headingLines = 2

// textTable fits grid points and their figures into a terminal's width, and never breaks a number.
type textTable struct {
	fixed         []string // "axis value", of the axes that are the same in every row
	axes, figures []textColumn
}

type textColumn struct {
	lines  []string // the heading's, then one for each row
	needed bool
}

func (c textColumn) width() (width int) {
	for _, line := range c.lines {
		width = max(width, utf8.RuneCountInString(line))
	}
	return width
}

func (t *textTable) addAxis(name string, values []string) {
	if !slices.ContainsFunc(values, func(value string) bool { return value != values[0] }) {
		t.fixed = append(t.fixed, name+" "+values[0])
		return
	}
	// A dotted key is narrower on two lines.
	dot := strings.LastIndex(name, ".") + 1
	t.axes = append(t.axes, textColumn{append([]string{name[:dot], name[dot:]}, values...), true})
}

// fitting drops the last columns that are not needed until the rest fit, and reports whether they do.
func fitting(columns []textColumn, indent string) ([]textColumn, bool) {
	for ; len(columns) > 0; columns = columns[:len(columns)-1] {
		width := len(indent) - len(columnGap)
		for _, column := range columns {
			width += column.width() + len(columnGap)
		}
		if fits := width <= terminalColumns; fits || columns[len(columns)-1].needed {
			return columns, fits
		}
	}
	return nil, true
}

func (t *textTable) print(out io.Writer) {
	if len(t.fixed) > 0 {
		printList(out, "With", t.fixed)
	}
	columns, fits := fitting(slices.Concat(t.axes, t.figures), "")
	if len(columns) == 0 {
		return
	}
	lines := len(columns[0].lines)
	if fits {
		for line := range lines {
			printCells(out, "", columns, line)
		}
		return
	}
	// Each grid point is named on a line of its own, above its figures.
	figures, _ := fitting(t.figures, columnGap)
	for line := range lines {
		if line >= headingLines && len(t.axes) > 0 {
			printList(out, "", t.settings(line))
		}
		printCells(out, columnGap, figures, line)
	}
}

func (t *textTable) settings(line int) (texts []string) {
	for _, axis := range t.axes {
		switch name, value := strings.Join(axis.lines[:headingLines], ""), axis.lines[line]; {
		case value == "":
		case name == "heuristic" || name == "placement":
			texts = append(texts, value)
		default:
			texts = append(texts, name+" "+value)
		}
	}
	return texts
}

// printCells prints one line of some columns, and goes on to another between two cells if it must.
func printCells(out io.Writer, indent string, columns []textColumn, line int) {
	text := indent
	for _, column := range columns {
		if text != indent && utf8.RuneCountInString(text)+column.width() > terminalColumns {
			fmt.Fprintln(out, strings.TrimRight(text, " "))
			text = indent
		}
		text += fmt.Sprintf("%-*s", column.width(), column.lines[line]) + columnGap
	}
	fmt.Fprintln(out, strings.TrimRight(text, " "))
}
