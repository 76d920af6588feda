package report

import (
	"fmt"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
)

const (
	mostFirstCases = 5 // in the table of the findings, which must print on one page
	eachCaseTitle  = "Case by case"
)

// opening is the findings in words, as the page's template takes them.
type opening struct {
	Partial    string // says that the sweep is unfinished
	Question   string
	Paragraphs []string
	Table      *Table
	Figures    []Figure
	Warnings   []string
	Assumed    []string
	Advice     string // introduces the commands
	Commands   []string
	Method     string
}

func (f *findings) opening(folder *output.Folder, o Options) *opening {
	m := &folder.Manifest
	top := &opening{Paragraphs: f.paragraphs(), Warnings: f.warnings(m)}
	top.Assumed = append(nonEmpty(f.assumptions(m)), m.WarningList().Of(warning.Assumed)...)
	if len(f.choices()) == 0 {
		return top
	}
	top.Question, top.Method = sentences(f.question(), f.timeCovered()), f.method()
	if f.caseCount == 1 {
		top.Table = f.tradeOffTable(&f.shown[0], false)
	} else if len(f.leaders) > 0 {
		few := spread(f.shown, mostFirstCases)
		more := fmt.Sprintf(" These are %d of the %s cases; “%s” has more.", len(few), whole(f.caseCount), eachCaseTitle)
		top.Table = f.caseTable(few, either(len(few) < f.caseCount, more, ""))
	}
	top.Commands = f.rerun(folder, o)
	if len(top.Commands) > 0 {
		top.Advice = f.aim.say("The lowest") + " of many may have had lucky seeds. " +
			"To run the leaders and the baseline again on fresh ones:"
	}
	return top
}

// eachCase has what the findings of several cases have no room for.
func (f *findings) eachCase() draft {
	if f.caseCount == 1 || len(f.choices()) == 0 {
		return draft{}
	}
	d := draft{title: eachCaseTitle}
	if f.caseCount > mostFirstCases {
		d.tables = []Table{*f.caseTable(f.shown, omission(len(f.shown), f.caseCount, "cases"))}
	}
	told := spread(f.shown, mostCasesTold)
	for _, w := range told {
		d.paragraphs = append(d.paragraphs, f.tellAt(&w))
		if t := f.tradeOffTable(&w, false); t != nil {
			t.Caption = "At " + w.conditions + ". " + t.Caption
			d.tables = append(d.tables, *t)
		}
	}
	d.paragraphs = nonEmpty(append(d.paragraphs, strings.TrimSpace(omission(len(told), f.caseCount, "cases")))...)
	return d
}

func (f *findings) method() string {
	var seeds, periods string
	if f.coverage.poisson {
		seeds = "With Poisson arrivals, savings are paired by seed, and have plain 95% intervals."
	}
	if f.coverage.playsTrace && f.useWindow {
		periods = "With a trace, savings are paired by period, each averaged over the seeds. " +
			"In a mean, such as the wait, each period counts alike, however many jobs it has. " +
			"The likely range is for the mean of four further periods. " +
			"Periods are correlated, so it is not a 95% interval, and the tests are less strict than they seem."
	}
	return sentences(f.aim.say(seeds), f.aim.say(periods),
		"Tests are at the 5% level, corrected for the number of comparisons (Holm)"+
			either(f.caseCount > 1, " within each case, but not for the number of cases.", "."),
		rankingFile+" has every grid point.",
		"--minimize, --limit, --baseline, --given and --compare change the question.")
}
