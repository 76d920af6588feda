package spec

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// objective is one of the user's own: a formula, or else a function of a Go program.
type objective struct {
	name, text string
	function   policy.Objective
}

// versionField is all that a manifest holds of a function.
const versionField = "version"

var (
	objectiveName = regexp.MustCompile(`[A-Za-z0-9_-]+`)
	anObjective   = &formulaForm{scope: policy.ServerScope}
)

// decodeObjectives reads the section, and adds the program's functions to it.
func (s *Spec) decodeObjectives(l *layers) {
	s.objectiveOf = map[string]int{}
	for _, function := range l.functions {
		err := s.addObjective(objective{name: function.Name, function: function})
		if _, unknown := policy.Parse(function.Name, function); err == nil && unknown != nil {
			err = errors.New("it has no Cost")
		} else if err == nil && strings.TrimSpace(function.Version) == "" {
			err = errors.New("it needs a Version, which you change with its code, so that no run of other code is reused")
		}
		l.fail(fmt.Sprintf("the program's objective %q", function.Name), err)
	}
	for _, name := range l.namesIn(objectivesSection) {
		path := objectivesSection + "." + name
		o, err := s.readObjective(name, l.merged.Get(path), l.fromManifest)
		if err != nil {
			o = objective{name: name, text: "0"} // so that the heuristics that name it are not wrong too
		}
		l.failKey(path, errors.Join(s.addObjective(o), err))
	}
}

func (s *Spec) readObjective(name string, raw any, fromManifest bool) (o objective, err error) {
	mapping, _ := raw.(map[string]any)
	switch version, isFunction := mapping[versionField].(string); {
	case isFunction && fromManifest:
		// Such a spec is only planned. Were it run, this cost would fail the run.
		absent := func(policy.Candidate) float64 { return math.NaN() }
		return objective{name: name, function: policy.Objective{Name: name, Version: version, Cost: absent}}, nil
	case isFunction:
		return o, errors.New("this stands for a function of a Go program, and only that program can run it")
	}
	if o.text, err = parseFormulaText(raw); err == nil {
		_, err = s.bind(anObjective, o.text, s.Params)
	}
	o.name = name
	return o, err
}

func (s *Spec) addObjective(o objective) error {
	switch _, taken := s.findObjective(o.name); {
	case o.name == "" || objectiveName.FindString(o.name) != o.name:
		return errors.New("the name of an objective has only letters, digits, hyphens and underscores")
	case slices.Contains(policy.Names(), strings.ToLower(o.name)):
		return errors.New("a built-in objective has this name")
	case taken:
		return errors.New("another objective has this name")
	}
	s.objectiveOf[strings.ToLower(o.name)], s.objectives = len(s.objectives), append(s.objectives, o)
	return nil
}

// findObjective returns the objective of a name, whatever its letter case.
func (s *Spec) findObjective(name string) (objective, bool) {
	if i, found := s.objectiveOf[strings.ToLower(name)]; found {
		return s.objectives[i], true
	}
	return objective{}, false
}

// Functions returns the names of the objectives that are a Go program's.
func (s *Spec) Functions() (names []string) {
	for _, o := range s.objectives {
		if o.text == "" {
			names = append(names, o.name)
		}
	}
	return names
}

func (s *Spec) objectivesTree() map[string]any {
	tree := map[string]any{}
	for _, o := range s.objectives {
		tree[o.name] = o.text
		if o.text == "" {
			tree[o.name] = map[string]any{versionField: o.function.Version}
		}
	}
	return tree
}

// Heuristic is a value of the heuristic axis, whose parameters have values.
type Heuristic struct {
	policy.Heuristic
	Params   []string          // those that its formulas name
	meanings map[string]string // of the user's own objectives
}

// Heuristic returns a value of the heuristic axis, at the parameters' first values.
func (s *Spec) Heuristic(text string) Heuristic { return s.heuristics[text] }

// HeuristicNaming returns the first of some heuristics whose formulas use a name, or "".
func (s *Spec) HeuristicNaming(name string, heuristics []string) string {
	if i := slices.IndexFunc(heuristics, func(text string) bool { return s.Heuristic(text).Uses(name) }); i >= 0 {
		return heuristics[i]
	}
	return ""
}

// BindHeuristic reads a value of the heuristic axis, and gives its formulas the values of the parameters.
func (s *Spec) BindHeuristic(text string, params map[string]float64) (h Heuristic, err error) {
	h.meanings = map[string]string{}
	var own []policy.Objective
	for _, name := range objectiveName.FindAllString(text, -1) {
		o, isOwn := s.findObjective(name)
		switch {
		case !isOwn:
		case o.text == "":
			own, h.meanings[name] = append(own, o.function), fmt.Sprintf("version %q", o.function.Version)
		default:
			formula, err := s.bind(anObjective, o.text, params)
			if err != nil {
				return h, s.AtKey(objectivesSection+"."+name, err)
			}
			own, h.meanings[name] = append(own, formula.Objective(name)), formula.Meaning()
			h.Params = append(h.Params, formula.Params()...)
		}
	}
	h.Heuristic, err = policy.Parse(text, own...)
	return h, err
}

// Definitions returns what the user's own objectives in the heuristic mean, or
// nothing if it has none. Finished runs are known by a hash of it, so its form must not change.
func (h Heuristic) Definitions() (text string) {
	for _, name := range h.Objectives() {
		if meaning, isOwn := h.meanings[name]; isOwn {
			text += name + ": " + meaning + "\n"
		}
	}
	return text
}

// parseHeuristic returns the one spelling of a heuristic.
func (s *Spec) parseHeuristic(raw any) (string, error) {
	text, err := parseText(raw)
	if err != nil {
		return "", err
	}
	text = objectiveName.ReplaceAllStringFunc(text, func(name string) string {
		if o, isOwn := s.findObjective(name); isOwn {
			return o.name
		}
		return strings.ToLower(name)
	})
	h, err := s.BindHeuristic(text, s.Params)
	if unknown, ok := errors.AsType[*policy.UnknownObjectiveError](err); ok {
		known := policy.Names()
		for _, o := range s.objectives {
			known = append(known, o.name)
		}
		err = suggest.Unknown("heuristic", unknown.Name, known)
	}
	if _, notFormula := s.bind(anObjective, text, s.Params); err != nil && notFormula == nil {
		err = fmt.Errorf("%q is a formula: give it a name under %s, and put that name here", text, objectivesSection)
	}
	return h.String(), err
}
