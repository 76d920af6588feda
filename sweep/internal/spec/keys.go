package spec

import (
	"reflect"
	"slices"
	"strings"
)

// Effect says what a key can change.
type Effect int

// Each effect includes those before it.
const (
	OnOperation Effect = iota // how a sweep is carried out; such a key is no axis
	OnRuns                    // the results of runs
	OnPlacement               // where servers stand, or how warm their inlets are
)

// role says whether runs that differ in a key may compete. Every key that bears on results has one.
type role int

const (
	choice    role = iota + 1 // the user could make it
	condition                 // the user meets it, or assumes it
)

// key declares one setting. Its parsing, its axis, and its part in the identity
// of runs and in every cache all follow from this.
type key struct {
	name     string
	meaning  string
	effect   Effect
	role     role
	fallback any
	schema   map[string]any
	parse    func(raw any) (any, error)
	store    func(*Settings, any)
	load     func(*Settings) any
	// applies reports whether the key bears on results, given the others. Nil means always.
	applies func(*Settings) bool
	// arrangesPictures says that the key has a use even where it does not apply.
	arrangesPictures bool
	// formula is set if the key's values are of the type Formula.
	formula *formulaForm
}

func setting[T any](
	name string, effect Effect, fallback T, accepts form[T], meaning string, field func(*Settings) *T,
) *key {
	return &key{
		name: name, meaning: meaning, effect: effect, fallback: fallback, schema: orDuration(name, accepts.schema),
		parse: func(raw any) (any, error) { return accepts.parse(raw) },
		store: func(s *Settings, value any) { *field(s) = value.(T) },
		load:  func(s *Settings) any { return *field(s) },
	}
}

func fileSetting(name string, effect Effect, meaning string, field func(*Settings) *File) *key {
	aFile := form[File]{schema: with(aText.schema, fileKeyword, tableFile), parse: func(raw any) (File, error) {
		path, err := parseText(raw)
		return File{Key: name, Name: path}, err
	}}
	return setting(name, effect, File{}, aFile, meaning, field)
}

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

func (k *key) when(applies func(*Settings) bool) *key {
	k.applies = applies
	return k
}

// holding says what a key's file holds, if that is not a table.
func (k *key) holding(kind string) *key {
	k.schema = with(k.schema, fileKeyword, kind)
	return k
}

func (k *key) orForPictures() *key {
	k.arrangesPictures = true
	return k
}

// keys lists every setting but the grid and the hardware. Released keys keep
// their order, since that of axes and of identities follows it.
var keys = slices.Concat(
	roomKeys, workloadKeys, fieldKeys, schedulerKeys, placementKeys,
	powerKeys, electricityKeys, meterKeys, outputKeys, slurmKeys,
)

// The keys that have a decoder of their own.
const (
	serversKey      = "servers"
	applicationsKey = "applications"
	gridPrefix      = "grid."
	serversAxisKey  = "grid.servers"
	loadKey         = "grid.load"
	heuristicKey    = "grid.heuristic"
	fuzzyKey        = "grid.fuzzy"
	placementKey    = "grid.placement"
	seedsKey        = "grid.seeds"
)

// Keys returns the name of every key, but for those that make a setting an axis.
func Keys() []string {
	names := []string{serversKey, applicationsKey, loadKey, heuristicKey, fuzzyKey, placementKey, seedsKey}
	for _, k := range slices.Concat(keys, keysOfEveryType) {
		names = append(names, k.name)
	}
	return names
}

// ResultKeys returns the name of every setting that bears on results, and whether it can be an axis.
func ResultKeys() map[string]bool {
	names := map[string]bool{}
	for _, k := range keys {
		if k.effect != OnOperation {
			names[k.name] = k.canBeAxis()
		}
	}
	return names
}

// canBeAxis reports whether the key is a scalar that bears on results.
func (k *key) canBeAxis() bool {
	return k.effect != OnOperation && (k.fallback == nil || reflect.TypeOf(k.fallback).Comparable())
}

// allKeys is Keys and the axes that settings can become.
var allKeys = func() []string {
	names := append(Keys(), serversAxisKey)
	for _, k := range slices.Concat(keys, keysOfEveryType) {
		if k.canBeAxis() {
			names = append(names, gridPrefix+k.name)
		}
	}
	return names
}()

// axisNames is what can stand under grid, and so in a scenario.
var axisNames = func() (names []string) {
	for _, name := range allKeys {
		if rest, isAxis := strings.CutPrefix(name, gridPrefix); isAxis {
			names = append(names, rest)
		}
	}
	return names
}()

// A table of scenarios asks these of each of its cells.
var isListedKey, isSectionOfKeys = func() (names, sections map[string]bool) {
	names, sections = map[string]bool{}, map[string]bool{"": true}
	for _, name := range allKeys {
		names[name] = true
		for end := range name {
			sections[name[:end]] = sections[name[:end]] || name[end] == '.'
		}
	}
	for _, name := range freeSections {
		sections[name] = true
	}
	return names, sections
}()

func isKey(name string) bool {
	return isListedKey[name] || isFreeKey(name) || isServerKey(strings.TrimPrefix(name, gridPrefix))
}
