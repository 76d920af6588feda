package series

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

// Unit converts a value to its quantity's own unit. The zero value is none.
type Unit struct {
	times, over float64 // apart, since dividing by 1000 rounds better than multiplying by 0.001
	name        string  // g, W, or the currency if that is known
	isRatio     bool    // for a kWh
	isCounter   bool    // the values are the readings of a counter, and convert to joules
	isWhole     bool    // false for "per MWh", which leaves open of what
}

// Convert returns a value in grams or whole units of money a kWh, or in watts.
func (u Unit) Convert(value float64) float64 { return value * u.times / u.over }

// Name returns what converted values count: g, W, or the currency if that is known.
func (u Unit) Name() string { return u.name }

// IsCounter reports whether the file has a counter's readings, of which the values are the differences.
func (u Unit) IsCounter() bool { return u.isCounter }

// String names the unit of converted values.
func (u Unit) String() string {
	switch {
	case !u.isRatio:
		return u.name
	case u.name == "":
		return "per kWh"
	}
	return u.name + "/kWh"
}

// of puts an amount above the line.
func (u Unit) of(amount Unit) Unit {
	u.times, u.over, u.name, u.isWhole = amount.times, u.over*amount.over, amount.name, true
	return u
}

// ParseUnit reads a unit such as EUR/MWh, ct/kWh or kW. An empty text is the quantity's own.
func (q *Quantity) ParseUnit(text string) (Unit, error) {
	unit, err := q.unitIn(q.Name + " (" + cmp.Or(text, q.AssumedUnit, "kWh") + ")")
	if err != nil || unit == (Unit{}) {
		return Unit{}, fmt.Errorf("%q is no unit of %s; want one such as %s", text, q.Name, q.Units.Examples)
	}
	return unit, nil
}

// word is a word of a label.
type word struct {
	text   string
	clause int // counts the brackets, and the commas in them; 0 outside
}

var (
	wordOrMark = regexp.MustCompile(`[\pL\pN\p{Sc}]+|[/%×,()\[\]]`)
	powerOfTen = regexp.MustCompile(`^(10+|0\d*|1[eE]\d*)$`)
	// respellings separate what is run together, as in gCO2eqPerKWh, and give each energy one spelling.
	respellings = []struct {
		from *regexp.Regexp
		to   string
	}{
		{regexp.MustCompile(`(?i)co[2] ?`), " co2 "},
		{regexp.MustCompile(`(?i)(?:(k)ilo|(m)ega)watt[ -]?hours?`), "$1${2}Wh"},
		{regexp.MustCompile(`(?i)\b([km]w)[ ·.-]?h(?:r|el?)?\b`), "${1}h"},
		{regexp.MustCompile(`(?i)per([kmg]?wh)`), " per $1"},
		{regexp.MustCompile(`(?i)(price|preis|prix|cost)(\p{Sc}|eur\b|usd\b)`), "$1 $2"},
		{regexp.MustCompile(`\* ?(\d)`), " × $1"},
	}
)

func cut(label string) (words []word) {
	label = norm.NFKC.String(label)
	for _, r := range respellings {
		label = r.from.ReplaceAllString(label, r.to)
	}
	clauses, depth := 0, 0
	for _, text := range wordOrMark.FindAllString(label, -1) {
		switch text {
		case "(", "[":
			depth, clauses = depth+1, clauses+1
		case ")", "]":
			depth = max(depth-1, 0)
		case ",":
			clauses++
		default:
			words = append(words, word{text, clauses * min(depth, 1)})
		}
	}
	return words
}

var errUnlisted = errors.New("has a unit that is not known, or not clear")

// unitIn finds the unit in a label, if it has one. An error continues a sentence whose subject is the label.
func (q *Quantity) unitIn(label string) (found Unit, err error) {
	words := cut(label)
	for i, w := range words {
		unit, isLast := q.Units.last[strings.ToLower(w.text)]
		if !isLast {
			continue
		}
		first, ok := i, w.text != "mW"
		if unit.isWhole = q.Units.amount == nil; !unit.isWhole {
			unit, first, ok = q.withAmount(unit, words[:i])
		}
		if !ok || !q.standsAlone(words, first, i) {
			return Unit{}, errUnlisted
		}
		if found != (Unit{}) && found != unit {
			return Unit{}, errors.New("names two units")
		}
		found = unit
	}
	if found == (Unit{}) && slices.ContainsFunc(append(words, cut(stamp.SplitCamelCase(label))...), q.looksLikeUnit) {
		return found, errUnlisted
	}
	return found, nil
}

