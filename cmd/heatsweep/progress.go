package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	redrawEvery = 100 * time.Millisecond
	logEvery    = 15 * time.Second
)

// progress shows a bar on a terminal, and gives a log a plain line now and then.
type progress struct {
	out        io.Writer
	isTerminal bool

	started      bool
	start, shown time.Time
	doneAtStart  int64
	bar          *progressbar.ProgressBar
}

func newProgress(out io.Writer) *progress {
	file, isFile := out.(*os.File)
	return &progress{out: out, isTerminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

func (p *progress) update(done, total int64) {
	now := time.Now()
	if !p.started {
		p.started, p.start, p.shown, p.doneAtStart = true, now, now, done
	}
	switch sinceShown := now.Sub(p.shown); {
	case p.isTerminal && done == total:
		p.clear()
	case p.isTerminal && sinceShown >= redrawEvery:
		p.shown = now
		p.draw(done, total)
	case !p.isTerminal && sinceShown >= logEvery:
		p.shown = now
		line := fmt.Sprintf("%d of %d runs done", done, total)
		if rate := float64(done-p.doneAtStart) / now.Sub(p.start).Seconds(); rate > 0 {
			line += fmt.Sprintf(", %.4g runs/s, %s left", rate, formatSeconds(float64(total-done)/rate))
		}
		fmt.Fprintln(p.out, line)
	}
}

func (p *progress) draw(done, total int64) {
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(p.out), progressbar.OptionFullWidth(), progressbar.OptionShowCount(),
			progressbar.OptionShowIts(), progressbar.OptionSetItsString("runs"), progressbar.OptionSetPredictTime(true))
	}
	_ = p.bar.Set64(done) // a sweep does not fail for want of a bar
}

// clear makes room for the next message.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
