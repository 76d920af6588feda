package spec

import "slices"

// role says whether runs that differ in a key may compete. Every key that bears on results has one.
type role int

const (
	choice    role = iota + 1 // the user could make it
	condition                 // the user meets it, or assumes it
)

func (k *key) as(r role) *key {
	k.role = r
	return k
}

// allAs gives a role to those of some keys that declare none themselves.
func allAs(r role, list []*key) []*key {
	for _, k := range list {
		if k.role == 0 {
			k.role = r
		}
	}
	return list
}

// Conditions returns the columns of the axes that are conditions. The load always is one,
// and so are scenarios that differ in no choice.
func (s *Spec) Conditions() []string {
	var assumed []string // the parameters that a condition names
	for _, formula := range s.formulas() {
		if formula.key.role == condition {
			assumed = append(assumed, formula.Params()...)
		}
	}
	columns := []string{"load"}
	for _, axis := range s.Grid.Others {
		if name, isParam := axis.Param(); axis.key.role == condition || isParam && slices.Contains(assumed, name) {
			columns = append(columns, axis.Name())
		}
	}
	for _, axis := range s.scenarioAxes[:s.NamedAxes()] {
		isChoice := func(name string) bool { return s.Grid.count(name) > 1 && !slices.Contains(columns, name) }
		if !slices.ContainsFunc(axis.keys, isChoice) {
			columns = append(columns, axis.name)
		}
	}
	return columns
}
