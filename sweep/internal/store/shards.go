package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

// The shares of a plan follow from its inputs, which neither status nor merge has. So each shard
// notes them all, in a file that is named like a part, and the same for every shard.
const sharesSuffix = ".shares"

func (s *Store) sharesPrefix(planID string) string { return "shards-" + planID + "-by" + s.tag + "-" }

// SaveShares notes how a plan is cut into shards.
func (s *Store) SaveShares(planID string, shares []plan.Range) error {
	ends := make([]int64, len(shares))
	for i, share := range shares {
		ends[i] = share.To
	}
	content, _ := json.Marshal(ends) // numbers cannot fail
	path := filepath.Join(s.dir, fmt.Sprint(s.sharesPrefix(planID), len(shares), sharesSuffix))
	if stored, _ := os.ReadFile(path); !bytes.Equal(stored, content) {
		return disk.Write(path, content)
	}
	_ = os.Chtimes(path, time.Now(), time.Now()) // at worst, status speaks of an earlier number of shards
	return nil
}

// Shares returns how a plan was last cut into shards, or nothing if that is not known.
func (s *Store) Shares(p *plan.Plan) (shares []plan.Range) {
	entries, _ := disk.List(s.dir)
	var latest time.Time
	var content []byte
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), s.sharesPrefix(p.ID)) {
			continue
		}
		if info, err := entry.Info(); err == nil && !info.ModTime().Before(latest) {
			latest = info.ModTime()
			content, _ = os.ReadFile(filepath.Join(s.dir, entry.Name()))
		}
	}
	var ends []int64
	if err := json.Unmarshal(content, &ends); err != nil {
		return nil
	}
	from := int64(0)
	for _, to := range ends {
		if to < from || to > p.Simulations {
			return nil
		}
		shares, from = append(shares, plan.Range{From: from, To: to}), to
	}
	return shares
}
