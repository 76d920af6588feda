package sim

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/steps"
)

// meter integrates over the room's states, which are constant between events,
// and so is exact. The room hands them over in batches.
type meter struct {
	reading
	idle          *heat.Idle
	carbon, price rate
	periods       *periodMeter
}

// reading is what the room has been through. Extremes count only states that last.
type reading struct {
	extraCoolingJ  float64 // above that of the idle room
	supplyCS       float64 // the integral of the supply temperature
	minSupplyC     float64
	facilityJ      float64 // of servers and cooling
	peakFacilityW  float64
	peakComputingW float64
}

// rate charges energy by a signal.
type rate struct {
	signal steps.Cursor
	sum    float64 // joules times the signal
}

func (m *meter) reset(idle *heat.Idle, settings *Meter, periods *periodMeter) {
	*m = meter{
		reading: reading{minSupplyC: math.Inf(1)}, idle: idle, periods: periods,
		carbon: rate{signal: settings.Carbon.cursor()}, price: rate{signal: settings.Price.cursor()},
	}
}

// Integrate implements [heat.Meter].
func (m *meter) Integrate(states []kernel.Step) {
	chiller, idleCoolingW := m.idle.Chiller(), m.idle.CoolingW()
	// In variables of their own, the sums stay in registers.
	extraCoolingJ, supplyCS, facilityJ := m.extraCoolingJ, m.supplyCS, m.facilityJ
	// A power's bits sort as it does, and the greater of two integers takes no branch.
	peakFacilityBits := int64(math.Float64bits(m.peakFacilityW))
	peakComputingBits := int64(math.Float64bits(m.peakComputingW))
	for i := 1; i < len(states); i++ {
		state := &states[i-1]
		seconds := states[i].TimeS - state.TimeS
		if seconds <= 0 {
			continue
		}
		supplyC, coolingW := chiller.RedlineC-state.PeakC, state.HeatW/chiller.CoP(state.PeakC)
		facilityW := state.HeatW + coolingW
		extraCoolingJ += float64((coolingW - idleCoolingW) * seconds)
		supplyCS += float64(supplyC * seconds)
		facilityJ += float64(facilityW * seconds)
		peakFacilityBits = max(peakFacilityBits, int64(math.Float64bits(facilityW)))
		peakComputingBits = max(peakComputingBits, int64(math.Float64bits(state.HeatW)))
		if supplyC < m.minSupplyC {
			m.minSupplyC = supplyC
		}
	}
	m.reading = reading{
		extraCoolingJ, supplyCS, m.minSupplyC, facilityJ,
		math.Float64frombits(uint64(peakFacilityBits)), math.Float64frombits(uint64(peakComputingBits)),
	}
	m.carbon.charge(states, chiller)
	m.price.charge(states, chiller)
	if m.periods.isOn() {
		m.periods.addStates(states, chiller)
	}
}

func (r *rate) charge(states []kernel.Step, chiller *kernel.Chiller) {
	if !r.signal.Valid() {
		return
	}
	for i := 1; i < len(states); i++ {
		state := &states[i-1]
		facilityW := state.HeatW + state.HeatW/chiller.CoP(state.PeakC)
		r.sum += float64(facilityW * r.signal.Integrate(state.TimeS, states[i].TimeS))
	}
}

// report fills in the meter's part of a result.
func (m *meter) report(meteredS float64, result *Result) {
	result.MeteredS = meteredS
	result.FacilityEnergyKWh = m.facilityJ / joulesPerKWh
	result.PeakFacilityPowerW = definedIf(meteredS > 0, m.peakFacilityW)
	result.PeakComputingPowerW = definedIf(meteredS > 0, m.peakComputingW)
	result.CarbonKg, result.HasCarbon = m.carbon.sum/joulesPerKWh/gramsPerKg, m.carbon.signal.Valid()
	result.ElectricityCost, result.HasPrice = m.price.sum/joulesPerKWh, m.price.signal.Valid()
}
