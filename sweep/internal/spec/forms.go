package spec

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// form is what a key accepts: how a value is read, and its JSON Schema.
type form[T any] struct {
	parse  func(raw any) (T, error)
	schema map[string]any
}

var (
	anAmount        = aNumber(0, maxMagnitude)
	aFlag           = form[bool]{parseBool, map[string]any{"type": "boolean"}}
	aText           = form[string]{parseText, map[string]any{"type": []string{"string", "number"}}}
	aPositiveNumber = form[float64]{parsePositive, map[string]any{
		"type": "number", "exclusiveMinimum": 0, "maximum": maxMagnitude,
	}}
	someTexts = form[[]string]{parseTexts, map[string]any{"type": []string{"string", "array"}, "items": aText.schema}}
	someNames = form[string]{orEmpty(parseNames), someTexts.schema}
)

// orEmpty reads null on an axis as an empty list or mapping, which is how a manifest holds one.
func orEmpty(parse func(any) (string, error)) func(any) (string, error) {
	return func(raw any) (string, error) {
		if raw == nil {
			return "", nil
		}
		return parse(raw)
	}
}

func describe(raw any) string {
	switch raw := raw.(type) {
	case string:
		return strconv.Quote(raw)
	case []any:
		return "a list"
	case nil:
		return "nothing"
	default:
		return "a mapping"
	}
}

func parseText(raw any) (string, error) {
	text, ok := raw.(string)
	if !ok || strings.TrimSpace(text) == "" {
		return "", fmt.Errorf("want one value, got %s", describe(raw))
	}
	return text, nil
}

// asList returns a list as it is, and anything else as a list of one.
func asList(raw any) []any {
	if list, isList := raw.([]any); isList {
		return list
	}
	return []any{raw}
}

func parseTexts(raw any) ([]string, error) { return parseEach(asList(raw), parseText) }

// parseEach parses every element, and reports the first few that are wrong.
func parseEach[T any](list []any, parse func(any) (T, error)) ([]T, error) {
	const mostReported = 10
	var values []T
	var errs []error
	for _, raw := range list {
		value, err := parse(raw)
		if err == nil {
			values = append(values, value)
		} else if len(errs) < mostReported {
			errs = append(errs, err)
		}
	}
	return values, errors.Join(errs...)
}

// parseNames reads names as a list, or as one text that separates them.
func parseNames(raw any) (string, error) {
	texts, err := parseTexts(raw)
	names := strings.FieldsFunc(strings.Join(texts, ","), func(r rune) bool { return strings.ContainsRune(",| \t\n", r) })
	return strings.Join(names, ","), err
}

func parseBool(raw any) (bool, error) {
	text, _ := raw.(string)
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("want true or false, got %s", describe(raw))
}

func parseFinite(raw any) (float64, error) {
	text, _ := raw.(string)
	value, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 64)
	switch {
	case err != nil && strings.Contains(text, ","):
		return 0, fmt.Errorf("want a number, got %q: write decimals with a point, and lists in [brackets]", text)
	case err != nil || math.IsNaN(value) || math.IsInf(value, 0):
		return 0, fmt.Errorf("want a finite number, got %s", describe(raw))
	case value == 0:
		return 0, nil // not -0
	}
	return value, nil
}

func aNumber(lo, hi float64) form[float64] {
	schema := map[string]any{"type": "number", "minimum": lo, "maximum": hi}
	return form[float64]{schema: schema, parse: func(raw any) (float64, error) {
		value, err := parseFinite(raw)
		if err == nil && (value < lo || value > hi) {
			err = fmt.Errorf("%v is outside %v..%v", value, lo, hi)
		}
		return value, err
	}}
}

func parsePositive(raw any) (float64, error) {
	value, err := parseFinite(raw)
	if err == nil && value <= 0 {
		return 0, fmt.Errorf("%v is not positive", value)
	}
	return aNumber(1/maxMagnitude, maxMagnitude).parse(raw)
}

// aWholeNumber may also be written as 1e6. The bounds must be within ±2^53.
func aWholeNumber(lo, hi int) form[int] {
	schema := map[string]any{"type": "integer", "minimum": lo, "maximum": hi}
	return form[int]{schema: schema, parse: func(raw any) (int, error) {
		value, err := parseFinite(raw)
		switch {
		case err != nil:
			return 0, err
		case value != math.Trunc(value):
			return 0, fmt.Errorf("want a whole number, got %v", value)
		case value < float64(lo) || value > float64(hi):
			return 0, fmt.Errorf("%s is outside %d..%d", raw, lo, hi)
		}
		return int(value), nil
	}}
}

func aChoice(choices ...string) form[string] {
	return form[string]{schema: map[string]any{"enum": choices}, parse: func(raw any) (string, error) {
		text, err := parseText(raw)
		name := strings.ToLower(strings.TrimSpace(text))
		if err == nil && !slices.Contains(choices, name) {
			err = suggest.Unknown("value", text, choices)
		}
		return name, err
	}}
}
