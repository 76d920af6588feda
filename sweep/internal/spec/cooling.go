package spec

import "errors"

// PUEKey is the key that gives cooling as a constant share of the servers' power.
const PUEKey = "room.pue"

const greatestPUE = 100

var aPUE = form[PUE]{schema: aNumber(1, greatestPUE).schema, parse: func(raw any) (PUE, error) {
	pue, err := number(1, greatestPUE)(raw)
	return PUE(pue), err
}}

func hasCurve(s *Settings) bool { return s.Room.PUE == 0 }

// CheckCooling refuses a PUE beside a curve in one run's settings. The default curve may stand, as it does in a manifest.
func (s *Spec) CheckCooling(settings *Settings) error {
	if settings.Room.PUE != 0 && settings.Room.Cooling.CoP != paperCooling.CoP {
		return s.AtKey(PUEKey, errors.New("it excludes room.cop, since both say what cooling costs; leave one out"))
	}
	return nil
}
