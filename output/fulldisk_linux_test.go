package output

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// A limit on the size of files makes real writes fail at a chosen byte. It
// binds a whole process, so the test runs itself again in one of its own.
func TestFullDiskKeepsTheOlderTables(t *testing.T) {
	const inChild = "OUTPUT_TEST_LIMITS_FILE_SIZE"
	if os.Getenv(inChild) == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), inChild+"=1")
		if out, err := child.CombinedOutput(); errors.Is(err, syscall.ENOEXEC) {
			t.Skip("an emulated test cannot start itself")
		} else if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	dir := testFolder(t, testRuns()[:1])
	var runs []Run
	for seed := range int64(2000) { // so many that runs.parquet alone can fail
		runs = append(runs, testRun("a", seed, float64(seed)/7))
	}
	var original syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &original))
	for limit := uint64(0); ; limit += 1 + limit/2 {
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: original.Max}))
		err := writeResults(dir, runs)
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &original))
		if err == nil && limit > 0 {
			return
		}
		if !errors.Is(err, syscall.EFBIG) {
			t.Fatalf("with %d bytes, got %v", limit, err)
		}
		_, err = Open(dir)
		must(t, err)
		if left, _ := filepath.Glob(filepath.Join(dir, ".tmp-*")); len(left) > 0 {
			t.Fatalf("with %d bytes, left %v", limit, left)
		}
	}
}