// withAmount completes a unit of energy with the mass or the money that the words before it end with.
func (q *Quantity) withAmount(unit Unit, before []word) (_ Unit, first int, ok bool) {
	unit.isRatio, first = true, len(before)-1
	for first >= 0 && (perWords.has(before[first].text) || plainWords.has(before[first].text)) {
		first--
	}
	if first >= 0 {
		if amount, ok := q.Units.amount(before[first].text); ok {
			// In price_gr_mwh and price_ct_mwh, Greece and Connecticut are as likely as hundredths.
			mayBePlace := amount.over == 100 && unit.over != 1 && first == len(before)-1 && len(before[first].text) <= 2
			amount, more, ok := q.joinMoney(amount, before[:first])
			return unit.of(amount), first - more, ok && !mayBePlace
		}
	}
	// As in "price per kWh". A mass can be left out only where it would be assumed anyway.
	var label string
	for _, w := range before {
		if amount, ok := q.Units.amount(w.text); ok && amount.Convert(1) != 1 {
			return unit, 0, false
		}
		label += " " + w.text
	}
	if first >= 0 {
		label = before[first].text
	}
	ok = mentions(label, q.names+" rate value")
	if q.AssumedUnit != "" {
		unit.name, _, _ = strings.Cut(q.AssumedUnit, "/")
		ok = ok && unit.Convert(1) == 1
	}
	return unit, first + 1, ok
}

// joinMoney reads money of two words, such as "EUR cents" or "cents USD". It returns how many more it has used.
func (q *Quantity) joinMoney(last Unit, before []word) (_ Unit, used int, ok bool) {
	if len(before) == 0 || q.Units != moneyPerEnergy {
		return last, 0, true
	}
	text := before[len(before)-1].text
	switch first, isMoney := money(text); {
	case !isMoney:
		return last, 0, true
	case first.over == 1 && last.over == 100:
		return scale(1, 100, first.name), 1, true
	case first.over == 100 && scaleWords.has(text):
		return scale(1, 100, last.name), 1, true
	default: // "C $" and "ct EUR" may be cents, or name a place
		return last, 0, first.over == 1 || !wordList{"c", "ct", "cts", "¢"}.has(text)
	}
}

// standsAlone reports whether nothing in a label changes the unit that is words[first] to words[last].
func (q *Quantity) standsAlone(words []word, first, last int) bool {
	for i, w := range words {
		isBeside, isWithin := i == first-1 || i == last+1, w.clause != 0 && w.clause == words[last].clause
		switch {
		case i >= first && i <= last:
		case scaleWords.has(w.text), isWithin && !q.isPlain(w.text):
			return false
		case isBeside && (factorWords.has(w.text) || powerOfTen.MatchString(w.text)):
			return false
		case isBeside && w.clause == words[last].clause && perWords.has(w.text) && (i > last || q.Units.amount == nil):
			return false
		}
	}
	return true
}

func (q *Quantity) isPlain(text string) bool {
	isNumber := strings.Trim(text, "0123456789") == ""
	isName := mentions(text, q.names) && !unitWords.has(text)
	return plainWords.has(text) || isName || isNumber && !powerOfTen.MatchString(text)
}

// looksLikeUnit is asked of the words of a label that has no unit from the lists.
func (q *Quantity) looksLikeUnit(w word) bool {
	grams := gramsIn[strings.ToLower(w.text)]
	if grams > 1 || unitWords.has(w.text) || scaleWords.has(w.text) {
		return true
	}
	if grams == 1 && q.Units == massPerEnergy {
		return false // which is what would be assumed
	}
	region, err := language.ParseRegion(w.text)
	isCountry := err == nil && region.IsCountry() && len(w.text) == 2 && w.text == strings.ToUpper(w.text)
	return w.clause != 0 && !q.isPlain(w.text) && !isCountry
}
