// Package probe fingerprints the simulator, by what it gives for small fixed
// sweeps. A build that computes other values is noticed by that, though nobody
// raised a version, and one that computes the same has the same fingerprints on every CPU.
package probe

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"math"
	"sync"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// Fingerprints returns a hash for each part of the simulator that a plan uses, by a name that can stand in a sentence.
func Fingerprints(p *plan.Plan) (map[string]string, error) {
	fingerprints := map[string]string{}
	for _, each := range probesFor(p) {
		once, _ := taken.LoadOrStore(each.name, sync.OnceValues(each.take))
		var err error
		if fingerprints[each.name], err = once.(func() (string, error))(); err != nil {
			return nil, fmt.Errorf("%s: %w", each.name, err)
		}
	}
	return fingerprints, nil
}

var taken sync.Map // they depend on nothing but the build

// probe is one fixed sweep.
type probe struct {
	name string
	// keys are members of a JSON object that join the fixed room.
	keys string
	// more, if set, hashes what the metrics of a group do not show.
	more func(hash.Hash, *world.World, *plan.Group) error
}

// room has an empty slot, servers too narrow for some jobs, and one on which jobs take seconds.
const room = `"room": {"rows": 2, "racks": 2, "height": 3}, "grid.seeds": 1, "grid.load": 6, "workload.hours": 1, "servers": [
	{"type": "i7-4770R", "count": 3, "processors": 6}, {"type": "e5-2697v2", "count": 3, "processors": 7},
	{"type": "i7-4600U", "count": 4, "processors": 4}, {"type": "quick", "processors": 2, "speed": 900, "busy_w": 9}]`

func (p probe) take() (string, error) {
	// As from a manifest, so that no default bears on it.
	s, err := spec.FromTree("probe", []byte("{"+room+", "+p.keys+"}"))
	if err != nil {
		return "", err
	}
	planned, err := plan.New([]*spec.Spec{s}, nil, plan.ModelVersion)
	if err != nil {
		return "", err
	}
	w, err := world.New(planned, nil)
	if err != nil {
		return "", err
	}
	sum, metrics, runner := sha256.New(), sim.Metrics(), w.NewRunner(sim.Observer{})
	for g := range planned.Groups(planned.All()) {
		err := runner.Run(context.Background(), &g, func(_ int64, _ []workload.Job, result *sim.Result) error {
			for _, metric := range metrics {
				add(sum, metric.Of(result))
			}
			return nil
		})
		if err == nil && p.more != nil {
			err = p.more(sum, w, &g)
		}
		if err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%.8x", sum.Sum(nil)), nil
}

func add(sum hash.Hash, values ...float64) {
	for _, value := range values {
		if math.IsNaN(value) {
			value = math.NaN() // processors differ in its bits
		}
		sum.Write(binary.LittleEndian.AppendUint64(make([]byte, 0, 8), math.Float64bits(value)))
	}
}
