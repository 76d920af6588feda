package load

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// Room says in a sentence which room is simulated.
func (p *Sweep) Room() string {
	const mostNamed = 4
	var rooms []string
	for s := range p.Plan.Scenarios() {
		if room := p.DescribeRoom(&s.Settings); !slices.Contains(rooms, room) {
			if len(rooms) == mostNamed {
				rooms = append(rooms, "and others")
				break
			}
			rooms = append(rooms, room)
		}
	}
	sentence := strings.Join(rooms, "; ")
	return strings.ToUpper(sentence[:1]) + sentence[1:] + "."
}

// DescribeRoom names the room of some settings, in a phrase.
func (p *Sweep) DescribeRoom(s *spec.Settings) string {
	if !s.HasHeatModel() {
		return fmt.Sprintf("a PUE of %v, with no heat model", s.Room.PUE)
	}
	heat := s.Room.Heat
	changes := ""
	if heat.Transpose {
		changes += ", transposed"
	}
	if heat.Scale != 1 {
		changes += fmt.Sprintf(", scaled by %v", heat.Scale)
	}
	if s.Room.PUE != 0 {
		changes += fmt.Sprintf(", cooled at a PUE of %v", s.Room.PUE)
	}
	slots := p.World.Slots(s)
	if s.HasMatrix() {
		return fmt.Sprintf("the %s matrix in %s (%d slots%s)", heat.Kind, filepath.Base(heat.Matrix.Name), slots, changes)
	}
	l := p.World.Layout(s)
	return fmt.Sprintf("the built-in room (%d × %d racks of %d%s), a calibrated model", l.Rows, l.Racks, l.Height, changes)
}

// RoomOnly plans the room of a sweep's first run, and returns the whole spec and the servers that the room is for.
// Those need not fit.
func RoomOnly(source Source) (p *Sweep, whole *spec.Spec, servers *spec.Hardware, err error) {
	specs, errs := source.readSpecs()
	if err := errors.Join(errs...); err != nil {
		return nil, nil, nil, err
	}
	s, err := specs[0].RoomOnly()
	servers, errs = s.Settings.Hardware, []error{err}
	hashes := map[spec.File]string{} // a file with no hash is not read
	if file := s.Settings.Room.Heat.Matrix; s.Settings.HasMatrix() {
		hashes[file], err = disk.Hash(s.Path(file))
		errs = append(errs, s.AtKey(file.Key, err))
		s.Settings.Hardware = servers.FirstServer()
	}
	p = &Sweep{}
	p.Plan, err = plan.New([]*spec.Spec{s}, hashes, plan.ModelVersion)
	if err := errors.Join(append(errs, err)...); err != nil {
		return nil, nil, nil, err
	}
	p.World, err = world.New(p.Plan, s.Path)
	return p, specs[0], servers, err
}
