package experiments

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/experiments/internal/claims"
	"github.com/heatsweep/heatsweep/experiments/internal/figures"
	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

// Report says what [ReportPaper] found.
type Report struct {
	Room    string  // a sentence
	Claims  []Claim // those that the tables cover
	Figures []int   // those that were drawn
	// Notes are sentences on what limits the verdicts, and on what was left out.
	Notes []string
}

// ReportPaper writes figures/, claims.csv and report.html into a finished
// result folder, from its tables alone. It draws the given figures, or all if
// none is given. A figure or claim that the tables do not cover is left out,
// with a note. A folder that cannot be read gives an [*output.FolderError].
func ReportPaper(dir string, figures ...int) (*Report, error) {
	figures, err := chosenFigures(figures)
	if err != nil {
		return nil, err
	}
	folder, err := output.Open(dir)
	if err != nil {
		return nil, err
	}
	s, err := study.Load(folder)
	if err != nil {
		return nil, err
	}
	r := &Report{Room: roomOf(folder), Notes: caveats(folder, s)}
	unjudged := r.judge(s)
	drawn := r.build(s, figures)
	write := func(staging string) error {
		if err := chart.Save(filepath.Join(staging, "figures"), drawn...); err != nil {
			return err
		}
		if err := table.WriteFile(filepath.Join(staging, "claims.csv"), r.writeClaims); err != nil {
			return err
		}
		return r.savePage(staging, folder, drawn, unjudged)
	}
	if err := publish(dir, output.Publication{For: &folder.Manifest, Write: write}); err != nil {
		return nil, err
	}
	return r, nil
}

// Tally returns a sentence that counts the verdicts.
func (r *Report) Tally() string {
	counts := map[Verdict]int{}
	for _, claim := range r.Claims {
		counts[claim.Verdict]++
	}
	return fmt.Sprintf("Verdicts on %d claims: reproduced %d, fitted %d, differs %d.",
		len(r.Claims), counts[Reproduced], counts[Fitted], counts[Differs])
}

// roomOf adds to the manifest's sentence what only a reader of the paper needs.
func roomOf(folder *output.Folder) string {
	const caution = " and not the authors' matrix"
	room := strings.ReplaceAll(folder.Manifest.Room, caution, "") // earlier releases wrote it there
	return strings.ReplaceAll(room, "a calibrated model", "a calibrated model"+caution)
}

func caveats(folder *output.Folder, s *study.Study) (notes []string) {
	isMatrix := func(input output.InputFile) bool { return input.Key == "room.matrix" }
	if len(s.RisesC) > 0 && !slices.ContainsFunc(folder.Manifest.Inputs, isMatrix) {
		notes = append(notes, "The built-in room was calibrated against a measured matrix, whose scale and "+
			"orientation were fitted to claim 2. Its verdicts are therefore no independent check of those "+
			"in the measured room.")
	}
	if len(folder.Axes) > 0 && len(folder.Points) > 0 {
		var values []string
		for i, axis := range folder.Axes {
			values = append(values, axis.Name+" = "+folder.Points[0].Axes[i].String())
		}
		notes = append(notes, "The figures and claims use only the runs with "+strings.Join(values, ", ")+".")
	}
	if s.Seeds != 10 {
		notes = append(notes, fmt.Sprintf("The paper averages 10 seeds, and these results average %d.", s.Seeds))
	}
	return notes
}

// judge adds the claims that the study covers, and returns the others.
func (r *Report) judge(s *study.Study) (unjudged []claims.Result) {
	var numbers []int
	for _, result := range claims.Judge(s) {
		if result.Lacks == "" {
			r.Claims = append(r.Claims, claimOf(result))
		} else {
			unjudged, numbers = append(unjudged, result), append(numbers, result.Number)
		}
	}
	r.noteLeftOut("Claims not judged", numbers)
	return unjudged
}

// build returns those of the chosen figures that the study covers.
func (r *Report) build(s *study.Study, chosen []int) (drawn []chart.Figure) {
	var absent, partial []int
	for _, number := range chosen {
		f, coverage := figures.Build(s, number)
		if coverage == figures.Absent {
			absent = append(absent, number)
			continue
		}
		if coverage == figures.Partial {
			partial = append(partial, number)
		}
		if number != 2 { // the only one that does not depend on the room
			f.Note = r.Room
		}
		drawn, r.Figures = append(drawn, f), append(r.Figures, number)
	}
	r.noteLeftOut("Figures not drawn", absent)
	r.noteLeftOut("Figures drawn only in part", partial)
	return drawn
}

func (r *Report) noteLeftOut(what string, numbers []int) {
	if len(numbers) == 0 {
		return
	}
	words := make([]string, len(numbers))
	for i, number := range numbers {
		words[i] = strconv.Itoa(number)
	}
	r.Notes = append(r.Notes, what+", because the tables do not cover them: "+strings.Join(words, ", ")+".")
}
