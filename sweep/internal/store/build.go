package store

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
)

// SourceFingerprint names the hash of a build's source files, which builds have from format 3 on.
const SourceFingerprint = "source"

// A part's name has the tag of the build that made it, and the file build-TAG.json
// describes that build. Parts of format 1 have no tag, and their build is the zero value.
var tagInName = regexp.MustCompile(`-by([0-9a-f]{16})-`)

func encode(build output.Build) (content []byte, tag string) {
	if build.Columns == nil {
		return nil, ""
	}
	content, _ = json.Marshal(build) // maps of strings cannot fail
	return content, hexHash(content)[:16]
}

func (s *Store) buildPath(tag string) string { return filepath.Join(s.dir, "build-"+tag+".json") }

// buildOf returns the build that made a part. It is not known if its description is lost or damaged.
func (s *Store) buildOf(partName string) (build output.Build, known bool) {
	match := tagInName.FindStringSubmatch(partName)
	switch {
	case match == nil:
		return build, true
	case match[1] == s.tag:
		return s.build, true
	}
	content, err := os.ReadFile(s.buildPath(match[1]))
	if err != nil || !strings.HasPrefix(hexHash(content), match[1]) {
		return build, false
	}
	err = json.Unmarshal(content, &build)
	return build, err == nil
}

// whyUnfit says why a part's rows cannot serve this store's build. It is empty if they can.
func (s *Store) whyUnfit(partName string) string {
	theirs, known := s.buildOf(partName)
	if !known {
		return "the record of the build that made them is lost"
	}
	return WhyUnfit(theirs, s.build)
}

// WhyUnfit says why one build's rows cannot stand for another's. It is empty if they can.
// A run depends only on readings that every sweep with that run has, so those that only one has do not count.
func WhyUnfit(theirs, ours output.Build) string {
	if theirs.Fingerprints[SourceFingerprint] != ours.Fingerprints[SourceFingerprint] ||
		!reflect.DeepEqual(theirs.Columns, ours.Columns) {
		return "a heatsweep built from other source code made them"
	}
	for _, name := range slices.Sorted(maps.Keys(ours.Fingerprints)) {
		if hash, shared := theirs.Fingerprints[name]; shared && hash != ours.Fingerprints[name] {
			what, _, _ := strings.Cut(name, " #")
			return "this build of heatsweep gives other values for " + what
		}
	}
	return ""
}
