package choice

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// method is a way to combine objectives, named by the sign that joins them.
type method rune

const (
	fuzzyPriority method = '/'
	weightedSum   method = '+'
	constraint    method = '~'
)

// The values of the fuzzy factor that leave one objective to decide alone.
const (
	firstAlone = -1
	lastAlone  = 2
)

// Rule is one objective, or several and the way to combine them.
type Rule struct {
	method method
	stages []stage
	plain  bool
}

type stage struct {
	objective Objective
	factor    float64
	open      bool // whether the factor is still to be given
}

// Parse reads a rule such as "a", "a/b", "a@0.2/b/c", "a+b" or "a~b".
func Parse(text string, find func(name string) (Objective, error)) (Rule, error) {
	rule := Rule{method: fuzzyPriority}
	for _, rival := range []method{weightedSum, constraint} {
		if strings.ContainsRune(text, rune(rival)) {
			rule.method = rival
		}
	}
	parts := strings.Split(text, string(rule.method))
	if rule.method != fuzzyPriority && (len(parts) != 2 || strings.ContainsAny(parts[0]+parts[1], "/+~")) {
		return Rule{}, fmt.Errorf("%q: %c joins exactly two objectives", text, rule.method)
	}
	var errs []error
	for i, part := range parts {
		s, err := parseStage(part, i == len(parts)-1, find)
		rule.stages = append(rule.stages, s)
		errs = append(errs, err)
	}
	return rule, errors.Join(errs...)
}

func parseStage(text string, last bool, find func(string) (Objective, error)) (stage, error) {
	name, pin, pinned := strings.Cut(text, "@")
	objective, err := find(strings.TrimSpace(name))
	if err != nil || !pinned {
		return stage{objective: objective, open: !last}, err
	}
	if last {
		return stage{}, fmt.Errorf("%q: the last objective takes no factor", text)
	}
	factor, err := strconv.ParseFloat(strings.TrimSpace(pin), 64)
	if err != nil || !(factor >= 0 && factor <= 1) {
		return stage{}, fmt.Errorf("%q: a pinned factor must be a number from 0 to 1", text)
	}
	return stage{objective: objective, factor: math.Abs(factor)}, nil
}

// Plainly returns the same rule, to be applied with no short cut. It is slow, and serves tests.
func (r Rule) Plainly() Rule {
	r.plain = true
	return r
}

// IsPlain reports whether the rule comes from [Rule.Plainly].
func (r Rule) IsPlain() bool { return r.plain }

// Stages returns the number of objectives.
func (r Rule) Stages() int { return len(r.stages) }

// Names returns the names of the objectives, in order.
func (r Rule) Names() []string {
	names := make([]string, len(r.stages))
	for i, s := range r.stages {
		names[i] = s.objective.Name
	}
	return names
}

// Uses reports whether some objective is a formula that has a name in it, such as "carbon".
func (r Rule) Uses(name string) bool {
	return slices.ContainsFunc(r.stages, func(s stage) bool { return s.objective.Uses != nil && s.objective.Uses(name) })
}

// ReadsInlets reports whether some objective may need the rise at each server's inlet.
func (r Rule) ReadsInlets() bool {
	return r.plain || slices.ContainsFunc(r.stages, func(s stage) bool { return s.objective.Reads == Anything })
}

// TakesFullest reports whether the rule is to take the server with the fewest free processors, and no more.
func (r Rule) TakesFullest() bool {
	return len(r.stages) == 1 && r.stages[0].objective.Reads == FreeOnly && !r.plain
}

// Open reports whether some stage has no factor yet.
func (r Rule) Open() bool {
	return slices.ContainsFunc(r.stages, func(s stage) bool { return s.open })
}

// With returns the rule whose open stages have the given factor.
func (r Rule) With(factor float64) (Rule, error) {
	switch {
	case !(factor >= 0 && factor <= 1) && factor != firstAlone && factor != lastAlone:
		return Rule{}, fmt.Errorf("fuzzy factor %v is outside 0..1, and is neither -1 nor 2", factor)
	case len(r.stages) < 2:
		return r, nil
	case factor == firstAlone:
		return Rule{method: fuzzyPriority, stages: []stage{{objective: r.stages[0].objective}}}, nil
	case factor == lastAlone:
		return Rule{method: fuzzyPriority, stages: r.stages[len(r.stages)-1:]}, nil
	}
	r.stages = slices.Clone(r.stages)
	for i, s := range r.stages {
		if s.open {
			r.stages[i] = stage{objective: s.objective, factor: math.Abs(factor)}
		}
	}
	return r, nil
}

// String returns the one spelling that Parse reads as this rule.
func (r Rule) String() string {
	parts := make([]string, len(r.stages))
	for i, s := range r.stages {
		parts[i] = s.objective.Name
		if !s.open && i < len(r.stages)-1 {
			parts[i] += "@" + strconv.FormatFloat(s.factor, 'f', -1, 64)
		}
	}
	return strings.Join(parts, string(r.method))
}
