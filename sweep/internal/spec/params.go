package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
)

// The sections whose keys the user names.
const (
	paramsSection     = "params"
	paramAxesSection  = gridPrefix + paramsSection
	objectivesSection = "objectives"
)

var freeSections = []string{paramsSection, paramAxesSection, objectivesSection}

func isFreeKey(name string) bool {
	end := strings.LastIndexByte(name, '.')
	return end >= 0 && slices.Contains(freeSections, name[:end])
}

// namesIn returns the keys that have a value in a free section, sorted.
func (l *layers) namesIn(section string) []string {
	values, _ := l.merged.Get(section).(map[string]any)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(values)), func(name string) bool { return values[name] == nil })
}

// decodeParams reads the parameters' own values, and returns a key for each that any source names.
func (s *Spec) decodeParams(l *layers) (paramKeys []*key) {
	s.Params, s.ownParams = map[string]float64{}, map[string]float64{}
	for _, path := range l.keysGiven(func(name string) bool { return strings.HasPrefix(name, paramsSection+".") }) {
		name := path[len(paramsSection)+1:]
		s.Params[name] = 1 // stands in until the axes are read
		paramKeys = append(paramKeys, &key{
			name: path, effect: OnRuns, store: func(*Settings, any) {},
			parse: func(raw any) (any, error) {
				value, err := parseFinite(raw)
				return value, errors.Join(checkParam(name), err)
			},
		})
		if raw := l.merged.Get(path); raw != nil {
			value, err := parseFinite(raw)
			if _, isText := raw.(string); !isText {
				err = fmt.Errorf("%w; for several values, set %s", err, gridPrefix+path)
			}
			l.failKey(path, errors.Join(checkParam(name), err))
			s.Params[name], s.ownParams[name] = value, value
		}
	}
	return paramKeys
}

func checkParam(name string) error {
	if name == none {
		return fmt.Errorf("%q stands for no formula", name)
	}
	return policy.CheckParam(name)
}

// fixedParams returns the parameters that have a value, and no axis in the spec's own grid.
func (s *Spec) fixedParams() map[string]any {
	fixed := map[string]any{}
	for name, value := range s.ownParams {
		if s.own.count(paramsSection+"."+name) == 0 {
			fixed[name] = value
		}
	}
	return fixed
}
