package spec

import (
	"errors"
	"strings"
)

// PUEKey is the key that gives cooling as a constant share of the servers' power.
const PUEKey = "room.pue"

const greatestPUE = 100

var aPUE = form[PUE]{schema: aNumber(1, greatestPUE).schema, parse: func(raw any) (PUE, error) {
	pue, err := number(1, greatestPUE)(raw)
	return PUE(pue), err
}}

func hasCurve(s *Settings) bool { return s.Room.PUE == 0 }

// checkCooling refuses a PUE beside a curve. The default curve may stand, as it does in a manifest.
func (s *Spec) checkCooling(l *layers) {
	hasPUE, ownCurve := s.Settings.Room.PUE != 0, s.Settings.Room.Cooling.CoP != paperCooling.CoP
	for _, axis := range s.Grid.Others {
		hasPUE = hasPUE || axis.Name() == PUEKey
		ownCurve = ownCurve || strings.HasPrefix(axis.Name(), "room.cop.")
	}
	if hasPUE && ownCurve {
		l.addErrors(PUEKey, errors.New("it excludes room.cop, since both say what cooling costs; leave one out"))
	}
}

// KeysNaming returns the keys whose formula has a name in it, such as supply_c.
func (s *Settings) KeysNaming(name string) (found []string) {
	for _, k := range keys {
		if f, isFormula := k.load(s).(Formula); isFormula && f.Bound.Uses(name) {
			found = append(found, k.name)
		}
	}
	return found
}
