package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// fullQueuePatience is how long sbatch may go on trying a full queue. Left alone, it tries for two minutes.
const fullQueuePatience = 4 * time.Second

var jobIDLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// Submit queues the script at b.Path, and returns its job's identifier, and its cluster's
// name if sbatch gives one. After an error the job may be in the queue all the same.
func (b *Batch) Submit(ctx context.Context) (id, cluster string, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	c := newCall(ctx, "sbatch", b.Args()...)
	c.Stderr = &retryWatcher{said: &c.stderr, giveUp: func() { cancel(errors.New("the queue stayed full")) }}
	reply, err := c.output()
	if err != nil {
		return "", "", err
	}
	matches := jobIDLine.FindAllStringSubmatch(reply, -1)
	if matches == nil {
		return "", "", fmt.Errorf("sbatch gave no job id, but %q", strings.TrimSpace(reply))
	}
	last := matches[len(matches)-1]
	return last[1], last[2], nil
}

// retryWatcher keeps what sbatch says, and gives up soon after it has met a full queue.
type retryWatcher struct {
	said   *bytes.Buffer
	giveUp func()
	timer  *time.Timer
}

func (w *retryWatcher) Write(text []byte) (int, error) {
	w.said.Write(text)
	if w.timer == nil && faultIn(w.said.String()) == QueueFull {
		w.timer = time.AfterFunc(fullQueuePatience, w.giveUp)
	}
	return len(text), nil
}

var forecastWords = regexp.MustCompile(`to start at (\S+)(?:.* using (\d+) processors)?`)

// Forecast is what Slurm expects of a job. What it does not tell is zero.
type Forecast struct {
	Start string // in a form that sorts
	CPUs  int    // more than were asked for, where a job gets whole nodes or cores
}

// Try asks whether Slurm would accept the batch, and queues nothing.
// The controller applies every limit to it, also those that a user cannot read.
func (b *Batch) Try(ctx context.Context) (expected Forecast, err error) {
	ctx, cancel := context.WithTimeout(ctx, adviceTimeout)
	defer cancel()
	c := newCall(ctx, "sbatch", append([]string{"--test-only"}, b.options()...)...)
	c.Stdin = strings.NewReader(b.Script())
	if _, err := c.output(); err != nil {
		return expected, err
	}
	if match := forecastWords.FindStringSubmatch(c.stderr.String()); match != nil {
		expected.Start = match[1]
		expected.CPUs, _ = strconv.Atoi(match[2])
	}
	return expected, nil
}

// Room returns how many of the array's tasks Slurm would accept now, and its refusal of one more. If it
// objects to something other than their number, Room returns all of them with that objection.
func (b *Batch) Room(ctx context.Context) (tasks int, refusal error) {
	tooMany := func(err error) bool { return FaultOf(err).IsJobLimit() || FaultOf(err) == ArrayTooLarge }
	if _, refusal = b.Try(ctx); !tooMany(refusal) {
		return b.Tasks, refusal
	}
	smaller := *b
	for refused := b.Tasks; tasks+1 < refused; {
		smaller.Tasks = (tasks + refused) / 2
		if _, err := smaller.Try(ctx); tooMany(err) {
			refused, refusal = smaller.Tasks, err
		} else {
			tasks = smaller.Tasks
		}
	}
	return tasks, refusal
}
