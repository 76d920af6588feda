package slurm

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func TestFaultsAreKnownByTheirWords(t *testing.T) {
	const policy = "\nallocation failure: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	for said, want := range map[string]Fault{
		"sbatch: error: AssocMaxSubmitJobLimit" + policy:                               SubmitLimit,
		"sbatch: error: AssocGrpSubmitJobsLimit" + policy:                              SubmitLimit,
		"sbatch: error: QOSMaxSubmitJobPerUserLimit" + policy:                          SubmitLimit,
		"sbatch: error: MaxSubmitJobsPerAccount" + policy:                              SubmitLimit,
		"sbatch: error: QOSMaxWallDurationPerJobLimit" + policy:                        BadRequest,
		"allocation failure: Resource temporarily unavailable":                         QueueFull,
		"sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying": QueueFull,
		"allocation failure: MaxJobCount limit reached":                                QueueFull, // later releases
		"sbatch: error: Slurm job queue full, sleeping and retrying":                   QueueFull, // likewise
		"allocation failure: Invalid job array specification":                          ArrayTooLarge,
		"allocation failure: Requested node configuration is not available":            NoSuchNode,
		"allocation failure: Invalid qos specification":                                BadRequest,
		"allocation failure: Unable to contact slurm controller (connect failure)":     Unreachable,
		"allocation failure: Required node not available (down, drained or reserved)":  Unknown,
		"sbatch: unrecognized option '--test-only'":                                    Unknown,
	} {
		if got := faultIn(said); got != want {
			t.Errorf("%q is fault %d, want %d", said, got, want)
		}
	}
}

