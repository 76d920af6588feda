package spec

// form is what a key accepts: how a value is read, and its JSON Schema.
type form[T any] struct {
	parse  func(raw any) (T, error)
	schema map[string]any
}

var (
	anAmount        = aNumber(0, maxMagnitude)
	aFlag           = form[bool]{parseBool, map[string]any{"type": "boolean"}}
	aText           = form[string]{parseText, map[string]any{"type": []string{"string", "number"}}}
	aPositiveNumber = form[float64]{parsePositive, map[string]any{"type": "number", "exclusiveMinimum": 0, "maximum": maxMagnitude}}
	someTexts       = form[[]string]{parseTexts, map[string]any{"type": []string{"string", "array"}, "items": aText.schema}}
	someNames       = form[string]{orEmpty(parseNames), someTexts.schema}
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
