package trace

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

// The limits on the nodes of a log, and on their mentions in its different lists.
const (
	maxNodes        = 1_000_000
	maxNodeMentions = 200_000_000
)

var errTooManyNodes = fmt.Errorf("the limit is %d nodes, and %d in all the different lists of a log",
	maxNodes, maxNodeMentions)

// nodeLists keeps each different list of nodes once. The first is empty.
type nodeLists struct {
	names    []string
	byName   map[string]int32
	lists    [][]int32
	byText   map[string]int
	mentions int
}

func newNodeLists() *nodeLists {
	noNodes := map[string]int{"None assigned": 0, "-1": 0}
	return &nodeLists{byName: map[string]int32{}, lists: [][]int32{nil}, byText: noNodes}
}

// add returns the index of a list.
func (n *nodeLists) add(written string) (int, error) {
	if list, seen := n.byText[written]; seen || sheet.MeansNoValue([]byte(written)) {
		return list, nil
	}
	names, err := expandNodes(written)
	if err != nil {
		return 0, err
	}
	var nodes []int32
	for _, name := range names {
		node, seen := n.byName[name]
		if !seen {
			node = int32(len(n.names))
			n.names, n.byName[name] = append(n.names, name), node
		}
		nodes = append(nodes, node)
	}
	n.byText[written] = n.keep(nodes)
	if len(n.names) > maxNodes || n.mentions > maxNodeMentions {
		return 0, errTooManyNodes
	}
	return n.byText[written], nil
}

func (n *nodeLists) join(a, b int) int { return n.keep(slices.Concat(n.lists[a], n.lists[b])) }

func (n *nodeLists) keep(nodes []int32) int {
	slices.Sort(nodes)
	nodes = slices.Clone(slices.Compact(nodes))
	n.lists, n.mentions = append(n.lists, nodes), n.mentions+len(nodes)
	return len(n.lists) - 1
}

var (
	// nodePatternForm is what stands between the commas and spaces that are outside brackets.
	nodePatternForm = regexp.MustCompile(`(?:[^\s,;\[]|\[[^\]]*\]?)+`)
	nodeNameForm    = regexp.MustCompile(`^[\w.-]*$`)
	bareRangeForm   = regexp.MustCompile(`^\d+-\d+$`)
	// listForm is a list as Python or a database prints it.
	listForm = regexp.MustCompile(`^\{(.*)\}$|^\[(\s*['"].*|[\d, ]*)\]$`)
)

// expandNodes returns the names in a list such as n[01-03,07],gpu1, as "scontrol show hostnames" does.
// It also reads {7,7,9}, ['a', 'b'] and Batsim's 0-3 5.
func expandNodes(written string) (names []string, err error) {
	if found := listForm.FindStringSubmatch(written); found != nil {
		written = strings.NewReplacer(`'`, " ", `"`, " ").Replace(found[1] + found[2])
	}
	for _, pattern := range nodePatternForm.FindAllString(written, -1) {
		if bareRangeForm.MatchString(pattern) {
			pattern = "[" + pattern + "]"
		}
		if names, err = appendNodes(names, "", pattern); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// appendNodes appends each name that starts with a prefix and goes on as a pattern does.
func appendNodes(names []string, prefix, pattern string) (_ []string, err error) {
	const longestName = 255
	plain, rest, hasRanges := strings.Cut(pattern, "[")
	ranges, rest, isClosed := strings.Cut(rest, "]")
	prefix += plain
	switch {
	case !nodeNameForm.MatchString(plain) || hasRanges != isClosed || len(prefix) > longestName:
		return nil, errors.New("want names with commas between them, perhaps with ranges as in n[01-03,07]")
	case len(names) == maxNodes:
		return nil, errTooManyNodes
	case !hasRanges:
		return append(names, prefix), nil
	}
	for each := range strings.SplitSeq(ranges, ",") {
		low, high, isRange := strings.Cut(each, "-")
		if !isRange {
			high = low
		}
		first, last := digits([]byte(low)), digits([]byte(high))
		if first < 0 || last < first {
			return nil, fmt.Errorf("%.20q is no range of numbers", each)
		}
		for number := first; number <= last; number++ {
			if names, err = appendNodes(names, fmt.Sprintf("%s%0*d", prefix, len(low), number), rest); err != nil {
				return nil, err
			}
		}
	}
	return names, nil
}
