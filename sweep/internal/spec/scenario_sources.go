package spec

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// The section "scenarios" is merged here and not by koanf, which keeps no order and splits names at their dots.
const (
	scenariosSection = "scenarios"
	scenariosPrefix  = scenariosSection + "."
	nameField        = "name"
)

// givenAxis is an axis of scenarios as the sources give it.
type givenAxis struct {
	name      string
	origin    origin
	numbered  bool
	scenarios []*givenScenario
	table     File // that they come from, if any
	warnings  []string
	errs      []error // which go with the axis, if a later source replaces it
}

type givenScenario struct {
	name   string
	values map[string]givenValue // by key, as under grid
}

type givenValue struct {
	raw    any
	origin origin // whose place names the scenario
}

func (g *givenScenario) get(name string) any { return g.values[name].raw }

func (g *givenScenario) origin(name string) origin { return g.values[name].origin.of(name) }

func isOfScenarios(path string) bool {
	return path == scenariosSection || strings.HasPrefix(path, scenariosPrefix)
}

var (
	axisName       = regexp.MustCompile(`^\pL[\pL\d_-]*$`)
	errNeedsAnAxis = errors.New("scenarios stand under the name of an axis, which becomes a column:\n" +
		"  scenarios:\n    policy:\n      today: {heuristic: uniform}\n" +
		"      sleepy: {heuristic: consolidate, power.sleep_after_s: 10m}\n    point: design.csv")
)

// addScenarios merges the value of a path in the section.
// It replaces the axis, the scenario or the key that the path names.
func (l *layers) addScenarios(path string, tree any, from *source) {
	names := strings.SplitN(path, ".", 4)[1:]
	if len(names) == 0 {
		l.addAxes(tree, from)
		return
	}
	i := slices.IndexFunc(l.scenarios, func(a *givenAxis) bool { return a.name == names[0] })
	if i < 0 {
		i, l.scenarios = len(l.scenarios), append(l.scenarios, nil)
	}
	if l.scenarios[i] == nil || len(names) == 1 {
		l.scenarios[i] = &givenAxis{name: names[0], origin: from.origin(path)}
	}
	switch axis := l.scenarios[i]; {
	case len(names) > 1:
		axis.change(names[1:], tree, from)
	case tree == nil && from.isOverride:
		l.scenarios = slices.Delete(l.scenarios, i, i+1)
	default:
		axis.fill(tree, from, l.elsewhere)
	}
}

// addAxes reads a mapping of axes, or a list of such mappings.
func (l *layers) addAxes(tree any, from *source) {
	if tree == nil {
		l.scenarios = nil
		return
	}
	_, isList := tree.([]any)
	for _, element := range asList(tree) {
		axes, isMapping := element.(map[string]any)
		if !isMapping || isList && isScenario(axes) {
			l.fail(from.place(scenariosSection), errNeedsAnAxis)
			return
		}
		for _, name := range from.inOrder(scenariosSection, axes) {
			l.addScenarios(scenariosPrefix+name, axes[name], from)
		}
	}
}

// isScenario tells a mapping of one scenario's keys from one of axes.
func isScenario(mapping map[string]any) bool {
	for name, value := range mapping {
		if _, isText := value.(string); isText && (name == nameField || isKey(gridPrefix+name)) {
			return true
		}
	}
	return false
}

func (a *givenAxis) path() string { return scenariosPrefix + a.name }

func (a *givenAxis) pathOf(g *givenScenario) string { return a.path() + "." + g.name }

func (a *givenAxis) fail(place string, err error) {
	const mostErrors = 10
	if err != nil && len(a.errs) < mostErrors {
		a.errs = append(a.errs, prefixed(place, err))
	}
}

// failWhole keeps an error about the axis itself.
func (a *givenAxis) failWhole(err error) { a.fail(a.origin.of(a.path()).place, err) }

// fill reads a table, a mapping of scenarios by name, or a list of them.
func (a *givenAxis) fill(tree any, from *source, elsewhere map[string]string) {
	switch tree := tree.(type) {
	case string:
		a.table = File{Key: a.path(), Name: tree}
		a.failWhole(a.readTable(pathOf(a.table, from.dir, elsewhere)))
	case map[string]any:
		for _, name := range from.inOrder(a.path(), tree) {
			if _, isMapping := tree[name].(map[string]any); !isMapping && tree[name] != nil && isKey(gridPrefix+name) {
				a.failWhole(errNeedsAnAxis)
				return
			}
			a.add(name, tree[name], a.path()+"."+name, from)
		}
	case []any:
		for _, element := range tree {
			keys, _ := element.(map[string]any)
			name, _ := keys[nameField].(string)
			if keys != nil {
				keys = maps.Clone(keys)
				delete(keys, nameField)
				element = keys
			}
			a.add(name, element, a.path(), from)
		}
	}
}

// next appends an empty scenario. One with no name gets its number.
func (a *givenAxis) next(name string) *givenScenario {
	g := &givenScenario{name: name, values: map[string]givenValue{}}
	if len(a.scenarios) == 0 {
		a.numbered = name == ""
	}
	if name == "" {
		g.name = strconv.Itoa(len(a.scenarios))
	}
	if a.numbered != (name == "") && len(a.errs) == 0 {
		a.failWhole(fmt.Errorf("scenario %d and the first differ in having a name; name all, or none", len(a.scenarios)+1))
	}
	a.scenarios = append(a.scenarios, g)
	return g
}

