package plan

import (
	"fmt"
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// A parameter's axis multiplies only what has a use for it. If a formula of
// the settings names it, it multiplies scenarios, and every heuristic takes the
// scenario's value. If not, it multiplies the heuristics whose formulas name it.

// binding gives some parameters their values.
type binding map[string]float64

// paramAxes is some of the axes that are parameters.
type paramAxes []spec.Axis

// paramAxesOf returns a grid's axes of the parameters that have one of the names, and no value in fixed.
func paramAxesOf(g *spec.Grid, names []string, fixed binding) (axes paramAxes, err error) {
	for _, axis := range g.Others {
		name, isParam := axis.Param()
		if _, isFixed := fixed[name]; !isParam || isFixed || !slices.Contains(names, name) {
			continue
		}
		if len(axis.Values) == 0 {
			return nil, fmt.Errorf("%s: a formula names it, and only other scenarios give it a value; "+
				"give it one here too, or under params", axis.Name())
		}
		axes = append(axes, axis)
	}
	return axes, nil
}

// combinations is a float, which cannot overflow.
func (axes paramAxes) combinations() float64 {
	count := 1.0
	for _, axis := range axes {
		count *= float64(len(axis.Values))
	}
	return count
}

// at returns one combination. The last axis runs fastest.
func (axes paramAxes) at(combination int) binding {
	if len(axes) == 0 {
		return nil
	}
	b := binding{}
	for _, axis := range slices.Backward(axes) {
		name, _ := axis.Param()
		b[name], combination = axis.Values[combination%len(axis.Values)].(float64), combination/len(axis.Values)
	}
	return b
}

// params returns the value of every parameter: that of a binding, or else the spec's first.
func (p *Plan) params(bindings ...binding) map[string]float64 {
	params := maps.Clone(p.spec.Params)
	for _, b := range bindings {
		maps.Copy(params, b)
	}
	return params
}
