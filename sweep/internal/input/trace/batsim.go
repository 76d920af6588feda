package trace

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const batsim = "batsim"

// isBatsim tells a Batsim workload from other JSON by the keys at its start.
func isBatsim(file *text.File) bool {
	start, _ := file.Peek(file.Size())              // an error comes again at the next read
	start = bytes.ReplaceAll(start, []byte{0}, nil) // UTF-16
	if !bytes.HasPrefix(bytes.TrimLeft(start, "\ufeff\xff\xfe \t\r\n"), []byte("{")) {
		return false
	}
	return slices.ContainsFunc([]string{`"subtime"`, `"nb_res"`, `"profiles"`}, func(key string) bool {
		return bytes.Contains(start, []byte(key))
	})
}

type batsimReader struct {
	*collector
	json    *text.JSON
	columns []string // for workload.where

	// Profiles may come after the jobs, so a job waits here for its run time.
	jobs      []batsimJob
	ids       []byte
	profiles  []batsimProfile
	profileOf map[string]int32
}

type batsimJob struct {
	submitS, walltimeS, hosts float64
	idEnd                     int
	profile                   int32
}

type batsimProfile struct {
	name    string
	defined bool
	Type    string   `json:"type"`
	DelayS  *float64 `json:"delay"`
}

func (c *collector) readBatsim(file *text.File) (err error) {
	c.Format, c.keepsZero = batsim, true
	r := &batsimReader{collector: c, profileOf: map[string]int32{}}
	if r.json, err = file.JSON(); err != nil {
		return err
	}
	c.errorf = r.json.Errorf
	var hosts float64
	err = r.json.Object("the workload", func(key string) error {
		switch key {
		case "jobs":
			return r.json.Array(key, r.readJob)
		case "profiles":
			return r.json.Object(key, r.readProfile)
		case "nb_res":
			return r.json.Value(key, &hosts)
		}
		return r.json.Value(key, &json.RawMessage{})
	})
	if err := cmp.Or(err, r.json.End()); err != nil {
		return err
	}
	c.HeaderProcessors = int(min(max(hosts, 0), maxProcessors))
	return r.addJobs()
}

// profileIndex gives a name its place when it is first met, in a job or among the profiles.
func (r *batsimReader) profileIndex(name string) (int32, error) {
	index, known := r.profileOf[name]
	if !known {
		if len(r.profiles) == r.jobLimit {
			return 0, r.json.Errorf("the workload is over the limit of %d profiles", r.jobLimit)
		}
		index, r.profiles = int32(len(r.profiles)), append(r.profiles, batsimProfile{name: name})
		r.profileOf[name] = index
	}
	return index, nil
}

func (r *batsimReader) readProfile(name string) error {
	if r.onlyCounts {
		return r.json.Value("profile "+text.Quote(name), &batsimProfile{})
	}
	index, err := r.profileIndex(name)
	if err != nil {
		return err
	}
	if r.profiles[index].defined {
		return r.json.Errorf("there are two profiles named %s", text.Quote(name))
	}
	r.profiles[index].defined = true
	return r.json.Value("profile "+text.Quote(name), &r.profiles[index])
}

func (r *batsimReader) readJob() (err error) {
	var cells map[string]json.RawMessage
	if err := r.json.Value("a job", &cells); err != nil {
		return err
	}
	if keep, err := r.keeps(cells); err != nil || !keep {
		return err
	}
	if keep, err := r.admit(); !keep {
		return err
	}
	id := jsonText(cells["id"])
	number := func(key string) float64 {
		value, ok := sheet.ParseNumber(cells[key])
		if !ok && err == nil {
			got := "nothing"
			if len(cells[key]) > 0 {
				got = text.Quote(jsonText(cells[key]))
			}
			err = r.json.Errorf("job %s: want a number for %s, got %s", text.Quote(id), key, got)
		}
		return value
	}
	job := batsimJob{submitS: number("subtime"), hosts: number("res")}
	if len(jsonText(cells["walltime"])) > 0 {
		job.walltimeS = number("walltime")
	}
	if err != nil {
		return err
	}
	r.ids = append(r.ids, id...)
	job.idEnd = len(r.ids)
	job.profile, err = r.profileIndex(string(jsonText(cells["profile"])))
	r.jobs = append(r.jobs, job)
	return err
}

// keeps applies workload.where. The columns are the keys of the first job.
func (r *batsimReader) keeps(cells map[string]json.RawMessage) (bool, error) {
	if r.columns == nil {
		r.columns = slices.Sorted(maps.Keys(cells))
		if err := r.startFilter(r.columns); err != nil {
			return false, err
		}
	}
	return r.meetsWhere(func(position int) []byte { return jsonText(cells[r.columns[position]]) }), nil
}

// jsonText returns a string without its quotes, nothing for null, and any other value as it is written.
func jsonText(value json.RawMessage) []byte {
	var unquoted string
	if len(value) > 0 && (value[0] == '"' || value[0] == 'n') && json.Unmarshal(value, &unquoted) == nil {
		return []byte(unquoted)
	}
	return value
}

func (r *batsimReader) addJobs() error {
	idStart := 0
	r.admitted = 0 // add counts them again
	var id []byte
	r.errorf = func(format string, args ...any) error {
		return r.fileErrorf("job %s: %s", text.Quote(id), fmt.Sprintf(format, args...))
	}
	for _, job := range r.jobs {
		id, idStart = r.ids[idStart:job.idEnd], job.idEnd
		runtimeS, err := r.delayS(&r.profiles[job.profile])
		if _, isSkipped := r.skipped[string(id)]; err != nil && !isSkipped {
			return err
		}
		isKilled := job.walltimeS > 0 && runtimeS > job.walltimeS
		if isKilled {
			runtimeS = job.walltimeS
		}
		kept, err := r.add(record{
			submitS: job.submitS, runtimeS: runtimeS, requestedS: job.walltimeS, allocated: job.hosts,
			application: workload.NoApplication, id: id,
		})
		if err != nil {
			return err
		}
		if kept && isKilled {
			r.counts[killedAtWalltime]++
		}
	}
	return nil
}

func (r *batsimReader) delayS(p *batsimProfile) (float64, error) {
	switch {
	case !p.defined:
		return 0, r.errorf("its profile, %s, is not among the profiles", text.Quote(p.name))
	case p.Type != "delay" && p.Type != "DelayProfile":
		return 0, r.errorf("its profile, %s, is of type %s; only delay profiles are read, since others need "+
			"a SimGrid platform. Run the workload in Batsim, and give the out_jobs.csv that it writes, with "+
			"workload.fields: {release: submission_time, runtime: execution_time, "+
			"processors: requested_number_of_resources}", text.Quote(p.name), text.Quote(p.Type))
	case p.DelayS == nil:
		return 0, r.errorf("its profile, %s, has no delay", text.Quote(p.name))
	}
	return *p.DelayS, nil
}