func TestConfigGivesTheLowestArrayLimit(t *testing.T) {
	text := "AccountingStorageType   = accounting_storage/slurmdbd\nClusterName             = alpha\nMaxArraySize            = 40001\n" +
		"MaxJobCount             = 9000\nSchedulerParameters     = bf_continue,max_array_tasks=500,defer\n"
	if got, want := parseConfig(text), (Config{Name: "alpha", ArraySize: 500, MaxJobCount: 9000, Accounting: true}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := parseConfig(""); got != (Config{ArraySize: 1001}) {
		t.Errorf("with nothing to read, got %+v", got)
	}
}

func TestQueueIsReadPastABanner(t *testing.T) {
	jobs, err := parseQueue(`CLUSTER: other
a|13|2|PENDING|debug|(null)|20:00|0|PartitionTimeLimit
a|13|3|PENDING|debug,big|(null)|20:00|0|PartitionTimeLimit
m|17|N/A|PENDING|debug|afterany:13_*(unfulfilled),afterany:140_*(unfulfilled)|20:00|0|Dependency
`, []string{"heatsweep-x-0"})
	if err != nil || len(jobs) != 3 {
		t.Fatal(jobs, err)
	}
	if jobs[0].Task != 2 || !jobs[0].Stuck(0) || jobs[1].Stuck(0) || jobs[2].Stuck(0) {
		t.Errorf("only the first is stuck: %+v", jobs)
	}
	if merge := jobs[2]; !merge.WaitsFor("13") || !merge.WaitsFor("140") || merge.WaitsFor("14") || merge.WaitsFor("3") {
		t.Errorf("the merge waits for 13 and 140: %+v", merge)
	}
	if _, err := parseQueue("13 debug heatsweep-x-0 PD\n", []string{"heatsweep-x-0"}); err == nil {
		t.Error("a job in another format was passed over")
	}
}

func TestOptionsWinOverVariables(t *testing.T) {
	t.Setenv("SBATCH_PARTITION", "a,b")
	t.Setenv("SBATCH_CLUSTERS", "x")
	t.Setenv("SLURM_CLUSTERS", "y")
	for _, test := range []struct {
		settings spec.Slurm
		want     string
	}{
		{spec.Slurm{}, "a b y"},
		{spec.Slurm{Partition: "c", Options: []string{"--cluster-constraint=fast", "--parsable"}}, "c y"},
		{spec.Slurm{Partition: "c", Options: []string{"--partition=d", "--part=e", "--cluster=z,w"}}, "e z w"},
	} {
		if got := strings.Join(slices.Concat(AskedPartitions(&test.settings), AskedClusters(&test.settings)), " "); got != test.want {
			t.Errorf("%+v asks for %q, want %q", test.settings, got, test.want)
		}
	}
}

func TestAUsersOptionsCannotUndoOurs(t *testing.T) {
	b := Batch{Cluster: "z", Tasks: 4, After: []string{"7"}}
	b.Settings.Options = []string{"--cluster=z,w", "--dep=afterok:5", "--of-a-plugin"}
	want := "--requeue --dep=afterok:5 --of-a-plugin --parsable --array=0-3 --dependency=afterany:7,afterok:5 --clusters=z --parsable "
	if got := strings.Join(b.Args(), " "); !strings.HasPrefix(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for option, allowed := range map[string]bool{
		"--ntasks-per-core=1": true, "--wait-all-nodes=1": true, "--extra=x": true, "--nodelist=n1": true,
		"--ntasks=2": false, "--out=x": false, "--cpus-per-t=2": false, "--help": false, "-Q": false, "--": false,
	} {
		if err := CheckOption(t.Context(), option); (err == nil) != allowed {
			t.Errorf("%s: %v", option, err)
		}
	}
}

func TestOnlyKnownReasonsAreWaitedFor(t *testing.T) {
	for reasons, stuck := range map[string]bool{
		"None|Priority|Resources|BeginTime|JobArrayTaskLimit|PartitionDown|ReqNodeNotAvail, Reserved for maintenance": false,
		"QOSMaxJobsPerUserLimit|QOSMaxMemoryPerUser|MaxCpuPerAccount|MaxCpuRunMinsPerUser|AssocMaxJobsLimit":          false,
		"AssocGrpCpuLimit|QOSGrpGRES|QOSGrpCPURunMinutesLimit|AssocGrpBillingRunMinutes|PartitionConfig":              false,
		"MaxMemPerLimit|PartitionNodeLimit|QOSNotAllowed|QOSMaxCpuPerJobLimit|QOSMinGRES|DependencyNeverSatisfied":    true,
		"AssocGrpCPUMinutesLimit|AssocGrpBillingMinutes|QOSGrpWallLimit|launch failed requeued held|OfALaterRelease":  true,
	} {
		for reason := range strings.SplitSeq(reasons, "|") {
			if (Job{State: "PENDING", Reason: reason}).Stuck(time.Second) != stuck {
				t.Errorf("%s: want stuck = %v", reason, stuck)
			}
		}
	}
	if !(Job{State: "PENDING", Reason: "PartitionConfig"}).Stuck(time.Hour) {
		t.Error("PartitionConfig is waited for without end")
	}
}

func TestTimeLimitsInEveryFormOfSbatch(t *testing.T) {
	for limit, want := range map[string]int{
		"30": 30, "7:00": 7, "7:01": 8, "1:30:00": 90, "2-3": 3060, "2-3:04": 3064, "365-00:00:00": 525600, "UNLIMITED": 0, "": 0,
	} {
		if got := Minutes(limit); got != want {
			t.Errorf("%q is %d minutes, want %d", limit, got, want)
		}
	}
}

func TestAnEndingIsFoundBeforeASitesEpilog(t *testing.T) {
	path := filepath.Join(t.TempDir(), "task.log")
	lines := func(count int) string { return strings.Repeat("some other line\n", count) }
	text := lines(5000) + "*** JOB 7 ON n1 CANCELLED DUE TO TIME LIMIT ***\n" + lines(100)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil || EndingIn(path) != TimedOut {
		t.Errorf("got %q, %v", EndingIn(path), err)
	}
}

func TestStreamsMustBeThereToOpen(t *testing.T) {
	dir := t.TempDir()
	for option, allowed := range map[string]bool{
		"--input=none": true, "--in=%j.txt": true, "--input=absent": false, "--error=e.log": true, "--err=absent/e.log": false,
	} {
		if err := CheckStreams(&spec.Slurm{Options: []string{"--chdir=" + dir, option}}); (err == nil) != allowed {
			t.Errorf("%s: %v", option, err)
		}
	}
}
