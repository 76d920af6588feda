package series

import (
	"fmt"
	"testing"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

func TestUnitsInLabels(t *testing.T) {
	power := &Quantity{Name: "power", Units: watts, AssumedUnit: "W", names: "power"}
	const none, refused = "", "refused"
	for q, labels := range map[*Quantity]map[string]string{
		Price: {
			"price_per_kwh": "1 per kWh", "household price/MWh": "0.001 per kWh", "Day-ahead Price [Currency/MWh]": "0.001 per kWh",
			"price_eur_mwh": "0.001 EUR/kWh", "Price€/MWh": "0.001 EUR/kWh", "Price (EUR) per MWh": "0.001 EUR/kWh",
			"Price (EUR cents/kWh)": "0.01 EUR/kWh", "cents USD per kWh": "0.01 USD/kWh", "rate (p/kWh inc VAT)": "0.01 GBP/kWh",
			"CT LMP ($/MWHr)": "0.001 $/kWh", "Price (real 2020 USD/MWh)": "0.001 USD/kWh", "DE/LU [€/MWh] Originalauflösungen": "0.001 EUR/kWh",
			"Price (US cents per kilowatt-hour)": "0.01 per kWh", "Prix (c€/kWh)": "0.01 EUR/kWh", "GR EUR/MWh": "0.001 EUR/kWh",
			"price_gr_mwh": refused, "price": none, "perKwh": refused, "price k€/MWh": refused, "price (thousand EUR/MWh)": refused, "price (C $/MWh)": refused,
			"price (EUR/100 kWh)": refused, "price 0.01 EUR/kWh": refused, "price EUR/MWh x 100": refused, "price EUR/MWh/h": refused,
			"Price (EUR/kWh) in cents": refused, "price (EUR/MW)": refused, "Price (EUR)": refused, "ct price per kWh": refused,
		},
		Carbon: {
			"gCO2eqPerKWh": "1 g/kWh", "Carbon intensity gCO₂eq/kWh (Life cycle)": "1 g/kWh", "lbs_co2_per_mwh": "0.453592 g/kWh",
			"CO2 (g kWh⁻¹)": "1 g/kWh", "carbon per kWh": "1 g/kWh", "Taux (g de CO2 par kWh)": "1 g/kWh", "kg CO2-eq/MWh": "1 g/kWh",
			"co2 (gCO2e)": none, "carbon_intensity": none, "Taux de Co2": none, "Carbon Intensity (actual)": none, "carbon (DE)": none, "CO2Emission": none,
			"carbon per MWh": refused, "carbon (gC/kWh)": refused, "carbonKg": refused, "carbon (KG)": refused, "carbon %": refused,
			"CO2 (short tons/MWh)": refused, "CO2 (t)": refused, "co2_t": refused, "carbon index": refused, "MOER": refused,
		},
		power: {
			"power_w": "1 W", "Power (kW)": "1000 W", "limit_mw": "1e+06 W", "power": none, "IT power [average, kW]": "1000 W",
			"power_kilowatt": "1000 W", "power_milliwatts": refused, "power (mW)": refused, "power (kVA)": refused, "power (W/node)": refused, "power (%)": refused, "kWh": refused,
		},
	} {
		for label, want := range labels {
			got := none
			if unit, err := q.unitIn(label); err != nil {
				got = refused
			} else if unit != (Unit{}) {
				got = fmt.Sprintf("%.6g %s", unit.Convert(1), unit)
			}
			if got != want {
				t.Errorf("%s %q: got %q, want %q", q.Name, label, got, want)
			}
		}
	}
}

func TestTheRestOfTheFileCompletesAUnitThatTheLabelLeavesOpen(t *testing.T) {
	withCell := func(header, cell string) string {
		return fmt.Sprintf("time_s,%s\n0,25,%[2]s\n60,25,%[2]s\n", header, cell)
	}
	for _, content := range []string{
		withCell("price_per_kwh,unit", "ct/kWh"), withCell("price_per_kwh,unit", "ct"), withCell("price_per_kwh,currency", "GBp"),
		"Prices in ct/kWh\ntime_s,price_per_kwh\n0,25\n60,25\n",
	} {
		if s, err := read(content, price); err != nil || s.Values[0] != 0.25 || s.Assumed != nil {
			t.Errorf("%q: got %+v, %v", content, s, err)
		}
	}
	for _, cell := range []string{"EUR/MWh", "mills"} {
		_, err := read(withCell("price_per_kwh,unit", cell), price)
		inputtest.WantError(t, err, "set electricity.price_unit")
	}
}
