package spec

// form is what a key accepts: how a value is read, and its JSON Schema.
type form[T any] struct {
	parse  func(raw any) (T, error)
	schema map[string]any
}

var (
	aFlag           = form[bool]{parseBool, map[string]any{"type": "boolean"}}
	aText           = form[string]{parseText, map[string]any{"type": []string{"string", "number"}}}
	aPositiveNumber = form[float64]{parsePositive, map[string]any{"type": "number", "exclusiveMinimum": 0, "maximum": maxMagnitude}}
	someTexts       = form[[]string]{parseTexts, map[string]any{"type": []string{"string", "array"}, "items": aText.schema}}
	someNames       = form[string]{orEmpty(parseNames), someTexts.schema}
)

func aNumber(lo, hi float64) form[float64] {
	return form[float64]{number(lo, hi), map[string]any{"type": "number", "minimum": lo, "maximum": hi}}
}

func aWholeNumber(lo, hi int) form[int] {
	return form[int]{integer(lo, hi), map[string]any{"type": "integer", "minimum": lo, "maximum": hi}}
}

func aChoice(choices ...string) form[string] {
	return form[string]{oneOf(choices...), map[string]any{"enum": choices}}
}

// orEmpty reads null on an axis as an empty list or mapping, which is how a manifest holds one.
func orEmpty(parse func(any) (string, error)) func(any) (string, error) {
	return func(raw any) (string, error) {
		if raw == nil {
			return "", nil
		}
		return parse(raw)
	}
}
