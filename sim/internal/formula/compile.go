package formula

// lifetime says how long a step's result holds.
type lifetime int

const (
	perRun lifetime = iota
	perJob
	perDecision
	lifetimes
)

func (d dependence) lifetime() lifetime {
	switch {
	case d&onMoment != 0:
		return perDecision
	case d&onJob != 0:
		return perJob
	}
	return perRun
}

// program is a formula as a list of steps, of which the last gives its value.
// Those whose results hold longest come first, so a decision runs only a tail of the list.
type program struct {
	steps []step
	first [lifetimes]int // the first step of each lifetime
}

// step computes a node for all servers. One that depends on no server is a
// single step, however large, and its result has one element.
type step struct {
	*node
	inputs [3]int // the steps that give its operands; the last is repeated
}

// compile lists the steps of a simplified tree. A part that is written twice is computed once.
func compile(root *node) *program {
	p, stepOf := &program{}, map[string]int{}
	var add func(n *node, lifetime lifetime)
	add = func(n *node, lifetime lifetime) {
		s := step{node: n}
		if n.depends&onServer != 0 && len(n.operands) > 0 {
			for _, operand := range n.operands {
				add(operand, lifetime)
			}
		}
		if n.depends.lifetime() != lifetime {
			return
		}
		key := n.String()
		if _, done := stepOf[key]; done {
			return
		}
		for i := 0; i < len(s.inputs) && len(n.operands) > 0; i++ {
			s.inputs[i] = stepOf[n.operands[min(i, len(n.operands)-1)].String()]
		}
		stepOf[key], p.steps = len(p.steps), append(p.steps, s)
	}
	for lifetime := range lifetimes {
		p.first[lifetime] = len(p.steps)
		add(root, lifetime)
	}
	return p
}
