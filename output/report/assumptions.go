package report

import (
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/internal/hardware"
)

// assumptions says in a sentence what the savings rest on: the servers' watts and times, the cooling and the prices.
func (f *findings) assumptions(m *output.Manifest) string {
	parts := append(f.serverAssumptions(m.Spec), f.coolingAssumptions(m)...)
	isSlowed := func(e entry) bool { return f.mean(e.point, "min_frequency") < 1 }
	if alpha, isSet := f.fixedSetting(m, "power.alpha"); isSet && slices.ContainsFunc(f.entries, isSlowed) {
		parts = append(parts, "power.alpha "+number(alpha)+" for the power at lower frequencies")
	}
	// With a unit of its own, the number is not one for a kWh.
	price, isSet := f.fixedSetting(m, "electricity.price")
	if isSet && settingOf(m, "electricity.price_unit") == nil {
		parts = append(parts, "a price of "+quantity(price, m.Currency)+" a kWh")
	}
	grams, isSet := f.fixedSetting(m, "electricity.carbon")
	if isSet && settingOf(m, "electricity.carbon_unit") == nil {
		parts = append(parts, number(grams)+" g of carbon a kWh")
	}
	return either(len(parts) == 0, "", "Assumed: "+strings.Join(parts, "; ")+".")
}

// coolingAssumptions gives the range of room.pue, and the PUE of those baselines that do not set it.
func (f *findings) coolingAssumptions(m *output.Manifest) (parts []string) {
	const name = "room.pue"
	fixed, isFixed := f.fixedSetting(m, name)
	constantAt := func(key) float64 { return either(isFixed, fixed, math.NaN()) }
	if a := f.axisNamed(name); a >= 0 {
		constantAt = func(k key) float64 { return f.value(k, a).Float() }
	}
	var constant, simulated extent
	for _, e := range f.entries {
		constant.add(constantAt(e.key))
	}
	for _, w := range f.shown {
		if math.IsNaN(constantAt(w.base.key)) {
			simulated.add(f.mean(w.base.point, "pue"))
		}
	}
	if constant.filled {
		where := either(simulated.filled, " where room.pue is set", "")
		parts = append(parts, "a constant PUE of "+constant.in("")+where)
	}
	if simulated.filled {
		parts = append(parts, "a PUE of "+simulated.in("")+" for the baseline, from the simulated room")
	}
	return parts
}

func settingOf(m *output.Manifest, key string) any {
	section, name, _ := strings.Cut(key, ".")
	settings, _ := m.Spec[section].(map[string]any)
	return settings[name]
}

// fixedSetting returns a number that holds for every grid point.
func (g *grid) fixedSetting(m *output.Manifest, key string) (float64, bool) {
	value, isNumber := settingOf(m, key).(float64)
	return value, isNumber && g.axisNamed(key) < 0
}

func (f *findings) serverAssumptions(spec map[string]any) (parts []string) {
	var idleW, fullW, sleepW, bootS extent
	for _, set := range hardware.All(spec) {
		for _, server := range hardware.Mappings(set["servers"]) {
			field := func(name string) float64 { value, _ := server[name].(float64); return value }
			idleW.add(field("base_w"))
			fullW.add(max(field("full_w"), field("base_w")+field("processors")*field("busy_w")))
			sleepW.add(field("sleep_w"))
			bootS.add(field("boot_s"))
		}
	}
	// A key under "server" replaces what the list of servers says.
	keys := f.names(f.all())
	hardware.EachNumber("server", spec["server"], func(key string, _ float64) { keys = append(keys, key) })
	known := func(fields ...string) bool {
		return idleW.filled && !slices.ContainsFunc(keys, func(key string) bool {
			return strings.HasPrefix(key, "server.") && slices.Contains(fields, key[strings.LastIndex(key, ".")+1:])
		})
	}
	if known("base_w", "idle_w", "busy_w", "full_w", "processors") {
		parts = append(parts, "a server draws "+idleW.in("W")+" idle and "+fullW.in("W")+" at full load")
	}
	if f.occurs(asleepShare) && known("sleep_w") {
		parts = append(parts, either(len(parts) > 0, "asleep, it draws ", "a sleeping server draws ")+sleepW.in("W"))
	}
	if f.occurs(boots) && known("boot_s") {
		parts = append(parts, "a boot takes "+bootS.in("s"))
	}
	return parts
}
