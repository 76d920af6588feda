//go:build integration && linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const slurmConfig = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmUser=root
AuthInfo=socket=%[1]s/munge.sock,cred_expire=10
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool/%%n
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd-%%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
MaxArraySize=5
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=2 RealMemory=2000
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=2 RealMemory=2000
PartitionName=debug Nodes=ALL Default=YES State=UP
`

const isolatedVariable = "TEST_IN_OWN_NETWORK"

// inOwnNetwork runs the test again in a network namespace that has only a
// loopback, so that it can reach no Slurm but its own. It reports whether the caller is that second run.
func inOwnNetwork(t *testing.T) bool {
	if os.Getenv(isolatedVariable) != "" {
		return true
	}
	command := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-test.v")
	command.Env = append(os.Environ(), isolatedVariable+"=1")
	command.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	log, err := command.CombinedOutput()
	if err != nil || !strings.Contains(string(log), "--- PASS: "+t.Name()) {
		t.Fatalf("in its own network, which needs root: %v\n%s", err, log)
	}
	t.Logf("%s", log)
	return false
}

// startCluster starts a Slurm of two nodes for the length of the test, and
// returns the environment of its clients.
func startCluster(t *testing.T) []string {
	// Not t.TempDir: munged wants a socket that everybody can reach, on a short path.
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // see above
	w := &workspace{TB: t, dir: dir, env: []string{"SLURM_CONF=" + filepath.Join(dir, "slurm.conf")}}
	w.check(err)
	t.Cleanup(func() { w.check(os.RemoveAll(dir)) })
	w.check(os.Chmod(dir, 0o755))
	for _, name := range []string{"state", "spool/n1", "spool/n2"} {
		w.check(os.MkdirAll(w.path(name), 0o755))
	}
	w.write("slurm.conf", fmt.Sprintf(slurmConfig, dir))
	w.system("ip", "link", "set", "lo", "up")
	w.system("ip", "addr", "add", "127.0.0.2/8", "dev", "lo") // with only 127.0.0.1, name lookups fail
	w.system("mungekey", "--create", "--keyfile", w.path("munge.key"))

	w.daemon("munged", "--foreground", "--socket", w.path("munge.sock"), "--key-file", w.path("munge.key"),
		"--pid-file", w.path("munged.pid"), "--seed-file", w.path("munged.seed"))
	w.await("munged listens", func() bool { return w.exists("munge.sock") })
	w.daemon("slurmctld", "-D")
	w.daemon("slurmd", "-D", "-N", "n1")
	w.daemon("slurmd", "-D", "-N", "n2")
	w.await("both nodes are idle", func() bool {
		_, wait := w.start("sinfo", "--noheader", "--format=%D %t")
		return wait().stdout == "2 idle\n"
	})
	return w.env
}

func (w *workspace) daemon(program string, args ...string) {
	log, err := os.CreateTemp(w.dir, program+"-*.log")
	w.check(err)
	command := exec.Command(program, args...)
	command.Dir, command.Env, command.Stdout, command.Stderr = w.dir, append(os.Environ(), w.env...), log, log
	w.check(command.Start())
	w.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait() // its exit code says only that it was stopped
		w.check(log.Close())
		if text := w.read(filepath.Base(log.Name())); w.Failed() {
			w.Logf("%s ended with:\n%s", program, text[max(0, len(text)-2000):])
		}
	})
}
