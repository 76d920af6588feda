package calibration

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

var week = wandering(rand.New(rand.NewPCG(1, 1)), 7)

func TestEveryKindOfMeterGivesThePlantedWatts(t *testing.T) {
	p, kWh := sweepOf(t, week.log()), 1e6
	for name, m := range map[string]struct {
		content string
		how     PowerFile
	}{
		"watts": {content: week.meterWith(exact)},
		"kW in seconds, twice an hour": {content: week.meter("time_s,Power (kW)", func(hour int, _ time.Time) string {
			return fmt.Sprintf("%d,%.4f\n%d,%.4f", 3600*hour, week.wattsIn(hour)/1000-0.1, 3600*hour+1800, week.wattsIn(hour)/1000+0.1)
		})},
		"a counter that is reset": {content: week.meter("time,Energy (kWh)", func(hour int, at time.Time) string {
			if hour == 50 {
				kWh = 0
			}
			row := fmt.Sprintf("%s,%.4f", at.Format(time.DateTime), kWh)
			kWh += week.wattsIn(hour) / 1000
			return row
		})},
		"local ends of two racks": {
			week.meter("time;rack;a;b", func(hour int, at time.Time) string {
				return fmt.Sprintf("%[1]s;x;1;%[2]v\n%[1]s;y;1;7", at.Add(2*time.Hour).Format("02/01/2006 15:04"), week.wattsIn(hour))
			}),
			PowerFile{Column: "b", Unit: "W", TimeZone: "Europe/Berlin", Marks: "end", DateOrder: "day-first", Where: []string{"rack=x"}},
		},
		"gaps and zeros": {content: week.meter("start,power", func(hour int, at time.Time) string {
			return []string{"", at.Format(time.DateTime) + ",", at.Format(time.DateTime) + ",0",
				fmt.Sprint(at.Format(time.DateTime), ",", week.wattsIn(hour))}[min((hour+5)%11, 3)]
		})},
	} {
		c := calibrate(t, p, m.content, m.how)
		if len(c.Servers) != 1 || c.Servers[0].BaseW != trueBaseW || c.Servers[0].BusyW != trueBusyW ||
			*c.HourlyError > 1e-9 || len(c.Warnings) > 0 {
			t.Errorf("%s: got %+v %s %q", name, c.Servers, c.Declined, c.Warnings)
		}
	}
}

func TestTheErrorsAreThoseOfTheHalfThatWasNotFitted(t *testing.T) {
	for want, isDoubted := range map[float64]bool{0.05: false, 0.12: true} {
		c := calibrate(t, sweepOf(t, week.log()), week.meterWith(func(hour int, watts float64) float64 {
			return watts * map[bool]float64{true: 1 + want, false: 1}[hour < len(week)/2]
		}), PowerFile{})
		if math.Abs(*c.EnergyError-want) > 1e-9 || math.Abs(*c.HourlyError-want) > 1e-9 || says(c.Warnings, "predicts the second badly") != isDoubted {
			t.Errorf("got %v and %v, want %v for both; %q", *c.EnergyError, *c.HourlyError, want, c.Warnings)
		}
	}
}

// The jobs that were released before a window still draw power in it.
func TestAWindowKeepsTheJobsThatRunInIt(t *testing.T) {
	p := sweepOf(t, week.log(), "workload.from_s=86400", "workload.to_s=500000")
	inSeconds := week.meter("time_s,power_w", func(hour int, _ time.Time) string { return fmt.Sprint(3600*hour, ",", week.wattsIn(hour)) })
	for _, meter := range []string{week.meterWith(exact), inSeconds} {
		if c := calibrate(t, p, meter, PowerFile{}); len(c.Hours) != 114 || c.HourlyError == nil || *c.HourlyError > 1e-9 {
			t.Errorf("%.14s: %d hours, %+v %s", meter, len(c.Hours), c.Servers, c.Declined)
		}
	}
}

