package slurm

import (
	"context"
	"regexp"
	"strconv"
	"strings"
)

// Config is what a cluster's configuration says.
type Config struct {
	Name        string // empty if unknown
	ArraySize   int    // the most tasks of an array that starts at 0
	MaxJobCount int    // 0 if unknown
	Accounting  bool   // without it, no other cluster can be reached
}

var configEntry = regexp.MustCompile(
	`(?m)(?:^(AccountingStorageType|ClusterName|MaxArraySize|MaxJobCount)\s*=\s*|\b(max_array_tasks)=)([^\s,]+)`)

// Config reads the cluster's configuration. With an error, it returns Slurm's defaults.
func (c Cluster) Config(ctx context.Context) (Config, error) {
	text, err := ask(ctx, "scontrol", append(c.flags(), "show", "config")...)
	config := parseConfig(text)
	if c != "" {
		config.Name = string(c)
	}
	return config, err
}

func parseConfig(text string) Config {
	const defaultArraySize = 1001
	values := map[string]string{}
	for _, match := range configEntry.FindAllStringSubmatch(text, -1) {
		values[match[1]+match[2]] = match[3]
	}
	config := Config{Name: values["ClusterName"], ArraySize: defaultArraySize}
	if size, err := strconv.Atoi(values["MaxArraySize"]); err == nil {
		config.ArraySize = size
	}
	// A site may cap the number of tasks below the highest index.
	if tasks, err := strconv.Atoi(values["max_array_tasks"]); err == nil && tasks > 0 {
		config.ArraySize = min(config.ArraySize, tasks)
	}
	config.MaxJobCount, _ = strconv.Atoi(values["MaxJobCount"])
	config.Accounting = strings.HasSuffix(values["AccountingStorageType"], "slurmdbd")
	return config
}

// Named returns the cluster of that name, as it is reached from this machine.
func Named(ctx context.Context, name string) Cluster {
	if name == "" {
		return ""
	}
	if own, _ := Cluster("").Config(ctx); strings.EqualFold(own.Name, name) {
		return ""
	}
	return Cluster(name)
}

// ClusterNames lists the clusters that accounting knows.
func ClusterNames(ctx context.Context) ([]string, error) {
	names, err := ask(ctx, "sacctmgr", "--noheader", "--parsable2", "list", "clusters", "format=Cluster")
	return strings.Fields(names), err
}

// Partitions holds the CPUs of the largest node of each partition, and the default partition's name.
type Partitions struct {
	MostCPUs map[string]int
	Default  string
}

// Partitions is empty where a site keeps its nodes or partitions private.
func (c Cluster) Partitions(ctx context.Context) Partitions {
	lines, _ := ask(ctx, "sinfo", append(c.flags(), "--noheader", "--all", "--exact", "--format=%P %c")...)
	p := Partitions{MostCPUs: map[string]int{}}
	for line := range strings.Lines(lines) {
		name, count, _ := strings.Cut(strings.TrimSpace(line), " ")
		name, isDefault := strings.CutSuffix(name, "*")
		if isDefault {
			p.Default = name
		}
		if cpus, err := strconv.Atoi(strings.TrimSuffix(count, "+")); err == nil {
			p.MostCPUs[name] = max(p.MostCPUs[name], cpus)
		}
	}
	return p
}
