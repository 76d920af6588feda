package calibration

import (
	"encoding/csv"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
)

// FittedServer has the watts of one type of server, each with its 95% range.
type FittedServer struct {
	Type      string  `json:"type"`
	BaseW     float64 `json:"base_w"`
	BaseWLow  float64 `json:"base_w_low"`
	BaseWHigh float64 `json:"base_w_high"`
	BusyW     float64 `json:"busy_w"`
	BusyWLow  float64 `json:"busy_w_low"`
	BusyWHigh float64 `json:"busy_w_high"`
	FullW     float64 `json:"full_w"` // of a whole server at full load
	// What the spec says.
	SpecBaseW float64 `json:"spec_base_w"`
	SpecBusyW float64 `json:"spec_busy_w"`
}

// WattsScenario is one set of watts, by the keys that give them.
type WattsScenario struct {
	Name     string             `json:"name"`
	Settings map[string]float64 `json:"settings"`
}

// rounded keeps four significant digits, which is more than any fit supports.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 3, 64), 64) // it has just been written
	return value
}

func number(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func (c *Calibration) describeServers(own shares, all sums, margin line) {
	fitted := all.fit()
	low := line{fitted.idleW - margin.idleW, fitted.riseW - margin.riseW}
	high := line{fitted.idleW + margin.idleW, fitted.riseW + margin.riseW}
	var types []int
	for i, count := range own.counts {
		if count == 0 {
			continue
		}
		t := own.Types[i]
		s := FittedServer{Type: t.Name, SpecBaseW: t.BaseW, SpecBusyW: t.BusyW}
		s.BaseW, s.BusyW = own.wattsOf(fitted, i)
		s.BaseWLow, s.BusyWLow = own.wattsOf(low, i)
		s.BaseWHigh, s.BusyWHigh = own.wattsOf(high, i)
		s.FullW = rounded(s.BaseW + float64(float64(t.Processors)*s.BusyW))
		c.Servers, types = append(c.Servers, s), append(types, i)
	}
	if len(types) > 1 {
		c.note("One meter cannot tell the types apart: their watts keep the spec's proportions, " +
			"and the ranges leave out any error in those.")
	}
	c.ServersCSV = own.serversTable(fitted)

	// The meter fixes the power at the usual load, so a lower idle power goes with a higher busy one.
	c.SpecLines = "scenarios:\n  watts:\n"
	for i, l := range []line{fitted, all.from(max(0, low.idleW)), all.from(high.idleW)} {
		s := WattsScenario{Name: []string{"fitted", "low", "high"}[i], Settings: map[string]float64{}}
		for _, t := range types {
			prefix := "server."
			if len(types) > 1 {
				prefix += own.Types[t].Name + "."
			}
			s.Settings[prefix+"base_w"], s.Settings[prefix+"busy_w"] = own.wattsOf(l, t)
		}
		c.Scenarios, c.SpecLines = append(c.Scenarios, s), c.SpecLines+s.yaml()
	}
}

func (s WattsScenario) yaml() string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(s.Settings)) {
		pairs = append(pairs, yamlKey(key)+": "+number(s.Settings[key]))
	}
	if len(pairs) > 2 {
		return fmt.Sprintf("    %s:\n      %s\n", s.Name, strings.Join(pairs, "\n      "))
	}
	return fmt.Sprintf("    %s: {%s}\n", s.Name, strings.Join(pairs, ", "))
}

var plainKey = regexp.MustCompile(`^[\w.-]+$`)

func yamlKey(key string) string {
	if plainKey.MatchString(key) {
		return key
	}
	return strconv.Quote(key)
}

// serversTable writes the servers in their order, with the watts of a line.
func (s shares) serversTable(l line) string {
	const header = "type,count,processors,base_w,speed,busy_w,sleep_w,boot_s,boot_w,shutdown_s,shutdown_w"
	records := [][]string{strings.Split(header, ",")}
	for rest := s.Servers; len(rest) > 0; {
		count := slices.IndexFunc(rest, func(other int) bool { return other != rest[0] })
		if count < 0 {
			count = len(rest)
		}
		t := s.Types[rest[0]]
		baseW, busyW := s.wattsOf(l, rest[0])
		// These follow base_w unless the spec gives them.
		follow := func(watts float64) string {
			if watts == t.BaseW {
				return ""
			}
			return number(watts)
		}
		records = append(records, []string{
			output.SpreadsheetText(t.Name), strconv.Itoa(count), strconv.Itoa(t.Processors),
			number(baseW), number(t.Speed), number(busyW),
			number(t.SleepW), number(t.BootS), follow(t.BootW), number(t.ShutdownS), follow(t.ShutdownW),
		})
		rest = rest[count:]
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(records) // a builder cannot fail
	return text.String()
}
