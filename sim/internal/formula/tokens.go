package formula

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The limits on a formula.
const (
	MaxLength = 2000 // characters
	MaxDepth  = 32   // of parentheses
)

const (
	namePattern   = `[A-Za-z_][A-Za-z0-9_]*`
	digitsPattern = `[0-9]+(?:_[0-9]+)*`
	numberPattern = `(?:` + digitsPattern + `\.?(?:` + digitsPattern + `)?|\.` + digitsPattern + `)(?:[eE][-+]?[0-9]+)?`
)

var (
	tokenPattern = regexp.MustCompile(`(` + namePattern + `)|(` + numberPattern + `)|(\*\*|[<>=!]=|[-+*/%<>(),])|\S`)
	keywords     = []string{"and", "or", "not"}
)

// What to write in place of the habits of other languages.
var hints = map[string]string{
	"^": "a power is written **", "=": "a comparison is written ==", "&": "write and", "|": "write or",
	"!": "write not", "?": "write where(condition, a, b)", "if": "write where(condition, a, b)",
}

type token struct {
	text             string // empty for the end
	offset           int    // in bytes
	isName, isNumber bool
}

// source is a formula's text, and what it may name.
type source struct {
	text   string
	scope  Scope
	params map[string]float64
	// variables has those of the language, and the jobs' own values.
	variables []variable
	tokens    []token
}

func (s *source) isParam(name string) bool {
	_, given := s.params[name]
	return given && CheckParam(name) == nil
}

// scan splits the text into tokens, and refuses any that is not of the language.
func (s *source) scan() error {
	if length := utf8.RuneCountInString(s.text); length > MaxLength {
		return fmt.Errorf("the formula has %d characters, and the limit is %d", length, MaxLength)
	}
	var open []token
	for _, match := range tokenPattern.FindAllStringSubmatchIndex(s.text, -1) {
		t := token{text: s.text[match[0]:match[1]], offset: match[0], isNumber: match[4] >= 0}
		t.isName = match[2] >= 0 && !slices.Contains(keywords, t.text)
		switch {
		case match[2] < 0 && match[4] < 0 && match[6] < 0, t.text == ")" && len(open) == 0:
			return s.unexpected(t)
		case t.text == "(" && len(open) == MaxDepth:
			return s.errorAt(t, "parentheses are nested deeper than the limit of %d", MaxDepth)
		case t.text == "(":
			open = append(open, t)
		case t.text == ")":
			open = open[:len(open)-1]
		}
		s.tokens = append(s.tokens, t)
	}
	if len(open) > 0 {
		return s.errorAt(open[len(open)-1], "this parenthesis is not closed")
	}
	s.tokens = append(s.tokens, token{offset: len(strings.TrimRightFunc(s.text, unicode.IsSpace))})
	return nil
}

func (s *source) names(name string) bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return t.text == name })
}

func (s *source) unexpected(t token) error {
	switch {
	case t.text == "" && t.offset == 0:
		return s.errorAt(t, "the formula is empty")
	case t.text == "":
		return s.errorAt(t, "the formula ends too soon")
	case hints[t.text] != "":
		return s.errorAt(t, "unexpected %q: %s", t.text, hints[t.text])
	}
	return s.errorAt(t, "unexpected %q", t.text)
}

// errorAt returns an error that shows the formula with a caret under a token, and what it may name.
func (s *source) errorAt(t token, format string, args ...any) error {
	const around = 60 // characters shown on each side
	line := []rune(strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, s.text))
	column := utf8.RuneCountInString(s.text[:t.offset])
	if len(line) > column+2*around {
		line = append(line[:column+around], []rune("...")...)
	}
	if column > 2*around {
		line, column = append([]rune("..."), line[column-around:]...), around+len("...")
	}
	return fmt.Errorf("%s\n    %s\n    %*s\n%s",
		fmt.Sprintf(format, args...), strings.TrimRight(string(line), " "), column+1, "^", s.vocabulary())
}

func (s *source) vocabulary() string {
	var lines []string
	for scope := Job; scope <= Server; scope++ {
		var names []string
		for _, v := range s.variables {
			if v.scope == scope && s.scope.allows(&v) {
				names = append(names, v.name)
			}
		}
		if names != nil {
			lines = append(lines, fmt.Sprintf("  names of %s: %s", scope, strings.Join(names, ", ")))
		}
	}
	if len(s.params) > 0 {
		lines = append(lines, "  parameters: "+strings.Join(slices.Sorted(maps.Keys(s.params)), ", "))
	}
	var names []string
	for _, f := range functions {
		names = append(names, f.name)
	}
	return strings.Join(append(lines, "  functions: "+strings.Join(names, ", ")), "\n")
}
