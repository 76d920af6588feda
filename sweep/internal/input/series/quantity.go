package series

import (
	"fmt"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// Quantity declares a signal. Its keys, the way its files are read, and what is said of them all follow from this.
type Quantity struct {
	// Key takes a number or a file. Key_column, Key_unit, Key_time_zone, Key_where and Key_marks say how to read it.
	Key     string
	Name    string // in formulas and messages
	Meaning string // of Key

	Units       *Units
	AssumedUnit string // of a file that names none; if empty, such a file is refused
	Negative    bool   // whether a value may be
	// Holds says that the rows are settings, not samples: there are no gaps, and the last holds for ever.
	Holds bool

	names, notNames string                    // parts of columns' names that speak for and against it
	doubt           func(mean float64) string // see [Quantity.Doubt]
}

// Quantities lists the signals that a run can have.
var Quantities = [...]*Quantity{Carbon, Price, Cap}

const priceNames = "price preis prix precio prezzo pris prijs cost tarif lmp lbmp rrp"

// Carbon is the carbon intensity of electricity, in grams a kWh.
var Carbon = &Quantity{
	Key: "electricity.carbon", Name: "carbon", Meaning: "Grams of CO₂ a kWh: a number, or a file of them over time.",
	Units: massPerEnergy, AssumedUnit: "g/kWh",
	names:    "carbon co2 co₂ emission intensity moer",
	notNames: priceNames + " % perc share lowcarbon zerocarbon carbonfree",
	doubt: func(mean float64) string {
		if mean > 0 && mean < 2 || mean > 1500 {
			return fmt.Sprintf("%.4g g/kWh is far from any grid's carbon intensity (about 10 to 1,000); "+
				"if it is in another unit", mean)
		}
		return ""
	},
}

// Price is the price of electricity, in whole units of money a kWh.
var Price = &Quantity{
	Key: "electricity.price", Name: "price", Meaning: "Money a kWh: a number, or a file of them over time.",
	Units: moneyPerEnergy, Negative: true, names: priceNames,
	doubt: func(mean float64) string {
		if mean > 20 {
			return fmt.Sprintf("a price of %.4g a kWh is high for most currencies; if it is for a MWh or in cents", mean)
		}
		return ""
	},
}

// Cap is the limit on the servers' power, in watts.
var Cap = &Quantity{
	Key: "power.cap_w", Name: "cap",
	Meaning: "The most that the servers may draw, cooling aside: watts, a file of them over time, or none.",
	Units:   watts, AssumedUnit: "W", Holds: true, names: "cap limit",
}

// key returns the name of one of the quantity's settings.
func (q *Quantity) key(setting string) string {
	switch {
	case strings.HasPrefix(q.Key, "--"):
		return q.Key + "-" + strings.ReplaceAll(setting, "_", "-")
	case setting == "date_order":
		return "electricity.date_order"
	}
	return q.Key + "_" + setting
}

func (q *Quantity) askForUnit() string {
	return fmt.Sprintf("set %s to one such as %s", q.key("unit"), q.Units.Examples)
}

// Doubt says why a mean whose unit nothing names is likely to be in another. It is empty if there is no reason.
func (q *Quantity) Doubt(mean float64) string {
	if q.doubt == nil || q.doubt(mean) == "" {
		return ""
	}
	return q.doubt(mean) + ", " + q.askForUnit()
}

// isNamedBy reports whether a column's label speaks of the quantity, by name or by unit.
func (q *Quantity) isNamedBy(label string) bool {
	unit, _ := q.unitIn(label)
	return (unit.isWhole || mentions(label, q.names)) && !mentions(label, q.notNames)
}

// mentions reports whether a label contains one of some parts, which spaces separate. A long part may span words.
func mentions(label, parts string) bool {
	key, lower := sheet.Key(label), strings.ToLower(label)
	for part := range strings.FieldsSeq(parts) {
		if strings.Contains(lower, part) || len(part) > 5 && strings.Contains(key, part) {
			return true
		}
	}
	return false
}
