package formula

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Objective compiles the formula into a cost for each server.
func (f Formula) Objective(name string) choice.Objective {
	program := compile(f.parsed.root)
	return choice.Objective{Name: name, Uses: f.Uses, Start: func(memory *any) choice.Objective {
		m, reused := (*memory).(*machine)
		if !reused {
			m = &machine{}
			m.objective.Costs, *memory = m.costs, m
		}
		m.objective.Name, m.formula, m.program, m.started = name, f, program, false
		return m.objective
	}}
}

// machine runs a program for one decision after another. It keeps its memory from run to run.
type machine struct {
	objective choice.Objective
	formula   Formula
	*program

	started bool
	piece   piece       // what the steps perJob were last run for
	results [][]float64 // by step: in its buffer, or in the simulator's memory
	buffers [][]float64 // by step
	memory  []float64   // of the buffers

	serverOfType []int // one of each, or noServer
}

type piece struct {
	job            int
	width, stretch float64
}

func (m *machine) costs(d *decision, scratch []float64) []float64 {
	stale, now := perDecision, piece{d.Job, d.Width, d.Stretch}
	if !m.started {
		m.start(d)
		stale = perRun
	} else if now != m.piece {
		stale = perJob
	}
	m.piece = now
	for i := m.first[stale]; i < len(m.steps); i++ {
		m.results[i] = m.run(d, &m.steps[i], m.buffers[i])
	}
	costs := m.results[len(m.steps)-1]
	if len(costs) == 1 {
		costs = fill(scratch, costs[0])
	}
	if !d.Candidates.Finite(costs) {
		m.fail(d, costs)
		clear(scratch)
		return scratch
	}
	return costs
}

func (m *machine) start(d *decision) {
	m.started = true
	padded := len(d.Free)
	m.results, m.buffers = kernel.Unshared(m.results, len(m.steps)), kernel.Unshared(m.buffers, len(m.steps))
	m.memory = kernel.Unshared(m.memory, len(m.steps)*padded)
	for i, s := range m.steps {
		m.buffers[i] = m.memory[i*padded:][:padded]
		if s.depends&onServer == 0 {
			m.buffers[i] = m.buffers[i][:1]
		}
	}
	types := d.Fleet.Type[:len(d.Fleet.Slot)]
	m.serverOfType = kernel.Unshared(m.serverOfType, int(slices.Max(types))+1)
	for t := range m.serverOfType {
		m.serverOfType[t] = noServer
	}
	for server, t := range types {
		m.serverOfType[t] = server
	}
}

// run returns a step's result, for which it may use buffer.
func (m *machine) run(d *decision, s *step, buffer []float64) []float64 {
	a, b := m.results[s.inputs[0]], m.results[s.inputs[1]]
	switch {
	case len(buffer) == 1:
		buffer[0] = s.evaluate(d)
	case s.kind == isOperation:
		kernel.Combine(buffer, a, b, s.operation)
	case s.kind == isVariable:
		return s.variable.vector(d, buffer)
	case s.kind == isCoP:
		kernel.Performances(buffer, a, d.Room.Chiller())
	case s.kind == isWhere:
		kernel.Choose(buffer, a, b, m.results[s.inputs[2]])
	case s.kind == isPower && s.operands[1].is(2):
		kernel.Combine(buffer, a, a, kernel.Multiply)
	default:
		m.runByElement(d, s, buffer, a, b)
	}
	return buffer
}

// runByElement runs a step that has no vector form, for as few servers as will do.
func (m *machine) runByElement(d *decision, s *step, results, a, b []float64) {
	inA, inB := kernel.Spread(a), kernel.Spread(b)
	switch {
	case s.depends&onSlot == 0:
		for _, server := range m.serverOfType {
			if server != noServer {
				results[server] = s.transcend(a[server&inA], b[server&inB])
			}
		}
		for server, t := range d.Fleet.Type[:len(d.Fleet.Slot)] {
			results[server] = results[m.serverOfType[t]]
		}
	case s.depends.period() == perDecision:
		for server := range d.Candidates.All {
			results[server] = s.transcend(a[server&inA], b[server&inB])
		}
	default:
		for server := range d.Fleet.Slot {
			results[server] = s.transcend(a[server&inA], b[server&inB])
		}
	}
}

// fail gives the run the error of the first candidate whose cost is not finite, unless it has one.
func (m *machine) fail(d *decision, costs []float64) {
	for server := range d.Candidates.All {
		if d.Err == nil && !finite(costs[server]) {
			d.Err = fmt.Errorf("objective %q: %w", m.objective.Name, m.formula.notFinite(d, costs[server], server))
		}
	}
}
