package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

var (
	wordOfHeader = regexp.MustCompile(`[\pL\d_.-]+`)
	numeral      = regexp.MustCompile(`^[-+−]?[.,]?\p{Nd}[\p{Nd}.,．'’\p{Zs}]*([eE][-+]?\d+|[Ww])?$`)
)

// findDesignHeader returns the line that names the most keys. Which keys there are depends on the spec's own names.
func findDesignHeader(head [][]byte) sheet.Header {
	columns := []sheet.Column{{Name: nameField}}
	for _, name := range axisNames {
		columns = append(columns, sheet.Column{Name: name})
	}
	for _, line := range head {
		for _, word := range wordOfHeader.FindAllString(string(line), -1) {
			if isKey(gridPrefix + strings.TrimPrefix(word, gridPrefix)) {
				columns = append(columns, sheet.Column{Name: word})
			}
		}
	}
	return sheet.FindHeader(head, columns)
}

// keyOfColumn forgives the capitals and spaces of a spreadsheet, in a key that has no name of the user's in it.
func keyOfColumn(name string) string {
	name = strings.TrimPrefix(name, gridPrefix)
	known := append([]string{nameField}, axisNames...)
	if i := slices.IndexFunc(known, func(key string) bool { return sheet.Key(key) == sheet.Key(name) }); i >= 0 {
		return known[i]
	}
	return name
}

// readTable adds a scenario for each row, with a key for each column.
func (a *givenAxis) readTable(path string) error {
	file, err := text.Open(path, maxDesignBytes)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := file.LinesOfSheet(func(head [][]byte) int { return min(2, findDesignHeader(head).Known) })
	header := findDesignHeader(lines.Head())
	if header.Known == 0 {
		return sheet.NoHeader(lines, "the first row should name the keys, such as load, server.boot_s or params.w")
	}
	columns, positions := make([]sheet.Column, len(header.Names)), make([]int, len(header.Names))
	for i, name := range header.Names {
		name = keyOfColumn(name)
		columns[i], positions[i] = sheet.Column{Name: name}, i
		if takesNumbers(name) {
			columns[i] = numericColumn(name)
		}
		if name != "" && name != nameField && !isKey(gridPrefix+name) {
			return text.Errorf(path, header.Line, "%w", notAnAxis(name))
		} else if name != "" && slices.ContainsFunc(columns[:i], func(c sheet.Column) bool { return c.Name == name }) {
			return text.Errorf(path, header.Line, "two columns are named %s", name)
		}
	}
	r := sheet.NewReaderAt(lines, header, columns, positions)
	for r.Next() {
		if len(a.scenarios) == maxScenarios {
			return errTooManyScenarios
		}
		a.addRow(r, columns, path)
	}
	a.warnings = lines.Warnings()
	return r.Err()
}

func (a *givenAxis) addRow(r *sheet.Reader, columns []sheet.Column, path string) {
	name := ""
	if i := slices.IndexFunc(columns, func(c sheet.Column) bool { return c.Name == nameField }); i >= 0 {
		name = string(r.Cell(i))
	} else if columns[0].Name == "" && !numeral.Match(r.Cell(0)) { // the labels of rows, as pandas and R write them
		name = string(r.Cell(0))
	}
	g, at := a.next(name), a.origin
	at.place = fmt.Sprintf("%s:%d", path, r.Line())
	for i, column := range columns {
		cell := string(r.Cell(i))
		var raw any = cell
		switch {
		case cell == "" || cell == "NA" || column.Name == nameField || column.Name == "" && i == 0:
			continue
		case column.Name == "":
			a.fail(at.place, fmt.Errorf("column %d has a value and no name", i+1))
			continue
		case column.Numeric && numeral.MatchString(cell):
			value, _ := r.Number(i) // the reader keeps any error
			raw = strconv.FormatFloat(value, 'f', -1, 64)
		case cell[0] == '[' || cell[0] == '{':
			doc, err := parseYAML(column.Name, "", []byte(cell))
			a.fail(at.place, err)
			raw = doc.tree
		}
		a.setKeys(g, column.Name, raw, func(string) origin { return at })
	}
}

// takesNumbers tells the keys whose cells follow the table's decimal mark from those whose digits are a name or a list.
func takesNumbers(name string) bool {
	if i := slices.IndexFunc(keys, func(k *key) bool { return k.name == name }); i >= 0 {
		switch keys[i].fallback.(type) {
		case string, File:
			return false
		}
	}
	return !slices.Contains([]string{"", nameField, serversKey, "heuristic", "placement"}, name)
}

// isColumn reports whether a table that holds the names of scenarios, or is joined with them, has a column of a name.
func isColumn(name string) bool {
	taken := []string{
		"run_id", "load", "heuristic", "fuzzy", "seed", "count", serversKey,
		// Those of the report's tables:
		"rank", "verdict", "seeds", "metric", "saving", "periods", "reason", "baseline", "pairs", "mean", "sd", "partial",
	}
	for _, column := range output.PlacementColumns(nil) {
		taken = append(taken, column.Name)
	}
	for _, metric := range sim.PeriodMetrics() {
		taken = append(taken, metric.Name)
	}
	for _, metric := range sim.Metrics() {
		for _, suffix := range []string{"", "_mean", "_sd", "_ci95_low", "_ci95_high"} {
			taken = append(taken, metric.Name+suffix)
		}
	}
	return slices.Contains(taken, strings.ToLower(name))
}
