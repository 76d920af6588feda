package plan

import (
	"fmt"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// CacheKey names something that runs share. It is made of their identity, and
// only this package can make one, so a new setting reaches every cache by itself.
type CacheKey struct {
	settings, placement string
	load                uint64
	seed                int64
}

// RoomKey stands for the hardware and the settings that bear on placement.
func (g *Group) RoomKey() CacheKey {
	return CacheKey{settings: g.Scenario.setup.roomKey}
}

// PlacementKey stands for all that decides where the group's servers stand.
func (g *Group) PlacementKey() CacheKey { return CacheKey{placement: g.PlacementName()} }

// DatacenterKey stands for the placement and every setting.
func (g *Group) DatacenterKey() CacheKey {
	return CacheKey{settings: g.Scenario.Key, placement: g.PlacementName()}
}

// WorkloadKey stands for the load, a seed and every setting.
func (g *Group) WorkloadKey(seed int64) CacheKey {
	return CacheKey{settings: g.Scenario.Key, load: floatKey(g.Load), seed: seed}
}

// PlacementName is [Group.PlacementKey] as the text under which a folder keeps the placement.
func (g *Group) PlacementName() string {
	if g.Variant.Placement == spec.Joint {
		return digest(fmt.Appendln(nil, g.Scenario.Key, g.Load, g.Variant.key.heuristic, spec.Joint))
	}
	return g.RoomKey().settings + " " + g.Variant.key.placement
}
