package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	redrawEvery = 100 * time.Millisecond
	logEvery    = 15 * time.Second
	barSteps    = 1000
)

// progress shows a bar on a terminal, a plain line now and then in a log, or events under --progress json.
type progress struct {
	out        io.Writer
	isTerminal bool
	activity   string // what is said to be going on while no runs are counted

	mutex        sync.Mutex
	now, first   progressEvent
	start, shown time.Time
	bar          *progressbar.ProgressBar
}

func newProgress(out io.Writer) *progress {
	return &progress{out: out, isTerminal: isTerminal(out) && os.Getenv("TERM") != "dumb", activity: "placing"}
}

// count takes the number of runs that are done.
func (p *progress) count(done, total int64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.show(progressEvent{"progress", done, total, p.now.Share})
}

// advance takes the share of the expected time that is done.
func (p *progress) advance(share float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.show(progressEvent{"progress", p.now.Done, p.now.Total, share})
}

func (p *progress) show(e progressEvent) {
	now, isFirst, isLast := time.Now(), p.start.IsZero(), e.Total > 0 && e.Done == e.Total
	if isLast {
		e.Share = 1
	}
	p.now = e
	if isFirst {
		p.first, p.start, p.shown = e, now, now
	}
	events, wantsEvents := p.out.(*eventStream)
	switch sinceShown := now.Sub(p.shown); {
	case wantsEvents:
		if isFirst || isLast || sinceShown >= redrawEvery {
			p.shown = now
			_ = events.send(e) // a sweep does not fail because its progress cannot be shown
		}
	case p.isTerminal && isLast:
		p.clear()
	case p.isTerminal && sinceShown >= redrawEvery:
		p.shown = now
		p.draw(p.describe(now))
	case !p.isTerminal && sinceShown >= logEvery:
		p.shown = now
		fmt.Fprintf(p.out, "%.0f%%: %s\n", 100*e.Share, p.describe(now))
	}
}

// describe gives the rate and the time left. The bar's own rate would count from its first drawing, not from the start.
func (p *progress) describe(now time.Time) string {
	text, seconds := p.activity, now.Sub(p.start).Seconds()
	if p.now.Total > 0 {
		text = fmt.Sprintf("%d of %d runs done", p.now.Done, p.now.Total)
	}
	if rate := float64(p.now.Done-p.first.Done) / seconds; rate >= 100 {
		text += fmt.Sprintf(", %.0f runs/s", rate)
	} else if rate > 0 {
		text += fmt.Sprintf(", %.3g runs/s", rate)
	}
	if gained := p.now.Share - p.first.Share; gained > 0 {
		text += fmt.Sprintf(", %s left", formatSeconds(seconds*(1-p.now.Share)/gained))
	}
	return text
}

func (p *progress) draw(description string) {
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(p.out), progressbar.OptionFullWidth(),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false))
	}
	p.bar.Describe(description)
	_ = p.bar.Set(min(int(barSteps*p.now.Share), barSteps-1))
}

// clear makes room for the next message.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
