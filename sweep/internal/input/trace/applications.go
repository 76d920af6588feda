package trace

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

type applicationNames struct {
	known      []string
	bySpelling map[string]int32
}

func (n applicationNames) find(name []byte) int32 {
	const maxSpellings = 1 << 16
	index, seen := n.bySpelling[string(name)]
	if seen {
		return index
	}
	folded := norm.NFKC.String(string(name))
	isSame := func(known string) bool { return strings.EqualFold(norm.NFKC.String(known), folded) }
	index = int32(slices.IndexFunc(n.known, isSame))
	if len(n.bySpelling) < maxSpellings {
		n.bySpelling[string(name)] = index
	}
	return index
}

func (n applicationNames) unknown(name string) string {
	const remedy = "list it under applications in the spec, or give the job a runtime_s"
	if len(n.known) == 0 {
		return "is unknown; " + remedy
	}
	return fmt.Sprintf("is unknown; %s Otherwise, %s", suggest.Hint(name, n.known), remedy)
}