// add appends a scenario whose keys stand at a path in a source.
func (a *givenAxis) add(name string, tree any, path string, from *source) {
	g := a.next(name)
	a.setKeys(g, "", tree, func(key string) origin {
		return from.origin(strings.TrimSuffix(path+"."+key, ".")).of(a.pathOf(g))
	})
}

// change replaces one scenario, or some of its keys, given the names that follow the axis's in a path.
func (a *givenAxis) change(names []string, tree any, from *source) {
	i := slices.IndexFunc(a.scenarios, func(g *givenScenario) bool { return g.name == names[0] })
	if i < 0 {
		if from.isOverride && len(a.scenarios) > 0 && (len(names) > 1 || tree == nil) {
			a.fail(from.place(""), fmt.Errorf("%s: %w", a.path(), suggest.Unknown("scenario", names[0], a.names())))
			return
		}
		i = len(a.scenarios)
		a.next(names[0])
	}
	g, key := a.scenarios[i], strings.Join(names[1:], "")
	if key == "" && tree == nil && from.isOverride {
		a.scenarios = slices.Delete(a.scenarios, i, i+1)
		a.numbered = false // or the others would get new numbers
		return
	}
	maps.DeleteFunc(g.values, func(name string, _ givenValue) bool {
		return key == "" || name == strings.TrimPrefix(key, gridPrefix)
	})
	a.setKeys(g, key, tree, func(key string) origin { return from.origin(a.pathOf(g) + "." + key).of(a.pathOf(g)) })
}

func (a *givenAxis) names() (names []string) {
	for _, g := range a.scenarios {
		names = append(names, g.name)
	}
	return names
}

// setKeys descends through sections, which may be nested or dotted, to the keys. Null leaves a key alone.
func (a *givenAxis) setKeys(g *givenScenario, path string, tree any, locate func(path string) origin) {
	name := strings.TrimPrefix(path, gridPrefix)
	mapping, isMapping := tree.(map[string]any)
	end := max(0, strings.LastIndexByte(name, '.'))
	var err error
	switch _, repeated := g.values[name]; {
	case name[:end] != "placement" && isKey(gridPrefix+name[:end]): // a part of a range or of another mapping
		parts, _ := g.get(name[:end]).(map[string]any)
		changed := map[string]any{}
		maps.Copy(changed, parts)
		changed[name[end+1:]] = withSeconds(name[:end], tree)
		g.values[name[:end]] = givenValue{changed, locate(path)}
	case isKey(gridPrefix+name) && (name != "placement" || !isMapping):
		if repeated {
			err = fmt.Errorf("key %q is given twice", name)
		} else if tree != nil {
			g.values[name] = givenValue{withSeconds(name, tree), locate(path)}
		}
	case isSectionOfKeys[name] && (isMapping || tree == nil), isMapping && strings.HasPrefix(name, serverPrefix):
		for _, inner := range slices.Sorted(maps.Keys(mapping)) {
			a.setKeys(g, below(path, inner), mapping[inner], locate)
		}
	case name == "":
		err = fmt.Errorf("a scenario is a mapping of keys, such as {heuristic: uniform}, not %s", describe(tree))
	default:
		err = notAnAxis(name)
	}
	if err != nil {
		a.fail(locate(path).place, err)
	}
}

// notAnAxis says why a scenario cannot set a key.
func notAnAxis(name string) error {
	switch {
	case strings.HasPrefix(name, objectivesSection):
		return fmt.Errorf("%s: give each formula a name of its own under %s, and set heuristic here",
			name, objectivesSection)
	case isKey(name):
		return fmt.Errorf("%s cannot be an axis, so it is the same in every scenario; set it outside them", name)
	case isSectionOfKeys[name]:
		return fmt.Errorf("%s is a section of keys", name)
	case strings.HasPrefix(name, serverPrefix):
		return unknownServerField(name)
	}
	err := suggest.Unknown("key", name, axisNames)
	if checkParam(name) == nil {
		err = fmt.Errorf("%w A number for formulas is %s.%s", err, paramsSection, name)
	}
	return err
}

// checkScenarios reports what is wrong with the axes that the sources have left, and drops those.
func (l *layers) checkScenarios() {
	seen := map[string]bool{}
	l.scenarios = slices.DeleteFunc(l.scenarios, func(a *givenAxis) bool {
		names := a.names()
		slices.Sort(names)
		switch repeated := firstRepeated(names); {
		case len(a.errs) > 0:
		case !axisName.MatchString(a.name):
			a.failWhole(errors.New("the name of an axis starts with a letter, and has only letters, digits, - and _"))
		case seen[strings.ToLower(a.name)] || isColumn(a.name):
			a.failWhole(fmt.Errorf("the tables already have a column %s; name the axis otherwise, such as %[1]s_case",
				a.name))
		case len(names) == 0:
			a.failWhole(errEmptyAxis)
		case len(names) > maxScenarios:
			a.failWhole(errTooManyScenarios)
		case repeated != "":
			a.failWhole(fmt.Errorf("two scenarios are named %q", repeated))
		}
		seen[strings.ToLower(a.name)] = true
		l.errs = append(l.errs, a.errs...)
		return len(a.errs) > 0
	})
}

var errTooManyScenarios = fmt.Errorf("there are over the limit of %d scenarios; split them into several sweeps",
	maxScenarios)

func firstRepeated(sorted []string) string {
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return sorted[i]
		}
	}
	return ""
}
