//go:build integration && linux

package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// slurmConfig takes the folder, the cluster's name and its controller's port.
// Ended jobs are remembered for an hour, so what a test sees does not depend on how long it has taken.
const slurmConfig = `ClusterName=%[2]s
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=%[3]d
SlurmUser=root
AuthInfo=socket=%[1]s/munge.sock,cred_expire=60
MessageTimeout=30
MinJobAge=3600
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation=%[1]s/%[2]s/state
SlurmdSpoolDir=%[1]s/%[2]s/spool-%%n
SlurmctldPidFile=%[1]s/%[2]s/slurmctld.pid
SlurmdPidFile=%[1]s/%[2]s/slurmd-%%n.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1,bf_interval=1
`

const testNodes = `MaxArraySize=5
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=2 RealMemory=2000
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=2 RealMemory=2000
NodeName=n3 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16820 CPUs=64 RealMemory=2000
PartitionName=debug Nodes=n1,n2 Default=YES State=UP
PartitionName=big Nodes=n3 State=UP
`

const otherNodes = `MaxArraySize=3
NodeName=m1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16918 CPUs=4 RealMemory=2000
PartitionName=far Nodes=m1 Default=YES State=UP
`

const accountingConfig = `AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePass=%[1]s/munge.sock
AccountingStorageEnforce=associations,limits,qos
`

const databaseConfig = `AuthInfo=socket=%[1]s/munge.sock
DbdHost=localhost
DbdAddr=127.0.0.1
MessageTimeout=30
SlurmUser=root
PidFile=%[1]s/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
`

// The ordinary user of the test clusters, whom every Linux has, and that user's account.
const clusterUser, clusterAccount = "nobody", "lab"

// inOwnNetwork runs the test again in a network namespace that has only a loopback, so that it can reach no Slurm
// but its own, and in a process namespace, so that no daemon outlives it. It reports whether the caller is that second run.
func inOwnNetwork(t *testing.T) bool {
	if os.Getenv(builtVariable) != "" {
		return true
	}
	// The shell is the first process there, and reaps those that Slurm orphans.
	command := exec.CommandContext(t.Context(), "unshare", "--net", "--pid", "--mount-proc", "--kill-child",
		"sh", "-c", `"$@"; exit`, "sh", os.Args[0], "-test.v", "-test.timeout=20m", "-test.run="+thisTest(t))
	command.Env = append(os.Environ(), builtVariable+"="+binary)
	log, err := command.CombinedOutput()
	if err != nil || !strings.Contains(string(log), "--- PASS: "+t.Name()) {
		t.Fatalf("in its own network, which needs root: %v\n%s", err, log)
	}
	t.Logf("%s", log)
	return false
}

// thisTest returns a pattern for the test, and for those of its subtests that were asked for.
func thisTest(t *testing.T) string {
	if _, subtests, found := strings.Cut(flag.Lookup("test.run").Value.String(), "/"); found {
		return "^" + t.Name() + "$/" + subtests
	}
	return "^" + t.Name() + "$"
}

// site says how a test's Slurm differs from the plainest one.
type site struct {
	accounting bool   // with limits enforced
	other      bool   // a second cluster, named "other"; it needs accounting
	config     string // further lines of the first cluster's slurm.conf
}

// testCluster is a running Slurm, whose commands run as root. Its first cluster, "test", has the default
// partition "debug" of two nodes with 2 CPUs, and the partition "big" of one with 64.
type testCluster struct{ *workspace }

// startCluster starts a Slurm for the length of a test that is in its own network.
func startCluster(t *testing.T, s site) testCluster {
	if os.Getenv(builtVariable) == "" {
		t.Fatal("a cluster needs a network of its own")
	}
	// Not t.TempDir: munged wants a socket that everybody can reach, on a short path.
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // see above
	c := testCluster{&workspace{TB: t, dir: dir, env: []string{"SLURM_CONF=" + filepath.Join(dir, "test/slurm.conf")}}}
	c.check(err)
	t.Cleanup(func() { c.check(os.RemoveAll(dir)) })
	c.check(os.Chmod(dir, 0o755))
	c.check(os.Chmod(filepath.Dir(binary), 0o755))
	c.system("ip", "link", "set", "lo", "up")
	c.system("ip", "addr", "add", "127.0.0.2/8", "dev", "lo") // with only 127.0.0.1, name lookups fail
	c.system("mungekey", "--create", "--keyfile", c.path("munge.key"))
	c.daemon("munged", "--foreground", "--socket", c.path("munge.sock"), "--key-file", c.path("munge.key"),
		"--pid-file", c.path("munged.pid"), "--seed-file", c.path("munged.seed"))
	c.await("munged listens", func() bool { return c.exists("munge.sock") })

	accounting, clusters := "", []string{"test"}
	if s.accounting {
		accounting = fmt.Sprintf(accountingConfig, dir)
	}
	c.write("test/slurm.conf", fmt.Sprintf(slurmConfig, dir, "test", 16817)+accounting+testNodes+s.config+"\n")
	if s.other {
		c.write("other/slurm.conf", fmt.Sprintf(slurmConfig, dir, "other", 16917)+accounting+otherNodes)
		clusters = append(clusters, "other")
	}
	if s.accounting {
		c.startAccounting(clusters)
	}
	c.startNodes("n1", "n2", "n3")
	if s.other {
		c.with("SLURM_CONF=" + c.path("other/slurm.conf")).startNodes("m1")
		c.awaitOutput("m1", "sinfo", "--clusters=other")
	}
	return c
}

