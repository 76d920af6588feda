// Package report writes report.html: one file that needs no network, with
// figures, tables and the settings that made them. [Page] is the shell, and
// [Sweep] fills it for any result folder.
package report

import (
	"crypto/sha256"
	_ "embed" // for the template and its style
	"encoding/base64"
	"html/template"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

const pageFile = "report.html"

// Page is a report. All its strings are plain text, and are escaped.
type Page struct {
	Title string
	Intro string
	// Manifest gives the room and the warnings, shown first, and the command,
	// settings and input files, shown last.
	Manifest output.Manifest
	Sections []Section
}

// Section is a titled part of a page: its paragraphs, then its figures, then its tables.
type Section struct {
	Title      string
	Paragraphs []string
	Figures    []Figure
	Tables     []Table
}

// Figure is a picture with its caption.
type Figure struct {
	// Name, such as "fig03", is the figure's anchor and names its files in figures/.
	Name    string
	Title   string // a few words that lead the caption and describe the image
	Caption string
	SVG     []byte
	// Chart, if set, is shown in place of SVG: with values under the pointer, a
	// legend that hides series, and panels that stack on a phone.
	Chart *chart.Figure
}

// Table is a table of text. Each row has a cell for each item of Header.
type Table struct {
	Caption string
	Header  []string
	Rows    [][]Cell
	Folded  bool // shows only its caption until it is clicked or printed
}

// Cell is one cell of a [Table].
type Cell struct {
	Text  string
	Style Style
}

// Style says how a cell looks. A colour never carries a meaning that the text does not.
type Style string

// The styles of a cell; the zero Style is running text.
const (
	Name    Style = "name"    // on one line
	Number  Style = "number"  // to the right, on one line
	Good    Style = "good"    // a green badge
	Caution Style = "caution" // an amber badge
	Bad     Style = "bad"     // a red badge
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string

	pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
		"style":       func() template.CSS { return template.CSS(pageStyle) },
		"script":      func() template.JS { return template.JS(pageScript) },
		"scriptHash":  scriptHash,
		"dataURL":     dataURL,
		"drawn":       drawn,
		"settings":    settingsTables,
		"isNumber":    isNumberColumn,
		"isProse":     isProse,
		"linked":      linked,
		"figuresIn":   strings.Fields,
		"figureLabel": strings.NewReplacer("fig0", "Figure ", "fig", "Figure ").Replace,
		"formats":     func() []string { return []string{"svg", "pdf", "png", "csv"} },
	}).Parse(pageSource))
)

// scriptHash lets the page's policy allow its own script, and no other.
func scriptHash() string {
	hash := sha256.Sum256([]byte(pageScript))
	return "sha256-" + base64.StdEncoding.EncodeToString(hash[:])
}

// drawn trusts the chart to escape its text.
func drawn(figure *chart.Figure) (template.HTML, error) {
	var fragment strings.Builder
	err := figure.Write(&fragment, "html")
	return template.HTML(fragment.String()), err
}

var tableFile = regexp.MustCompile(`(^| )((?:ranking|differences|summary|claims)\.csv)\b`)

// linked escapes a text, and makes links of the tables beside the page that it names.
func linked(text string) template.HTML {
	return template.HTML(tableFile.ReplaceAllString(template.HTMLEscapeString(text), `$1<a href="$2">$2</a>`))
}

// dataURL embeds an SVG as an image, in which a browser runs no script and
// whose IDs cannot clash with another figure's.
func dataURL(svg []byte) template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
}

func isNumberColumn(t Table, column int) bool {
	return len(t.Rows) > 0 && column < len(t.Rows[0]) && t.Rows[0][column].Style == Number
}

// isProse reports whether a table is too wide for a phone, which must stack its cells:
// it has several columns of running text, or one and many others.
func isProse(t Table) bool {
	const manyColumns = 5
	if len(t.Rows) == 0 {
		return false
	}
	texts := len(filtered(t.Rows[0], func(c Cell) bool { return c.Style == "" }))
	return texts > 1 || texts == 1 && len(t.Header) >= manyColumns
}

// Save writes the page to report.html in dir, whole or not at all.
func (p *Page) Save(dir string) error { return p.saveAs(filepath.Join(dir, pageFile), nil) }

// saveAs opens the page with the findings, if there are any. The manifest's warnings are
// then among them, and the sections are folded.
func (p *Page) saveAs(path string, findings *opening) error {
	return table.WriteFile(path, func(w io.Writer) error {
		return pageTemplate.Execute(w, struct {
			*Page
			Findings *opening
		}{p, findings})
	})
}
