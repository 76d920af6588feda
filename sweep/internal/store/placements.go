package store

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

const placementsKind = "placements"

var placementColumns = []table.Column{
	{Name: "key", Kind: table.String}, {Name: "server_type", Kind: table.String},
	{Name: "reference_power_w", Kind: table.Double}, {Name: "rise_c", Kind: table.Double},
}

// Placement is where servers stand, stored so that a merge needs no input file.
type Placement struct {
	Key   string // as plan.Group.PlacementName
	Slots []Slot
}

// Slot is one rack slot of a placement.
type Slot struct {
	ServerType    string // empty for an empty slot
	PowerW, RiseC float64
}

// SavePlacements adds a part with the given placements, whose keys must differ.
func (s *Store) SavePlacements(placements []Placement) error {
	return s.save(placementsKind, placementColumns, func(add func([]table.Value)) {
		for _, p := range placements {
			for _, slot := range p.Slots {
				add([]table.Value{
					table.Text(p.Key), table.Text(slot.ServerType), table.Float(slot.PowerW), table.Float(slot.RiseC),
				})
			}
		}
	})
}

// Placements finds stored placements, holding one part in memory at a time.
type Placements struct {
	partOf map[string]string
	loaded map[string][]Slot
}

// Placements indexes the stored placements, and returns the paths of damaged parts.
func (s *Store) Placements() (p *Placements, damaged []string, err error) {
	p = &Placements{partOf: map[string]string{}}
	wanted := func(name string) bool { return strings.HasPrefix(name, placementsKind) && s.whyUnfit(name) == "" }
	damaged, err = s.each(wanted, func(name string, part *table.Reader) error {
		err := p.load(part)
		for key := range p.loaded {
			p.partOf[key] = filepath.Join(s.dir, name)
		}
		return err
	})
	return p, damaged, err
}

func (p *Placements) load(part *table.Reader) error {
	p.loaded = map[string][]Slot{}
	if !slices.Equal(part.Columns(), placementColumns) {
		return errNotAPart
	}
	for row, err := range part.Rows() {
		if err != nil {
			return err
		}
		key := row[0].Text()
		p.loaded[key] = append(p.loaded[key], Slot{row[1].Text(), row[2].Float(), row[3].Float()})
	}
	return nil
}

// Has reports whether a placement is stored.
func (p *Placements) Has(key string) bool { return p.partOf[key] != "" }

// Get returns a stored placement.
func (p *Placements) Get(key string) ([]Slot, error) {
	if slots, ok := p.loaded[key]; ok {
		return slots, nil
	}
	part, err := openPart(p.partOf[key])
	if err == nil {
		err = p.load(part)
	}
	return p.loaded[key], err
}
