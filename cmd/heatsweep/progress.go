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

// progress shows a bar on a terminal, gives a log a plain line now and then, and a program events.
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
	now, isFirst := time.Now(), !p.started
	if isFirst {
		p.started, p.start, p.shown, p.doneAtStart = true, now, now, done
	}
	events, wantsEvents := p.out.(*eventStream)
	switch sinceShown := now.Sub(p.shown); {
	case wantsEvents:
		if isFirst || done == total || sinceShown >= redrawEvery {
			p.shown = now
			_ = events.send(progressEvent{"progress", done, total}) // as for the bar
		}
	case p.isTerminal && done == total:
		p.clear()
	case p.isTerminal && sinceShown >= redrawEvery:
		p.shown = now
		p.draw(done, total, p.pace(now, done, total))
	case !p.isTerminal && sinceShown >= logEvery:
		p.shown = now
		fmt.Fprintf(p.out, "%d of %d runs done%s\n", done, total, p.pace(now, done, total))
	}
}

// pace gives the rate and the time left. The bar's own rate would count from its first drawing, not from the start.
func (p *progress) pace(now time.Time, done, total int64) string {
	rate := float64(done-p.doneAtStart) / now.Sub(p.start).Seconds()
	if rate <= 0 {
		return ""
	}
	shown := fmt.Sprintf("%.0f", rate)
	if rate < 100 {
		shown = fmt.Sprintf("%.3g", rate)
	}
	return fmt.Sprintf(", %s runs/s, %s left", shown, formatSeconds(float64(total-done)/rate))
}

func (p *progress) draw(done, total int64, pace string) {
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(p.out), progressbar.OptionFullWidth(),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false))
	}
	p.bar.Describe(fmt.Sprintf("%d of %d%s", done, total, pace))
	_ = p.bar.Set64(done) // a sweep does not fail for want of a bar
}

// clear makes room for the next message.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