// The counter moves in steps of 40 Wh, and is read each minute, in which about 37 Wh are used.
func TestACoarseCounterThatStandsStillLosesNoEnergy(t *testing.T) {
	wh := 0.0
	c := calibrate(t, sweepOf(t, week.log()), week.meter("time,Energy (Wh)", func(hour int, at time.Time) string {
		var rows []string
		for minute := range time.Duration(60) {
			rows = append(rows, fmt.Sprintf("%s,%.0f", at.Add(minute*time.Minute).Format(time.DateTime), 40*math.Floor(wh/40)))
			wh += week.wattsIn(hour) / 60
		}
		return strings.Join(rows, "\n")
	}), PowerFile{})
	if len(c.Servers) != 1 || math.Abs(c.Servers[0].BaseW-trueBaseW) > 1 || math.Abs(c.Servers[0].BusyW-trueBusyW) > 0.2 {
		t.Errorf("got %+v %s", c.Servers, c.Declined)
	}
}

func TestALocalTimeNeedsItsZoneToMeetDatedFiles(t *testing.T) {
	const log = "at (local),runtime_s,processors\n2025-03-03 08:00,60,1\n2025-03-04 08:00,60,1\n"
	const release = "workload.fields.release=at (local)"
	meter := inputtest.Write(t, "meter.csv", week.meterWith(exact))
	_, err := Of(t.Context(), sweepOf(t, log, release), PowerFile{Path: meter})
	inputtest.WantError(t, err, "set workload.time_zone")

	overrides := []string{"workload.trace=" + inputtest.Write(t, "log", log), release, "power.cap_w=" + meter}
	_, err = load.From(load.Source{Overrides: overrides})
	inputtest.WantError(t, err, "set workload.time_zone")
	sweepOf(t, log, release, "power.cap_w="+meter, "electricity.start=2025-03-03")
}

func TestSeveralTypesShareTwoFactors(t *testing.T) {
	const servers = "servers=[{type: a, count: 5, processors: 10, base_w: 120, busy_w: 1, boot_w: 200}, " +
		"{type: b c, count: 10, processors: 10, base_w: 200, busy_w: 3}, {type: a, count: 5}]"
	c := calibrate(t, sweepOf(t, week.log(), servers), week.meterWith(exact), PowerFile{})
	const want = "type,count,processors,base_w,speed,busy_w,sleep_w,boot_s,boot_w,shutdown_s,shutdown_w\n" +
		"a,5,10,60,1,3,10,150,200,6,\nb c,10,10,100,1,9,10,150,,6,\na,5,10,60,1,3,10,150,200,6,\n"
	if c.ServersCSV != want {
		t.Errorf("got\n%swant\n%s", c.ServersCSV, want)
	}
	again := calibrate(t, sweepOf(t, week.log(), "servers="+inputtest.Write(t, "fitted.csv", c.ServersCSV)), week.meterWith(exact), PowerFile{})
	if *again.SpecHourlyError > 1e-9 {
		t.Errorf("the fitted servers are off by %v", *again.SpecHourlyError)
	}
}

// The first hundred busy processors are those of n1 to n10, which draw three times as much as the rest.
func TestNodesTakeTheirTypesInTheOrderOfTheirNames(t *testing.T) {
	log := "JobID|Submit|Start|Elapsed|NCPUS|NodeList\n"
	for hour, busy := range week {
		for node := (busy - 1) / 10; node >= 0; node-- {
			log += fmt.Sprintf("%d|%[2]d|%[2]d|01:00:00|%d|n%d\n", 100*hour+node+1, monday.Unix()+int64(3600*hour), min(10, busy-10*node), node+1)
		}
	}
	log += fmt.Sprintf("99999|%[1]d|%[1]d|01:00:00|20|n[1-20]\n", monday.Unix()+int64(3600*len(week)))
	meter := week.meterWith(func(hour int, _ float64) float64 {
		return float64(1600 + 9*min(week[hour], 100) + 3*max(week[hour]-100, 0))
	})
	const hot, cool = "{type: hot, count: 10, processors: 10, busy_w: 6}", "{type: cool, count: 10, processors: 10, busy_w: 2}"
	c := calibrate(t, sweepOf(t, log, "servers=["+hot+", "+cool+"]"), meter, PowerFile{})
	if s := c.Servers[0]; s.BaseW != 80 || s.BusyW != 9 || len(c.Warnings) > 0 {
		t.Errorf("got %+v, %q", s, c.Warnings)
	}
	c = calibrate(t, sweepOf(t, log, "servers=["+cool+", "+hot+"]"), meter, PowerFile{})
	if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "in the order of their names") {
		t.Errorf("with the types in another order: got %q", c.Warnings)
	}
}

