package experiments

import (
	"embed"
	"fmt"
	"slices"
)

const figureCount = 13

//go:embed paper/*.yaml
var specFiles embed.FS

// specFigures lists the spec files, each with the figures that need it.
var specFigures = []struct {
	name    string
	figures []int
}{
	{"heuristics.yaml", []int{3, 4}},
	{"fuzzy-factor.yaml", []int{5}},
	{"tradeoff.yaml", []int{6}},
	{"chains.yaml", []int{7}},
	{"placements.yaml", []int{1, 2, 8}},
	{"placed-perf-aware.yaml", []int{9}},
	{"placed-energy-aware.yaml", []int{10}},
	{"placed-thermal-aware.yaml", []int{11}},
	{"placed-min-hr.yaml", []int{12}},
	{"placed-chains.yaml", []int{13}},
}

// Spec is a spec file in YAML that sets nothing but its grid.
type Spec struct {
	Name string // of the file
	Text []byte
}

// PaperSpecs returns the specs that the given figures need, or all of them if
// none is given. Their grids overlap: a sweep should run each grid point once.
func PaperSpecs(figures ...int) ([]Spec, error) {
	figures, err := chosenFigures(figures)
	if err != nil {
		return nil, err
	}
	var specs []Spec
	for _, file := range specFigures {
		if !slices.ContainsFunc(file.figures, func(n int) bool { return slices.Contains(figures, n) }) {
			continue
		}
		text, err := specFiles.ReadFile("paper/" + file.name)
		if err != nil {
			return nil, err
		}
		specs = append(specs, Spec{Name: file.name, Text: text})
	}
	return specs, nil
}

// chosenFigures returns the figures in order, each once; none stands for all.
func chosenFigures(figures []int) ([]int, error) {
	for _, n := range figures {
		if n < 1 || n > figureCount {
			return nil, fmt.Errorf("the paper has no figure %d: its figures are 1 to %d", n, figureCount)
		}
	}
	var chosen []int
	for n := 1; n <= figureCount; n++ {
		if len(figures) == 0 || slices.Contains(figures, n) {
			chosen = append(chosen, n)
		}
	}
	return chosen, nil
}