func (c testCluster) startAccounting(clusters []string) {
	database := []string{
		"--no-defaults", "--user=root", "--datadir=" + c.path("database"), "--tmpdir=" + c.dir,
		"--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0", "--debug-no-sync",
	}
	c.system("mariadb-install-db", append(database, "--skip-test-db", "--skip-name-resolve")...)
	c.daemon("mariadbd", append(database, "--bind-address=127.0.0.1", "--skip-grant-tables",
		"--socket="+c.path("database.sock"), "--pid-file="+c.path("database.pid"))...)
	c.awaitOutput("alive", "mariadb-admin", "--no-defaults", "--socket="+c.path("database.sock"), "ping")
	c.write("test/slurmdbd.conf", fmt.Sprintf(databaseConfig, c.dir))
	c.check(os.Chmod(c.path("test/slurmdbd.conf"), 0o600))
	c.daemon("slurmdbd", "-D")
	c.awaitOutput("normal", "sacctmgr", "show", "qos")
	for _, name := range clusters {
		c.system("sacctmgr", "-i", "add", "cluster", name)
	}
	c.system("sacctmgr", "-i", "add", "account", clusterAccount)
	c.system("sacctmgr", "-i", "add", "user", clusterUser, "account="+clusterAccount)
}

func (w *workspace) startNodes(nodes ...string) {
	w.daemon("slurmctld", "-D")
	for _, node := range nodes {
		w.daemon("slurmd", "-D", "-N", node)
	}
	w.awaitOutput(fmt.Sprint(len(nodes), " idle\n"), "sinfo", "--noheader", "--format=%D %t")
}

// user returns an empty workspace that belongs to the ordinary user, as whom its programs run.
func (c testCluster) user(tb testing.TB) *workspace {
	dir, err := os.MkdirTemp(c.dir, "user") //nolint:usetesting // only root can reach that of TempDir
	w := &workspace{TB: tb, dir: dir, env: slices.Concat(c.env, []string{"HOME=" + dir, "USER=" + clusterUser})}
	w.check(err)
	w.system("chown", clusterUser+":", dir)
	group := strings.TrimSpace(w.system("id", "-g", clusterUser))
	w.launcher = []string{"setpriv", "--reuid=" + clusterUser, "--regid=" + group, "--clear-groups"}
	return w
}

// with returns the same workspace with further variables in its environment.
func (w *workspace) with(variables ...string) *workspace {
	changed := *w
	changed.env = slices.Concat(w.env, variables)
	return &changed
}

// awaitOutput runs a program until it prints the text.
func (w *workspace) awaitOutput(text, program string, args ...string) {
	w.Helper()
	w.await(fmt.Sprintf("%s %v prints %q", program, args, text), func() bool {
		if _, wait := w.start(program, args...); strings.Contains(wait().stdout, text) {
			return true
		}
		time.Sleep(200 * time.Millisecond)
		return false
	})
}

func (w *workspace) daemon(program string, args ...string) {
	log, err := os.CreateTemp(w.dir, program+"-*.log")
	w.check(err)
	command := exec.Command(program, args...)
	command.Dir, command.Env, command.Stdout, command.Stderr = w.dir, append(os.Environ(), w.env...), log, log
	w.check(command.Start())
	w.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGKILL) // its state is thrown away, and a tidy end takes seconds
		_ = command.Wait()                          // its exit code says only that it was stopped
		w.check(log.Close())
		if text := w.read(filepath.Base(log.Name())); w.Failed() {
			w.Logf("%s ended with:\n%s", program, text[max(0, len(text)-1000):])
		}
	})
}

// restartRequeued spares a pending job the wait that follows a requeue.
func (w *workspace) restartRequeued(id string) {
	time.Sleep(2 * time.Second) // a node refuses a job that starts in the second in which it was requeued
	w.system("scontrol", "update", "JobId="+id, "StartTime=now")
}
