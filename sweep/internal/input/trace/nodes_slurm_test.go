//go:build integration && linux

package trace

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

func TestNodeListsExpandAsScontrolDoes(t *testing.T) {
	// These commands need no daemon. With no configuration, though, Slurm would look for a controller.
	config := inputtest.Write(t, "slurm.conf", "ClusterName=test\nSlurmctldHost=localhost(127.0.0.1)\n")
	show := func(what, list string) []string {
		command := exec.CommandContext(t.Context(), "unshare", "--net", "scontrol", "show", what, list)
		command.Env = append(os.Environ(), "SLURM_CONF="+config)
		printed, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("scontrol show %s %s, in its own network, which needs root: %v\n%s", what, list, err, printed)
		}
		return strings.Fields(string(printed))
	}
	check := func(list string) {
		got, err := expandNodes(list)
		want := show("hostnames", list)
		// With three or more ranges in a name the order differs, which nothing depends on.
		if slices.Sort(got); err != nil || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: got %q, %v; scontrol gives %q", list, got, err, want)
		}
	}
	for list := range nodeListCases {
		check(list)
	}
	forms := []string{"n%d", "n%03d", "gpu-a%02d", "r1c%d", "r2c%d", "nid%06d", "a.b_%d"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		names := []string{"login"}
		for range 1 + random.IntN(6) {
			form, first := forms[random.IntN(len(forms))], random.IntN(110)
			for i := range 1 + random.IntN(15) {
				names = append(names, fmt.Sprintf(form, first+i))
			}
		}
		check(show("hostlistsorted", strings.Join(names, ","))[0]) // as sacct prints it
	}
}
