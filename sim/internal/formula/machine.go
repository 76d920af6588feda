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
	reads := choice.NoInlets
	if f.Uses("rise_c") {
		reads = choice.Anything
	}
	return choice.Objective{Name: name, Reads: reads, Uses: f.Uses, Start: func(memory *any) choice.Objective {
		m, reused := (*memory).(*machine)
		if !reused {
			m = &machine{}
			m.objective.Costs, *memory = m.costs, m
		}
		m.objective.Name, m.objective.Reads, m.formula, m.program, m.started = name, reads, f, program, false
		return m.objective
	}}
}

// machine runs a program for one decision after another. It keeps its memory from run to run.
type machine struct {
	objective choice.Objective
	formula   Formula
	*program

	started   bool
	piece     choice.Piece // what the steps perJob were last run for
	registers []register   // by step
	memory    []float64    // of their buffers

	serverOfType []int // one of each, or noServer
}

// register is a step with its memory.
type register struct {
	node
	inputs [3]*register
	buffer []float64 // of one element, if the step depends on no server
	result []float64 // the buffer, or for a name perhaps the simulator's own memory
}

func (m *machine) costs(d *decision, scratch []float64) []float64 {
	stale := perDecision
	if !m.started {
		m.start(d)
		stale = perRun
	} else if d.Piece != m.piece {
		stale = perJob
	}
	m.piece = d.Piece
	m.run(d, m.registers[m.first[stale]:])
	costs := m.registers[len(m.steps)-1].result
	if len(costs) == 1 {
		costs = kernel.Fill(scratch, costs[0])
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
	m.registers = kernel.Unshared(m.registers, len(m.steps))
	m.memory = kernel.Unshared(m.memory, len(m.steps)*padded)
	for i, s := range m.steps {
		r := &m.registers[i]
		r.node, r.buffer = *s.node, m.memory[i*padded:][:padded]
		if s.depends&onServer == 0 {
			r.buffer = r.buffer[:1]
		}
		r.result = r.buffer
		for j, input := range s.inputs {
			r.inputs[j] = &m.registers[input]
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

func (m *machine) run(d *decision, registers []register) {
	for i := range registers {
		switch r := &registers[i]; {
		case r.kind == isVariable && len(r.buffer) == 1:
			r.buffer[0] = r.variable.scalar(d)
		case r.kind == isVariable:
			r.result = r.variable.vector(d, r.buffer)
		case len(r.buffer) == 1:
			r.buffer[0] = r.evaluate(d)
		case r.kind == isOperation:
			kernel.Combine(r.buffer, r.inputs[0].result, r.inputs[1].result, r.operation)
		case r.kind == isCoP:
			kernel.Performances(r.buffer, r.inputs[0].result, d.Room.Chiller())
		case r.kind == isWhere:
			kernel.Choose(r.buffer, r.inputs[0].result, r.inputs[1].result, r.inputs[2].result)
		case r.kind == isPower && r.operands[1].is(2):
			kernel.Combine(r.buffer, r.inputs[0].result, r.inputs[0].result, kernel.Multiply)
		default:
			m.runByElement(d, r)
		}
	}
}

// runByElement runs a step that has no vector form, for as few servers as will do.
func (m *machine) runByElement(d *decision, r *register) {
	results, a, b := r.buffer, r.inputs[0].result, r.inputs[1].result
	inA, inB := kernel.Spread(a), kernel.Spread(b)
	switch {
	case r.depends&onSlot == 0:
		for _, server := range m.serverOfType {
			if server != noServer {
				results[server] = r.applyByElement(a[server&inA], b[server&inB])
			}
		}
		for server, t := range d.Fleet.Type[:len(d.Fleet.Slot)] {
			results[server] = results[m.serverOfType[t]]
		}
	case r.depends.lifetime() == perDecision:
		for server := range d.Candidates.All {
			results[server] = r.applyByElement(a[server&inA], b[server&inB])
		}
	default:
		for server := range d.Fleet.Slot {
			results[server] = r.applyByElement(a[server&inA], b[server&inB])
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
