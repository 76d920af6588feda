package spec

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// Source says where a spec comes from.
type Source struct {
	Path        string // of the file, or empty for none
	Text        []byte // if not nil, the file's content
	Environment []string
	Overrides   []string           // each key=value
	Files       map[string]string  // where named files are, if not at their names
	Objectives  []policy.Objective // a Go program's own
}

// Spec is a checked specification.
type Spec struct {
	Settings Settings // before the other axes are applied
	// Grid has every value that some run has, and its other axes are the tables' columns. With scenarios, not every
	// combination is run: see [Spec.GridAt].
	Grid Grid
	// Params holds the value of each parameter, and the first of one that is an axis.
	Params map[string]float64
	// ValueNames has the names that workload.values has in any run.
	ValueNames []string
	// Warnings says what was guessed or ignored in the file and the tables of hardware.
	Warnings []string

	serverKeys    []*key                         // those under "server" that some source names
	axisKeys      []*key                         // those that Grid.Others may have, in their order
	fixedFormulas map[formulaText]policy.Formula // those of settings that name no parameter, so are read once
	ownParams     map[string]float64             // those of the section "params"
	own           Grid                           // the section "grid"
	scenarioAxes  []*scenarioAxis
	leftAlone     []Axis       // as Grid.Others, with the values where no scenario sets the key
	columnOf      map[*key]int // in those two

	heuristics   map[string]Heuristic // those of Grid
	drafts       []*draft
	applications []entry
	objectives   []objective
	objectiveOf  map[string]int  // by its name in lower case
	dirs         map[File]string // what each file's name is relative to
	origins      map[string]origin
	elsewhere    map[string]string // see Source.Files
	tables       []File            // those read into Hardware and the scenarios
}

// Load reads a spec. Where some keys are wrong it returns their errors, and a
// spec in which they have their defaults, so that the caller can look for more.
// The spec is nil only if the file cannot be parsed.
func Load(source Source) (*Spec, error) {
	l := newLayers()
	l.elsewhere, l.functions = source.Files, source.Objectives
	if source.Path != "" {
		if err := l.addFile(source.Path, source.Text); err != nil {
			return nil, err
		}
	}
	l.addEnvironment(source.Environment)
	l.addOverrides(source.Overrides)
	return l.decode(func(k *key) any { return k.fallback })
}

// FromTree reads a spec back from the JSON of [Spec.Tree], which an earlier release may have written.
func FromTree(place string, encoded []byte, overrides ...string) (*Spec, error) {
	doc, err := parseJSON(place, encoded)
	if err != nil {
		return nil, err
	}
	l := newLayers()
	l.fromManifest = true
	l.add(doc.tree, &source{place: func(string) string { return place }, order: doc.order})
	l.addOverrides(overrides)
	return l.decode(func(k *key) any {
		if k.effect == OnOperation || k.fallback == nil {
			return k.fallback
		}
		return k.impliedValue()
	})
}

func (l *layers) addFile(path string, content []byte) (err error) {
	if content == nil {
		if content, l.warnings, err = text.ReadAll(path, maxSpecBytes); err != nil {
			return err
		}
	}
	doc, err := parseDocument(path, asTyped(content))
	if err != nil {
		return err
	}
	keys, isMapping := doc.tree.(map[string]any)
	if doc.tree == nil || isMapping && len(keys) == 0 && !bytes.Contains(content, []byte("{")) {
		l.warnings = append(l.warnings, path+" is empty, so every key that is not overridden has the paper's value; "+
			"if that is meant, write {} in it")
	}
	l.add(doc.tree, &source{dir: filepath.Dir(path), order: doc.order, place: func(name string) string {
		if line, ok := doc.lines[name]; ok {
			return fmt.Sprintf("%s:%d", path, line)
		}
		return path
	}})
	return nil
}

// decode gives each key its type. One that no source sets gets the value that omitted returns.
func (l *layers) decode(omitted func(*key) any) (*Spec, error) {
	for _, design := range l.otherDesigns {
		l.errs = append(l.errs, l.answer(design))
	}
	l.checkScenarios()
	s := &Spec{
		Warnings: l.warnings, origins: l.origins, elsewhere: l.elsewhere,
		dirs: map[File]string{}, fixedFormulas: map[formulaText]policy.Formula{},
	}
	for _, name := range l.keysGiven(isServerKey) {
		s.serverKeys = append(s.serverKeys, newServerKey(name))
	}
	s.axisKeys = slices.Concat([]*key{hardwareKey}, keys, s.serverKeys, s.decodeParams(l))
	s.axisKeys = slices.DeleteFunc(s.axisKeys, func(k *key) bool { return !k.canBeAxis() })
	s.findValueNames(l)
	for _, k := range slices.Concat(keys, s.serverKeys) {
		k.store(&s.Settings, omitted(k))
		if raw := l.merged.Get(k.name); raw != nil {
			value, err := s.parseValue(k, raw)
			l.failKey(k.name, err)
			if err == nil {
				k.store(&s.Settings, value)
			}
		}
	}
	s.decodeObjectives(l)
	s.applications = s.entries(l, applicationsKey, l.originOf(applicationsKey),
		l.merged.Get(applicationsKey), applicationColumns)
	s.decodeOwnGrid(l)
	s.locateSettings(l)
	s.decodeScenarios(l)
	s.finishHardware(l)
	s.gatherGrid()
	return s, errors.Join(l.errs...)
}

