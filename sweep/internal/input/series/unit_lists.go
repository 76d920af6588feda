package series

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
)

// Units is the closed list of a quantity's units.
type Units struct {
	Examples string
	// last has, in lower case, the words that a unit ends with.
	last map[string]Unit
	// amount reads the word above the line, as in kg/MWh. It is nil for units that have none.
	amount func(word string) (Unit, bool)
}

func scale(times, over float64, name string) Unit { return Unit{times: times, over: over, name: name} }

var (
	perEnergy = map[string]Unit{
		"wh": scale(1, 1e-3, ""), "kwh": scale(1, 1, ""), "mwh": scale(1, 1e3, ""), "gwh": scale(1, 1e6, ""),
	}

	massPerEnergy  = &Units{Examples: "g/kWh, kg/kWh, kg/MWh, t/MWh or lb/MWh", last: perEnergy, amount: mass}
	moneyPerEnergy = &Units{Examples: "EUR/MWh, EUR/kWh or ct/kWh", last: perEnergy, amount: money}

	// watts are the units of a power.
	watts = &Units{Examples: "W, kW or MW", last: map[string]Unit{
		"w": scale(1, 1, "W"), "watt": scale(1, 1, "W"), "watts": scale(1, 1, "W"), "kw": scale(1e3, 1, "W"),
		"kilowatt": scale(1e3, 1, "W"), "kilowatts": scale(1e3, 1, "W"),
		"mw": scale(1e6, 1, "W"), "megawatt": scale(1e6, 1, "W"), "megawatts": scale(1e6, 1, "W"),
	}}
)

// gramsIn leaves out the ton, of which there are three.
var gramsIn = map[string]float64{
	"g": 1, "gr": 1, "gram": 1, "grams": 1, "gramm": 1, "grammes": 1, "kg": 1e3, "kilogram": 1e3, "kilograms": 1e3,
	"t": 1e6, "tonne": 1e6, "tonnes": 1e6, "lb": 453.59237, "lbs": 453.59237, "pounds": 453.59237,
}

func mass(word string) (Unit, bool) {
	grams, ok := gramsIn[strings.ToLower(word)]
	return scale(grams, 1, "g"), ok
}

// Money by name, in lower case, with its currency where that is certain.
var (
	hundredths = map[string]string{
		"c": "", "ct": "", "cts": "", "cent": "", "cents": "", "¢": "", "snt": "", "øre": "", "öre": "", "ore": "",
		"p": "GBP", "pence": "GBP", "gbx": "GBP", "rp": "CHF", "rappen": "CHF", "gr": "PLN",
		"eurocent": "EUR", "eurocents": "EUR",
		"c€": "EUR", "€c": "EUR", "ct€": "EUR", "€ct": "EUR", "€cent": "EUR", "€cents": "EUR",
	}
	wholes = map[string]string{
		"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "pounds": "GBP", "$": "$", "dollar": "$", "dollars": "$",
		"us$": "USD", "$us": "USD", "ca$": "CAD", "a$": "AUD", "au$": "AUD", "nz$": "NZD", "s$": "SGD", "r$": "BRL",
		"hk$": "HKD", "¥": "¥", "yen": "JPY", "円": "JPY", "yuan": "CNY", "rmb": "CNY", "元": "CNY", "won": "KRW",
		"rs": "Rs", "kr": "kr", "krone": "kr", "kroner": "kr", "krona": "kr", "kronor": "kr",
		"zł": "PLN", "kč": "CZK", "ft": "HUF", "lei": "RON", "tl": "TRY", "fr": "Fr",
	}
	// Here letter case tells the two apart.
	byCase = map[string]Unit{
		"GBp": scale(1, 100, "GBP"), "USc": scale(1, 100, "USD"), "ZAc": scale(1, 100, "ZAR"), "C$": scale(1, 1, "CAD"),
	}
)

// isSign reports whether a character is the sign of a currency.
func isSign(r rune) bool { return unicode.Is(unicode.Sc, r) }

// money reads a name from the lists above, a currency's sign, or a code of ISO 4217.
func money(word string) (Unit, bool) {
	lower, letters := strings.ToLower(word), []rune(word)
	if unit, ok := byCase[word]; ok {
		return unit, true
	}
	if name, ok := hundredths[lower]; ok {
		return scale(1, 100, name), true
	}
	if name, ok := wholes[lower]; ok {
		return scale(1, 1, name), true
	}
	if len(letters) == 1 && isSign(letters[0]) {
		return scale(1, 1, word), true
	}
	code := strings.Trim(word, "$") // as in AUD$
	_, err := currency.ParseISO(code)
	upper := strings.ToUpper(code)
	return scale(1, 1, upper), err == nil && (code == upper || code[1:] == strings.ToLower(code[1:]))
}

type wordList []string

func (l wordList) has(word string) bool { return slices.Contains(l, strings.ToLower(word)) }

var (
	// plainWords may stand within a unit, or in brackets with or without one, and change nothing.
	plainWords wordList = strings.Fields(`co2 e eq equivalent equivalents äq éq of de in metric us currency
		direct lca life cycle lifecycle based actual forecast estimated measured average avg mean median min max
		marginal total production consumption generation operational grid hourly daily spot day ahead retail wholesale
		import export net gross netto brutto inc incl inkl exc excl exkl ex vat tax gst mwst moms btw iva ht ttc
		nominal real weighted it servers`)
	perWords wordList = strings.Fields("/ per pro par por pr a")
	// scaleWords change a unit from anywhere in its label.
	scaleWords wordList = strings.Fields(`hundred hundreds hundredths tenths thousand thousands thousandths tsd
		million millions mio milli kilo mega scaled x10 x100 x1000 cent cents pence % percent percentage`)
	// factorWords do so only from beside it.
	factorWords wordList = strings.Fields("k m x × short long")
	// unitWords show that a label has a unit, though none from the lists.
	// WattTime's MOER is in lb/MWh, but does not say so.
	unitWords wordList = strings.Fields(`/ per ton tons mg kt mt oz j kj mj gj tj btu mmbtu therm wh kwh mwh gwh twh
		w kw mw gw milliwatt milliwatts gigawatt gigawatts uw va kva mva amps ppm perc pct share fraction index moer`)
)
