package report

import (
	"math"
	"testing"
)

func TestNumbersForPeople(t *testing.T) {
	for _, test := range [][2]string{
		{quantity(504297, "kWh"), "504 MWh"}, {quantity(999.7, "kWh"), "1 MWh"}, {quantity(2.918e6, "kWh"), "2.92 GWh"},
		{quantity(92268, "EUR"), "92,300 EUR"}, {quantity(-123456, ""), "-123,000"}, {quantity(176504, "kg"), "177 t"},
		{quantity(28.0146, "s"), "28 s"}, {quantity(138, "s"), "2.3 min"}, {quantity(13300, "s"), "3.69 h"},
		{quantity(math.NaN(), "s"), "–"}, {number(math.Copysign(0, -1)), "0"}, {number(0.00123456), "0.00123"},
		{between(900, 1100, "kWh"), "900 kWh to 1.1 MWh"}, {signed(percentages(-0.001, 187.6)), "0 to +188%"}, {signed(percentage(0.814)), "+0.81%"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