func TestAJobsIntensityCountsAsInARun(t *testing.T) {
	meter := week.meterWith(func(hour int, watts float64) float64 {
		return watts + float64(trueBusyW*week[hour]*min(1, week[hour]/101))
	})
	for _, log := range []string{week.log(), week.table()} {
		c := calibrate(t, sweepOf(t, log, "workload.intensity=where(processors > 100, 2, 1)"), meter, PowerFile{})
		if s := c.Servers[0]; s.BaseW != trueBaseW || s.BusyW != trueBusyW {
			t.Errorf("%.9s: got %+v", log, s)
		}
	}
}

func TestASpecWithNoWattsGetsThem(t *testing.T) {
	p := sweepOf(t, week.log(), "servers=[{type: node, count: 20, processors: 10, base_w: 0, busy_w: 0}]")
	c := calibrate(t, p, week.meterWith(exact), PowerFile{})
	if s := c.Servers[0]; s.BaseW != trueBaseW || s.BusyW != trueBusyW || *c.SpecEnergyError != -1 {
		t.Errorf("got %+v, and the spec's error is %v", s, *c.SpecEnergyError)
	}
}

// With room for four jobs at once, the simulation starts each three hours before the log did.
func TestEachHourHasThePowerOfBothSchedules(t *testing.T) {
	light := slices.Clone(week)
	for hour := range light {
		light[hour] = 1 + light[hour]/5
	}
	c := calibrate(t, sweepOf(t, light.log()), light.meterWith(exact), PowerFile{})
	for hour := 1; hour < len(light)-3; hour++ {
		h := c.Hours[hour]
		off := []float64{*h.FittedW - light.wattsIn(hour), h.SimulatedW - light.wattsIn(hour+3), h.SpecW - float64(20*130+4*light[hour])}
		if max(slices.Max(off), -slices.Min(off)) > 1e-6 {
			t.Fatalf("hour %d is off by %v W", hour, off)
		}
	}
}

func TestAnHourThatIsHalfMeasuredIsLeftOut(t *testing.T) {
	c := calibrate(t, sweepOf(t, week.log()), week.meter("time_s,power_w", func(hour int, _ time.Time) string {
		secondW := map[bool]float64{false: week.wattsIn(hour)}[hour == 50]
		return fmt.Sprintf("%d,%v\n%d,%v", 3600*hour, week.wattsIn(hour), 3600*hour+1800, secondW)
	}), PowerFile{})
	if len(c.Hours) != len(week)-1 || !says(c.Notes, "1 hours are left out") {
		t.Errorf("got %d hours, and %q", len(c.Hours), c.Notes)
	}
}

func TestTheLowAndHighWattsKeepThePowerAtTheUsualLoad(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	noisy := func(_ int, watts float64) float64 { return watts * (1 + 0.05*random.NormFloat64()) }
	c := calibrate(t, sweepOf(t, week.log()), week.meterWith(noisy), PowerFile{})
	fitted, low, high := c.Scenarios[0].Settings, c.Scenarios[1].Settings, c.Scenarios[2].Settings
	const base, busy = "server.base_w", "server.busy_w"
	if s := c.Servers[0]; low[base] != s.BaseWLow || high[base] != s.BaseWHigh || !(low[busy] > fitted[busy] && fitted[busy] > high[busy]) {
		t.Errorf("got %v for %+v", c.Scenarios, s)
	}
}

func TestKilowattsTakenForWattsAreDoubted(t *testing.T) {
	c := calibrate(t, sweepOf(t, week.log()), week.meterWith(func(_ int, watts float64) float64 { return watts / 1000 }), PowerFile{})
	if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "--power-unit") {
		t.Errorf("got %q", c.Warnings)
	}
}

func TestNoWattsAreNegative(t *testing.T) {
	c := calibrate(t, sweepOf(t, week.log()), week.meterWith(func(hour int, _ float64) float64 { return float64(10*week[hour] - 5) }), PowerFile{})
	if s := c.Servers[0]; s.BaseW != 0 || s.BaseWLow != 0 || math.Abs(s.BusyW-10) > 0.1 || len(c.Warnings) != 1 {
		t.Errorf("got %+v, %q", s, c.Warnings)
	}
}

