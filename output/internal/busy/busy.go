// Package busy keeps two sweeps from working in one folder at once.
//
// File locks fail on Lustre and are local to a node on GPFS. So a process that
// works in a folder leaves an empty marker there, and then looks for those of
// others. The name says whose it is: .busy-SWEEP-MACHINE-PID-START-RANDOM.
package busy

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

const (
	markerPrefix = ".busy-"
	heartbeat    = 500 * time.Millisecond
	// silentBeats is how long a marker from another machine may stand still before it counts as abandoned.
	silentBeats = 10
)

// ErrInUse says that another sweep is at work in the folder.
var ErrInUse = errors.New("the folder is in use by another sweep")

// Hold marks a folder until release is called or the process ends. Any number of processes may hold
// it for one plan, and a planID of "*" goes with any other. The last process to release it removes
// the temporary files of killed ones, if allHold says that every process that writes there holds it.
func Hold(dir, planID string, allHold func() bool) (release func(), err error) {
	own := marker{sweep: shortHash(planID), machine: thisMachine(), pid: os.Getpid(), start: processStart(os.Getpid())}
	name := fmt.Sprintf("%s%s-%s-%d-%s-%s", markerPrefix, own.sweep, own.machine, own.pid, own.start, rand.Text()[:8])
	own.path = filepath.Join(dir, name)
	if err := os.WriteFile(own.path, nil, 0o666); errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		return func() {}, nil // a process that cannot write there does no harm
	} else if err != nil {
		return nil, err
	}
	stop := own.beat()
	release = sync.OnceFunc(func() {
		stop()
		own.tidyUp(dir, allHold)
	})
	neutral := shortHash("*")
	isRival := func(other marker) bool {
		return other.sweep != own.sweep && other.sweep != neutral && own.sweep != neutral
	}
	// Of two that start at once, the one with the lesser name gives the other time to withdraw.
	for try := 0; ; try++ {
		rival, found := own.findAlive(dir, isRival)
		if !found {
			return release, nil
		}
		if rival.path < own.path || try == 3 {
			stop()
			return nil, ErrInUse
		}
		time.Sleep(heartbeat / 10)
	}
}

type marker struct {
	path, sweep, machine string
	pid                  int
	start                string // empty where the system does not tell
}

func parseMarker(dir, name string) (m marker, ok bool) {
	rest, isMarker := strings.CutPrefix(name, markerPrefix)
	fields := strings.Split(rest, "-")
	if !isMarker || len(fields) != 5 {
		return m, false
	}
	pid, err := strconv.Atoi(fields[2])
	return marker{filepath.Join(dir, name), fields[0], fields[1], pid, fields[3]}, err == nil
}

// beat touches the marker at intervals, until stop removes it.
func (m marker) beat() (stop func()) {
	ticker, stopping := time.NewTicker(heartbeat), make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		for {
			select {
			case now := <-ticker.C:
				_ = os.Chtimes(m.path, now, now) // if it was taken for abandoned, publishing still checks the manifest
			case <-stopping:
				return
			}
		}
	})
	return sync.OnceFunc(func() {
		ticker.Stop()
		close(stopping)
		beating.Wait()
		_ = os.Remove(m.path) // one that stays is seen to be abandoned
	})
}

// findAlive returns a marker that counts and whose process is alive, and removes abandoned ones.
func (m marker) findAlive(dir string, counts func(marker) bool) (alive marker, found bool) {
	entries, _ := os.ReadDir(dir) // whoever cannot list the folder fails soon after, with a better message
	var distant []marker
	for _, entry := range entries {
		other, ok := parseMarker(dir, entry.Name())
		switch nearby := other.machine == m.machine && other.start != ""; {
		case !ok:
		case nearby && processStart(other.pid) != other.start:
			_ = os.Remove(other.path)
		case !counts(other):
		case nearby || (other.machine == m.machine && other.pid == m.pid):
			return other, true
		default:
			distant = append(distant, other)
		}
	}
	return firstToBeat(distant)
}

// firstToBeat watches markers for a change, since the clocks of two machines cannot be compared.
func firstToBeat(markers []marker) (alive marker, found bool) {
	first := map[marker]time.Time{}
	for beats := 0; beats <= silentBeats && len(markers) > 0; beats++ {
		if beats > 0 {
			time.Sleep(heartbeat)
		}
		for _, m := range slices.Clone(markers) {
			switch touched, err := m.touched(); {
			case err != nil:
				markers = slices.DeleteFunc(markers, func(gone marker) bool { return gone == m })
			case beats == 0:
				first[m] = touched
			case !touched.Equal(first[m]):
				return m, true
			}
		}
	}
	for _, m := range markers {
		_ = os.Remove(m.path)
	}
	return marker{}, false
}

// touched opens the marker, because on NFS a plain stat may answer from a cache.
func (m marker) touched() (time.Time, error) {
	file, err := os.Open(m.path)
	if err != nil {
		return time.Time{}, err
	}
	info, err := file.Stat()
	if err := errors.Join(err, file.Close()); err != nil {
		return time.Time{}, err
	}
	return info.ModTime(), nil
}

func shortHash(text string) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(text))) }

// thisMachine is equal for processes that can see each other in /proc.
var thisMachine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return shortHash(fmt.Sprintln(host, string(boot), namespace, os.Getuid()))
})

// processStart tells a live process from any other that has had its number. It is empty if there is none, or no /proc.
func processStart(pid int) string {
	const stateField, startField = 0, 19 // after the program's name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if len(fields) <= startField || fields[stateField] == "Z" {
		return ""
	}
	return fields[startField]
}
