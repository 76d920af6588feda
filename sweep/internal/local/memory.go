package local

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// DefaultMemory returns the bytes that this process may use, given the machine,
// its cgroup's limit and Slurm's. It is the greatest int64 if none is known.
func DefaultMemory() int64 {
	var least uint64 = math.MaxInt64
	for _, read := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup, fromSlurm} {
		if bytes, err := read(); err == nil && bytes > 0 {
			least = min(least, bytes)
		}
	}
	return int64(least)
}

// fromSlurm serves sites that watch a job's memory without a cgroup.
func fromSlurm() (bytes uint64, err error) {
	mebibytes, err := strconv.ParseUint(os.Getenv("SLURM_MEM_PER_NODE"), 10, 40)
	return mebibytes << 20, err
}

// workersFor returns how many of the wanted workers fit in memory, or an error if not even one does.
func (o *Options) workersFor(need world.Memory) (int, error) {
	bytes := float64(cmp.Or(o.MemoryBytes, DefaultMemory()))
	workers := min(o.wantedWorkers(), need.WorkersWithin(bytes))
	if workers == 0 {
		return 0, load.BadInput(fmt.Errorf("the largest run needs about %.0f MB of memory, and there are %.0f MB; "+
			"take fewer jobs or servers, switch off output.jobs and output.timeline, or raise the limit with --memory",
			need.With(1)/1e6, bytes/1e6))
	}
	return workers, nil
}

// ParseMemory reads a size as Slurm does: a number and K, M, G or T, which count in 1024s. With none it is M.
func ParseMemory(text string) (bytes int64, err error) {
	upper := strings.ToUpper(text)
	number := strings.TrimRight(upper, "KMGTIB")
	unit := cmp.Or(upper[len(number):], "M")
	power := strings.IndexByte("BKMGT", unit[0])
	isUnit := unit == "B" || power > 0 && slices.Contains([]string{"", "I", "B", "IB"}, unit[1:])
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if size = math.Ldexp(size, 10*power); err != nil || !isUnit || !(size >= 0 && size < math.MaxInt64) {
		return 0, fmt.Errorf("%q is not a size such as 500M or 16G", text)
	}
	return int64(size), nil
}