// The noise is 3% of the power, and most of it lasts for hours.
func TestTheRangeHoldsThePlantedWattsAtItsRate(t *testing.T) {
	const logs, meters = 20, 25
	for _, days := range []int{4, 7, 28} {
		random := rand.New(rand.NewPCG(2, uint64(days)))
		var fitted, holdsBase, holdsBusy, clockWarnings float64
		for range logs {
			busy := wandering(random, days)
			p := sweepOf(t, busy.log())
			l := loads{known: span{0, float64(len(busy) * secondsPerHour)}}
			m := &meter{Series: &series.Series{EndS: l.known.toS, StepS: secondsPerHour, Values: make([]float64, len(busy))}}
			for hour := range busy {
				l.recorded = append(l.recorded, pulse{hourGrid{}.hour(hour), float64(busy[hour]) / 200})
				m.TimesS = append(m.TimesS, l.recorded[hour].fromS)
			}
			for range meters {
				c, lasting := &Calibration{}, 0.0
				for hour := range busy {
					lasting = 0.8*lasting + 0.015*random.NormFloat64()
					m.Values[hour] = busy.wattsIn(hour) * (1 + lasting + 0.015*random.NormFloat64())
				}
				c.fitWatts(m, l, p.Plan.Spec().Settings.Hardware)
				count := map[bool]float64{true: 1}
				clockWarnings += count[c.ClockShiftH != 0]
				for _, s := range c.Servers {
					fitted++
					holdsBase += count[s.BaseWLow <= trueBaseW && trueBaseW <= s.BaseWHigh]
					holdsBusy += count[s.BusyWLow <= trueBusyW && trueBusyW <= s.BusyWHigh]
				}
			}
		}
		t.Logf("%d days: %v fitted, base_w held in %.1f%%, busy_w in %.1f%%; %v false warnings of the clock",
			days, fitted, 100*holdsBase/fitted, 100*holdsBusy/fitted, clockWarnings)
		const slack = 0.04 // four standard errors of 500 trials
		if math.Abs(holdsBase/fitted-confidence) > slack || math.Abs(holdsBusy/fitted-confidence) > slack ||
			fitted < 0.9*logs*meters || clockWarnings > 0.01*logs*meters {
			t.Errorf("over %d days, the ranges do not hold at about %v", days, confidence)
		}
	}
}

func TestWhatCannotBeToldIsDeclined(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	noisy := func(_ int, watts float64) float64 { return watts * (1 + 0.02*random.NormFloat64()) }
	flat := cluster(slices.Repeat([]int{150}, len(week)))
	oneDip := slices.Clone(flat)
	copy(oneDip[30:], []int{20, 20, 20})
	late := func(by time.Duration) string {
		return week.meter("start,power_w", func(hour int, at time.Time) string {
			return fmt.Sprint(at.Add(by).Format(time.RFC3339), ",", week.wattsIn(hour))
		})
	}
	for _, d := range []struct {
		busy        cluster
		meter, want string
	}{
		{flat, flat.meterWith(noisy), "The load varies too little to separate"},
		{oneDip, oneDip.meterWith(noisy), "The load varies too little"},
		{week, flat.meterWith(noisy), "follows it too loosely"},
		{week, week.meterWith(func(_ int, watts float64) float64 { return 9000 - watts }), "follows it too loosely"},
		{week, week[:72].meterWith(noisy), "too short"},
		{week[:72], week.meterWith(noisy), "too short"},
		{week, late(150 * time.Hour), "hardly overlap"},
		{week, late(-9000 * time.Hour), "hardly overlap"},
		{week, "time_s,power\n0,1\n86400,2\n172800,3\n", "24 h apart"},
	} {
		c := calibrate(t, sweepOf(t, d.busy.log()), d.meter, PowerFile{})
		if !strings.Contains(c.Declined, d.want) || len(c.Servers) > 0 || c.EnergyError != nil || c.SpecLines+c.ServersCSV != "" {
			t.Errorf("got %q, %+v; want %q", c.Declined, c.Servers, d.want)
		}
	}
}

