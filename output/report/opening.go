package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
)

// Beyond these numbers of workloads, one paragraph sums them up. The terminal has no table to lean on.
const (
	mostParagraphs         = 3
	mostTerminalParagraphs = 12
)

const method = "Savings are paired by seed, with plain 95% intervals. Verdicts are corrected for the number of comparisons " +
	"(Holm), so where nothing differs a winner is named for at most about one workload in twenty. " +
	rankingFile + " has every grid point. --minimize, --limit and --baseline change the question."

// opening is the findings in words, as the page's template takes them.
type opening struct {
	Partial    string // says that the sweep is unfinished
	Question   string
	Paragraphs []string
	Table      *Table
	Warnings   []string
	Assumed    []string // for the terminal; the page has them under "The sweep"
	Advice     string   // introduces the commands
	Commands   []string
	Method     string
}

func (f *findings) opening(folder *output.Folder, o Options) *opening {
	top := &opening{Paragraphs: f.paragraphs(mostParagraphs), Warnings: f.warnings(&folder.Manifest)}
	top.Assumed = folder.Manifest.WarningList().Of(warning.Assumed)
	if len(f.choices()) == 0 {
		return top
	}
	top.Question, top.Method = f.question(), method
	if slices.ContainsFunc(f.shown, func(w finding) bool { return w.hasLeader() }) {
		top.Table = f.table()
	}
	if top.Commands = f.rerun(folder, o); len(top.Commands) > 0 {
		top.Advice = "The lowest of many is flattered by its seeds. To run the leaders and the baseline again on fresh ones:"
	}
	return top
}

var badges = [...]Cell{
	winner: {"winner", Good}, baselineLeads: {"keep the baseline", Caution}, withinLimits: {"within limits", Caution},
	unclear: {"no winner", Caution}, untested: {"untested", Caution}, noneAllowed: {"breaks a limit", Bad},
	notComparable: {"not comparable", Bad}, nothingToJudge: {"no rival", Caution},
}

// table has a row for each workload.
func (f *findings) table() *Table {
	baseline := f.choice(f.shown[0].baseline.key)
	oneBaseline := !slices.ContainsFunc(f.shown, func(w finding) bool { return f.choice(w.baseline.key) != baseline })
	t := &Table{Caption: "Against each workload's baseline", Folded: len(f.shown) > mostOpenRows}
	if oneBaseline {
		t.Caption = "Against the baseline, “" + baseline + "”"
	}
	t.Caption += ": means ± half their 95% intervals." + f.omitted
	for i := range f.shown {
		w := &f.shown[i]
		var row []Cell
		add := func(heading string, cell Cell) {
			if row = append(row, cell); i == 0 {
				t.Header = append(t.Header, heading)
			}
		}
		if f.workloads > 1 {
			add("Workload", Cell{Text: w.workload})
		}
		leader, rivals := "–", "–"
		if w.hasLeader() {
			leader = f.choice(w.standings[0].key)
			if w.rivalCount > 0 && f.fewestSeeds > 1 {
				rivals = f.rivalNames(w)
			}
		}
		add("Verdict", badges[w.outcome])
		add("Leader", Cell{Text: leader})
		if !oneBaseline {
			add("Baseline", Cell{Text: f.choice(w.baseline.key)})
		}
		for _, metric := range f.figures {
			add(f.figureCell(w, metric))
		}
		add("Cannot be told from it", Cell{Text: rivals})
		t.Rows = append(t.Rows, row)
	}
	return t
}

// figureCell gives the leader's saving in what is on the bill, and its change in anything else.
func (f *findings) figureCell(w *finding, name string) (string, Cell) {
	metric, e := f.metric(name), output.Mean(nil)
	if w.hasLeader() {
		e = f.change(&w.ranking, w.standings[0].point, name)
	}
	sign := ""
	if isOnTheBill(name) {
		metric.Label, e = metric.Label+" saved", negated(e)
	} else if metric.Label += ", change"; e.Mean > 0 {
		sign = "+"
	}
	cell := estimateCell(e)
	if share := f.share(w, e, name); share != "" {
		cell.Text += "\n(" + sign + share + ")"
	}
	return heading(metric), Cell{sign + cell.Text, Number}
}

// print writes the findings for a terminal. Commands are not broken, so that they can be pasted.
func (f *findings) print(w io.Writer, top *opening) error {
	var blocks []string
	for _, text := range slices.Concat([]string{top.Partial, top.Question}, f.paragraphs(mostTerminalParagraphs), top.Assumed) {
		if text != "" {
			blocks = append(blocks, wrapped(text))
		}
	}
	for _, text := range top.Warnings {
		blocks = append(blocks, wrapped("Warning: "+text))
	}
	if top.Advice != "" {
		blocks = append(blocks, wrapped(top.Advice)+"\n  "+strings.Join(top.Commands, "\n  "))
	}
	// A name must not steer the terminal.
	_, err := fmt.Fprintln(w, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return '?'
		}
		return r
	}, strings.Join(blocks, "\n\n")))
	return err
}

// wrapped breaks text at spaces into lines of at most 80 columns, but keeps a flag with its value.
func wrapped(text string) string {
	const columns = 80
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
