// Package shareddata finds, for tests, the real traces and matrices that cannot ship with the project.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the absolute path of a file in ../shared/data, beside the module.
// Without the file the test is skipped, or fails if REQUIRE_SHARED_DATA is 1.
func Path(t testing.TB, name string) string {
	t.Helper()
	root, err := os.Getwd()
	for err == nil && root != filepath.Dir(root) {
		if _, missing := os.Stat(filepath.Join(root, "go.mod")); missing == nil {
			break
		}
		root = filepath.Dir(root)
	}
	path := filepath.Join(root, "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil && os.Getenv("REQUIRE_SHARED_DATA") == "1" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("needs other people's data, which is not part of the project: %v", err)
	}
	return path
}