func TestAClockThatIsOffIsPointedOut(t *testing.T) {
	p, random := sweepOf(t, week.log()), rand.New(rand.NewPCG(4, 4))
	for _, shiftH := range []int{-12, -8, -1, 0, 1, 2, 10} {
		c := calibrate(t, p, week.meter("start,power_w", func(hour int, at time.Time) string {
			return fmt.Sprint(at.Add(time.Duration(shiftH)*time.Hour).Format(time.RFC3339), ",", week.wattsIn(hour)+40*random.NormFloat64())
		}), PowerFile{})
		if c.ClockShiftH != shiftH || says(c.Warnings, " h later") != (shiftH > 0) || says(c.Warnings, " h earlier") != (shiftH < 0) {
			t.Errorf("a shift of %d h is taken for %d h: %q", shiftH, c.ClockShiftH, c.Warnings)
		}
	}
}

func TestALogWithNoDatesIsGivenOne(t *testing.T) {
	p := sweepOf(t, week[5:].table())
	if c := calibrate(t, p, week.meterWith(exact), PowerFile{}); c.ClockShiftH != 5 || !strings.Contains(c.Notes[1], "--log-start") {
		t.Errorf("with no date: a shift of %d h, and %q", c.ClockShiftH, c.Notes)
	}
	swf := "" // whose time 0, unlike a table's, moves to the start of a window
	for hour, busy := range week[5:] {
		swf += fmt.Sprintf("%d %d -1 3600 %d -1 -1 -1 -1 -1 1 1 1 1 1 1 -1 -1\n", hour+1, 3600*hour, busy)
	}
	for _, p := range []*load.Sweep{p, sweepOf(t, swf, "workload.from_s=7200")} {
		if c := calibrate(t, p, week.meterWith(exact), PowerFile{LogStart: "2025-03-03T06:00+01:00"}); *c.HourlyError > 1e-9 {
			t.Errorf("with its date: an error of %v", *c.HourlyError)
		}
	}
}

func TestWrongMetersAreRefused(t *testing.T) {
	p := sweepOf(t, week.log())
	for meter, want := range map[string]string{
		strings.Replace(week.meterWith(exact), "power_w", "power (kVA)", 1): "set --power-unit",
		strings.Replace(week.meterWith(exact), "power_w", "energy_kwh", 1):  "so it is no counter",
		"time (local),power\n2025-03-03,1\n2025-03-04,1\n":                  "set --power-time-zone",
		"time,power\n03/03/2025 00:00,1\n04/03/2025 00:00,1\n":              "set --power-date-order",
		"time,pdu,power\n2025-03-03,a,1\n2025-03-03,b,2\n2025-03-04,a,1\n":  "set --power-where",
	} {
		_, err := Of(t.Context(), p, PowerFile{Path: inputtest.Write(t, "meter.csv", meter)})
		inputtest.WantError(t, err, want)
	}
}

// The reference figures are those of NumPy's least squares.
func TestAWeekOfSURF(t *testing.T) {
	p, err := load.From(load.Source{Overrides: []string{
		"workload.trace=" + inputtest.Shared(t, "power/surf-tasks.parquet"), "room.pue=1.2", "grid.heuristic=uniform",
		"servers=[{type: lisa, count: 277, processors: 16, idle_w: 25, full_w: 174}]",
	}})
	if err != nil {
		t.Fatal(err)
	}
	c, err := Of(t.Context(), p, PowerFile{Path: inputtest.Shared(t, "power/surf-power.csv")})
	if err != nil || len(c.Servers) != 1 || len(c.Warnings) > 0 {
		t.Fatalf("%v %+v", err, c)
	}
	if math.Abs(*c.EnergyError) > 0.03 || *c.HourlyError > 0.06 {
		t.Errorf("the held-out errors are %v and %v", *c.EnergyError, *c.HourlyError)
	}
	s := c.Servers[0]
	got := fmt.Sprintf("%.1f %.1f %.3f %.3f %.3f", s.BaseW, 16*s.BusyW, *c.EnergyError, *c.HourlyError, *c.SpecEnergyError)
	if want := "32.5 109.9 0.015 0.046 0.132"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
