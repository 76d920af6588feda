package series

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Unit is a mass or a sum of money, over an energy. The zero value is none.
type Unit struct {
	times, over float64 // apart, since dividing by 1000 rounds better than multiplying by 0.001
	amount      string  // g, or the currency if that is known
	names       bool    // whether the text gave the mass or the money
}

// PerKWh converts a value to grams, or to whole units of money, a kWh.
func (u Unit) PerKWh(value float64) float64 { return value * u.times / u.over }

// String names the unit of converted values.
func (u Unit) String() string {
	if u.amount == "" {
		return "per kWh"
	}
	return u.amount + "/kWh"
}

var (
	kWhIn   = map[string]float64{"wh": 1e-3, "kwh": 1, "mwh": 1e3, "gwh": 1e6}
	gramsIn = map[string]float64{
		"g": 1, "gram": 1, "grams": 1, "kg": 1e3, "t": 1e6, "tonne": 1e6, "tonnes": 1e6, "lb": 453.59237, "lbs": 453.59237,
	}
	hundredths = strings.Fields("c ct cts cent cents ¢ p pence øre öre ore rp gr snt eurocent eurocents")
	currencies = strings.Fields("eur usd gbp chf dkk nok sek pln czk huf ron bgn try uah cad aud nzd jpy cny inr krw brl mxn zar sgd")
	signs      = map[string]string{"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "$": "$", "¥": "¥", "kr": "kr", "zł": "PLN"}
)

// ParseUnit reads a unit such as EUR/MWh, ct/kWh or kg/MWh. An empty text is grams, or money, a kWh.
func ParseUnit(text string, q Quantity) (Unit, error) {
	if text == "" {
		text = map[Quantity]string{Carbon: "g/kWh", Price: "kWh"}[q]
	}
	unit, err := unitIn(text, q)
	if err != nil || unit == (Unit{}) {
		return unit, fmt.Errorf("%q is no unit of %s; want one such as %s", text, q, q.examples())
	}
	return unit, nil
}

func (q Quantity) examples() string {
	if q == Carbon {
		return "g/kWh, kg/kWh, kg/MWh, t/MWh or lb/MWh"
	}
	return "EUR/MWh, EUR/kWh or ct/kWh"
}

// words cuts a label into lower-case words and currency signs.
func words(label string) []string {
	var spaced strings.Builder
	for _, r := range strings.ToLower(norm.NFKC.String(label)) {
		switch {
		case unicode.Is(unicode.Sc, r):
			spaced.WriteString(" " + string(r) + " ")
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			spaced.WriteRune(r)
		default:
			spaced.WriteByte(' ')
		}
	}
	return strings.Fields(spaced.String())
}

// unitIn finds the unit in a label, if it has one. An error continues a sentence whose subject is the label.
func unitIn(label string, q Quantity) (found Unit, err error) {
	// Words may be run together, as in gCO2eqPerKWh.
	all := words(strings.NewReplacer(
		"co2eq", " ", "co2e", " ", "co2", " ", "perkwh", " kwh", "permwh", " mwh", "whe", "wh", "whr", "wh",
	).Replace(strings.Join(words(label), " ")))
	for i, word := range all {
		kWh, isEnergy := kWhIn[word]
		if !isEnergy {
			continue
		}
		before := slices.DeleteFunc(slices.Clone(all[:i]), func(word string) bool {
			return slices.Contains([]string{"per", "pro", "par", "a", "eq", "e", "of"}, word)
		})
		unit := moneyIn(before)
		if q == Carbon {
			unit = massIn(before)
		}
		if unit.over *= kWh; q == Carbon && !unit.names && kWh != 1 {
			return Unit{}, errors.New("has a unit whose mass is not clear")
		}
		if found != (Unit{}) && found.PerKWh(1) != unit.PerKWh(1) {
			return Unit{}, errors.New("names two units")
		}
		found = unit
	}
	if found == (Unit{}) && q == Carbon && slices.ContainsFunc(all, func(word string) bool { return gramsIn[word] > 1 }) {
		return found, errors.New("has a mass, but not for how much energy")
	}
	return found, nil
}

// massIn reads the mass that some words end with.
func massIn(words []string) Unit {
	unit := Unit{times: 1, over: 1, amount: "g"}
	if len(words) > 0 && gramsIn[words[len(words)-1]] > 0 {
		unit.times, unit.names = gramsIn[words[len(words)-1]], true
	}
	return unit
}

// moneyIn reads the money that some words end with, such as "EUR", "ct" or "euro cents".
func moneyIn(words []string) Unit {
	unit := Unit{times: 1, over: 1}
	for _, word := range slices.Backward(words[max(0, len(words)-2):]) {
		switch {
		case slices.Contains(hundredths, word) && (!unit.names || word == "c" || len(word) > 3):
			unit.over = 100
		case slices.Contains(currencies, word):
			unit.amount = strings.ToUpper(word)
		case signs[word] != "":
			unit.amount = signs[word]
		default:
			return unit
		}
		unit.names = true
	}
	return unit
}

// Doubt says why a mean whose unit nothing names is likely to be in another. It is empty if there is no reason.
func (q Quantity) Doubt(mean float64) string {
	if q == Carbon && (mean > 0 && mean < 2 || mean > 1500) {
		return fmt.Sprintf("%.4g g/kWh is far from any grid's carbon intensity (about 10 to 1,000); if it is in another unit, set %s to one such as %s",
			mean, q.key("unit"), q.examples())
	}
	if q == Price && mean > 20 {
		return fmt.Sprintf("a price of %.4g a kWh is high for most currencies; if it is for a MWh or in cents, set %s to one such as %s",
			mean, q.key("unit"), q.examples())
	}
	return ""
}
