package spec

import (
	"bytes"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

const durationPart = `(\d+\.?\d*|\.\d+) *(s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?) *`

var (
	partOfDuration = regexp.MustCompile(durationPart)
	duration       = regexp.MustCompile(`^(` + durationPart + `)+$`)
	secondsPerUnit = map[byte]int64{'s': 1, 'm': 60, 'h': 3600, 'd': 86_400, 'w': 604_800}
)

// isInSeconds tells a key's unit by its name. That of room.flow_m3_s is a rate.
func isInSeconds(name string) bool {
	return strings.HasSuffix(name, "_s") && !strings.HasSuffix(name, "_m3_s")
}

// withSeconds replaces each duration, such as 10m or 1h30m, in the value of a key that is in seconds.
func withSeconds(name string, raw any) any {
	if !isInSeconds(name) {
		return raw
	}
	switch raw := raw.(type) {
	case []any:
		list := make([]any, len(raw))
		for i, element := range raw {
			list[i] = withSeconds(name, element)
		}
		return list
	case map[string]any: // a range
		bounds := make(map[string]any, len(raw))
		for bound, value := range raw {
			bounds[bound] = withSeconds(name, value)
		}
		return bounds
	case string:
		if seconds, isDuration := parseDuration(raw); isDuration {
			return seconds
		}
	}
	return raw
}

// parseDuration works in exact arithmetic, so that 0.07h is the same run as 252.
func parseDuration(text string) (seconds string, isDuration bool) {
	const longest = 100
	if len(text) > longest || !duration.MatchString(strings.TrimSpace(text)) {
		return "", false
	}
	sum := new(big.Rat)
	for _, part := range partOfDuration.FindAllStringSubmatch(text, -1) {
		amount, _ := new(big.Rat).SetString(part[1])
		sum.Add(sum, amount.Mul(amount, big.NewRat(secondsPerUnit[part[2][0]], 1)))
	}
	return decimal(sum), true
}

// numericColumn returns a column of a table, whose cells may be durations if it is in seconds.
func numericColumn(name string) sheet.Column {
	column := sheet.Column{Name: name, Numeric: true}
	if isInSeconds(name) {
		column.Bare = func(cell []byte) []byte {
			// The table's own rules decide what a point in a number of seconds means.
			if seconds, isDuration := parseDuration(string(cell)); isDuration && bytes.ContainsAny(cell, "mhdw") {
				return []byte(seconds)
			}
			return cell
		}
	}
	return column
}

// orDuration lets the schema of a key in seconds accept durations.
func orDuration(name string, schema map[string]any) map[string]any {
	if !isInSeconds(name) {
		return schema
	}
	return anyOf(schema, durationSchema)
}

var durationSchema = map[string]any{"type": "string", "pattern": duration.String()}

// Timeout is a value of power.sleep_after_s. The zero value is never.
type Timeout struct{ optionalTime }

// AutoTime is a time such as workload.horizon_s, whose zero value leaves it to the jobs.
type AutoTime struct{ optionalTime }

const never, automatic = "never", "auto"

func (t Timeout) plain() any  { return t.or(never) }
func (t AutoTime) plain() any { return t.or(automatic) }

type optionalTime struct {
	Seconds float64
	IsSet   bool
}

// String returns what stands for a time that is set in the identity of runs.
func (t optionalTime) String() string { return strconv.FormatFloat(t.Seconds, 'g', -1, 64) }

// Or returns the seconds, or the given ones if the time is not set.
func (t AutoTime) Or(seconds float64) float64 {
	if t.IsSet {
		return t.Seconds
	}
	return seconds
}

func (t optionalTime) or(word string) any {
	if t.IsSet {
		return t.Seconds
	}
	return word
}

// aTimeOr accepts seconds, or a word for none.
func aTimeOr[T Timeout | AutoTime](word string) form[T] {
	return form[T]{schema: anyOf(anAmount.schema, aChoice(word).schema), parse: func(raw any) (T, error) {
		if text, _ := raw.(string); strings.EqualFold(strings.TrimSpace(text), word) {
			return T{}, nil
		}
		value, err := anAmount.parse(raw)
		if err != nil {
			return T{}, fmt.Errorf("%w; give seconds, or %s", err, word)
		}
		return T{optionalTime{value, true}}, nil
	}}
}
