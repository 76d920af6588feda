package cluster

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/local"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

// Advise fits the command of a status to a sweep that was submitted: it goes to Slurm again, with
// more of what its jobs ran out of. It reads only the folder.
func Advise(f *folder.Folder, status *folder.Status) {
	submissions, _ := readSubmissions(f.Dir)
	sentAt, ours := map[*submission]time.Time{}, false
	for _, s := range submissions {
		if m, err := output.ReadManifest(s.dir(f.Dir)); err == nil {
			sentAt[s], ours = m.WrittenAt, ours || m.Plan == f.Manifest.Plan
		}
	}
	if !ours || status.Published {
		return
	}
	status.Stopped = recentEndings(f.Dir, sentAt)
	if _, err := exec.LookPath("sbatch"); err != nil {
		return // a copy of the folder, on a machine with no Slurm
	}
	if rest, isLocal := strings.CutPrefix(status.Command, "heatsweep run "); isLocal {
		status.Command = "heatsweep submit " + rest
	} else if !strings.HasPrefix(status.Command, "heatsweep submit ") {
		return // the recorded command, which may take no flags of submit
	}
	if flags := largerLimits(f, status.Stopped); len(flags) > 0 {
		status.Command += " " + output.ShellCommand(flags...)
	}
}

// recentEndings counts, by their state, the jobs that Slurm has ended since the last submission. Its time
// is cut to the second, so the job of an earlier one that ended within that second may have ended before it.
func recentEndings(root string, sentAt map[*submission]time.Time) map[string]int {
	endings, last := map[string]int{}, slices.MaxFunc(slices.Collect(maps.Values(sentAt)), time.Time.Compare)
	for s, at := range sentAt {
		since := last.Add(time.Second)
		if at.Equal(last) {
			since = time.Time{}
		}
		entries, _ := os.ReadDir(s.dir(root)) // with no logs there is nothing to tell
		for _, entry := range entries {
			info, err := entry.Info()
			if err != nil || !strings.HasSuffix(entry.Name(), ".log") || info.ModTime().Before(since) {
				continue
			}
			if state := slurm.EndingIn(filepath.Join(s.dir(root), entry.Name())); state != "" {
				endings[state]++
			}
		}
	}
	return endings
}

// largerLimits returns the flags of submit that double the limits that jobs have met, as far as those are known.
func largerLimits(f *folder.Folder, endings map[string]int) (flags []string) {
	settings := &f.Plan.Spec().Settings.Slurm
	r, _ := readRecord(f.Dir)
	options := slices.Clone(settings.Options)
	raise := func(flag, option, value string) {
		if slurm.HasOption(settings, option) { // which would win over the flag
			options = append(options, "--"+option+"="+value)
		} else {
			flags = append(flags, flag, value)
		}
	}
	if minutes := slurm.Minutes(cmp.Or(r.TimeLimit, settings.Time)); endings[slurm.TimedOut] > 0 && minutes > 0 {
		raise("--time", "time", fmt.Sprint(2*minutes))
	}
	if bytes, _ := local.ParseMemory(cmp.Or(r.Memory, settings.Memory)); endings[slurm.OutOfMemory] > 0 && bytes > 0 {
		raise("--memory", "mem", fmt.Sprint(2*bytes>>20, "M"))
	}
	if len(options) > len(settings.Options) {
		for _, option := range options {
			flags = append(flags, "--sbatch="+option)
		}
	}
	return flags
}