// Path returns where a file is: relative to the spec that names it, or to the
// current folder if --set or the environment does.
func (s *Spec) Path(file File) string {
	dir, located := s.dirs[file]
	if !located {
		dir = s.origins[file.Key].dir
	}
	return pathOf(file, dir, s.elsewhere)
}

func pathOf(file File, dir string, elsewhere map[string]string) string {
	if path, ok := elsewhere[file.Name]; ok {
		return path
	}
	if filepath.IsAbs(file.Name) {
		return file.Name
	}
	return filepath.Join(dir, file.Name)
}

// locate notes where a file is named. A column shows only its name, so that must stand for one file.
func (s *Spec) locate(file File, at origin) error {
	if dir, located := s.dirs[file]; located && dir != at.dir {
		known, _ := filepath.Abs(s.Path(file)) // which fails only where no relative path can be read
		if other, _ := filepath.Abs(pathOf(file, at.dir, s.elsewhere)); other != known {
			return fmt.Errorf("%s stands for both %s and %s; give one by its whole path", file.Name, known, other)
		}
	}
	s.dirs[file] = at.dir
	return nil
}

// locateSettings locates the files that are named outside the grid, and that no axis of it replaces.
func (s *Spec) locateSettings(l *layers) {
	for _, k := range keys {
		if file, isFile := fileIn(k.load(&s.Settings)); isFile && s.own.values(k) == nil {
			s.dirs[file] = l.origins[k.name].dir
		}
	}
}

// AtKey puts before err the name of a key, and the place where it was set.
func (s *Spec) AtKey(name string, err error) error {
	return prefixed(strings.TrimPrefix(s.origins[name].place+": "+name, ": "), err)
}

// GivesPlacement reports whether some source sets the placement axis.
func (s *Spec) GivesPlacement() bool {
	_, given := s.origins[placementKey]
	return given
}

// fileIn returns the file that a key's value names, if it does.
func fileIn(value any) (file File, isFile bool) {
	file, _ = unwrapped(value).(File)
	return file, file != File{}
}

// Files returns the matrices, traces, series and placements that the spec names.
func (s *Spec) Files() []File {
	var files []File
	for _, k := range keys {
		for _, value := range s.valuesOf(k) {
			if file, isFile := fileIn(value); isFile {
				files = append(files, file)
			}
		}
	}
	for _, placement := range s.Grid.Placements {
		if file, isFile := PlacementFile(placement); isFile {
			files = append(files, file)
		}
	}
	return files
}

// Tables returns the files from which servers, applications and scenarios were read.
// Their content is part of the spec, so nothing reads them again.
func (s *Spec) Tables() []File { return s.tables }

// RoomOnly returns the spec of the first run's settings, with nothing in it that could be wrong but its room.
func (s *Spec) RoomOnly() (*Spec, error) {
	only := *s
	only.Settings = s.firstSettings(0)
	err := only.Settings.changeServers()
	only.Settings.Placement, only.scenarioAxes = Placement{}, nil
	only.own = Grid{Heuristics: []string{"uniform"}, Fuzzy: []float64{0}, Placements: []string{LOC}, Seeds: s.own.Seeds}
	only.gatherGrid()
	return &only, err
}

// InputError says that a spec, a file that it names, or an option is wrong.
// It joins all the problems that were found, one on each line.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the problems.
func (e *InputError) Unwrap() error { return e.Err }

// Problems returns the errors that err joins, at any depth.
func Problems(err error) (all []error) {
	switch err := err.(type) { //nolint:errorlint // a wrapped list is one problem
	case nil:
	case interface{ Unwrap() []error }:
		for _, each := range err.Unwrap() {
			all = append(all, Problems(each)...)
		}
	default:
		all = []error{err}
	}
	return all
}

// prefixed puts a place before each of the errors that err joins.
func prefixed(place string, err error) error {
	problems := Problems(err)
	for i, problem := range problems {
		problems[i] = fmt.Errorf("%s: %w", place, problem)
	}
	return errors.Join(problems...)
}
