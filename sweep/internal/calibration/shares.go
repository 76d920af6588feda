package calibration

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// shares says how the watts of the whole room are divided among the types of server. One meter gives only two
// numbers, the idle and the busy power of all servers, so the types keep the spec's proportions.
type shares struct {
	*spec.Hardware
	counts       []int     // the servers of each type
	baseW, busyW []float64 // by type: the spec's watts, or 1 for all if it gives none
	room, ofSpec line      // the whole room's, with those watts and with the spec's own
}

func sharesOf(h *spec.Hardware) shares {
	s := shares{Hardware: h, counts: make([]int, len(h.Types))}
	for _, t := range h.Servers {
		s.counts[t]++
	}
	for _, t := range h.Types {
		s.baseW, s.busyW = append(s.baseW, t.BaseW), append(s.busyW, t.BusyW)
	}
	s.ofSpec = s.sum()
	if s.ofSpec.idleW == 0 {
		s.baseW = slices.Repeat([]float64{1}, len(h.Types))
	}
	if s.ofSpec.riseW == 0 {
		s.busyW = slices.Repeat([]float64{1}, len(h.Types))
	}
	s.room = s.sum()
	return s
}

func (s shares) sum() (room line) {
	for t, count := range s.counts {
		room.idleW += float64(float64(count) * s.baseW[t])
		room.riseW += float64(float64(count*s.Types[t].Processors) * s.busyW[t])
	}
	return room
}

// wattsOf shares out a line of the whole room to one type.
func (s shares) wattsOf(l line, t int) (baseW, busyW float64) {
	return rounded(max(0, l.idleW) / s.room.idleW * s.baseW[t]), rounded(max(0, l.riseW) / s.room.riseW * s.busyW[t])
}

// isMixed reports whether it matters on which server a job runs.
func (s shares) isMixed() bool {
	return slices.ContainsFunc(s.Servers, func(t int) bool { return s.busyW[t] != s.busyW[s.Servers[0]] })
}

var digits = regexp.MustCompile(`\d+`)

// typesByName gives a log's nodes, in the order of their names, the types of the spec's servers.
// It returns nil unless they are as many, and the types differ.
func (s shares) typesByName(names []string) []int {
	if len(names) != len(s.Servers) || !s.isMixed() {
		return nil
	}
	padded, order := make([]string, len(names)), make([]int, len(names))
	for node, name := range names {
		// Padding puts n9 before n10.
		padded[node] = digits.ReplaceAllStringFunc(name, func(n string) string { return fmt.Sprintf("%20s", n) })
		order[node] = node
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(padded[a], padded[b]) })
	types := make([]int, len(names))
	for server, node := range order {
		types[node] = s.Servers[server]
	}
	return types
}

// relativeBusyW returns what a processor of some nodes draws, over the mean of all processors.
func (s shares) relativeBusyW(typeOf []int, nodes []int32) float64 {
	if len(nodes) == 0 {
		return 1
	}
	var watts, processors float64
	for _, node := range nodes {
		count := float64(s.Types[typeOf[node]].Processors)
		watts, processors = watts+float64(count*s.busyW[typeOf[node]]), processors+count
	}
	return watts / processors / (s.room.riseW / float64(s.Processors()))
}
