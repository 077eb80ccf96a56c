package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"tenure/internal/terminal"
	"tenure/pipeline"
)

// progress shows a run's events on standard error.
type progress interface {
	observe(pipeline.Event)
	close()
	// counts gives the stages' warnings so far.
	counts() *warnings
}

// warnings counts those of the stages that ran, and those that cached stages gave when they did.
type warnings struct {
	fresh, cached int
	hideCached    bool
}

func newProgress(out io.Writer) progress {
	if screen, ok := out.(*terminal.Screen); ok && isTerminal(screen.Out) && os.Getenv("TERM") != "dumb" {
		return &bars{out: screen.Out, width: screen.Width, tally: newTally()}
	}
	return &lines{out: out, tally: newTally(), shown: map[string]time.Time{}}
}

// tally counts ended stages, and words the events that deserve a lasting line.
type tally struct {
	ended, total int
	cached       map[string]bool
	warnings     warnings
}

func newTally() tally { return tally{cached: map[string]bool{}} }

func (t *tally) counts() *warnings { return &t.warnings }

func (t *tally) line(event pipeline.Event) string {
	switch event.Step {
	case pipeline.Planned:
		t.ended, t.total, t.cached = 0, event.Total, map[string]bool{}
	case pipeline.Cached, pipeline.Skipped:
		t.ended++
		t.cached[event.Stage] = true
	case pipeline.Ran, pipeline.Failed:
		t.ended++
		if event.Step == pipeline.Failed {
			return fmt.Sprintf("[%d/%d] FAILED %s\n", t.ended, t.total, event.Stage) // the cause follows the run
		}
		return fmt.Sprintf("[%d/%d] ran %s (%s)\n", t.ended, t.total, event.Stage, event.Message)
	case pipeline.Warned:
		if event.Stage == "" {
			return "warning: " + event.Message + "\n"
		}
		if t.cached[event.Stage] && t.warnings.hideCached {
			t.warnings.cached++
			return ""
		}
		t.warnings.fresh++
		return fmt.Sprintf("warning: %s: %s\n", event.Stage, event.Message)
	case pipeline.Waiting:
		if event.Stage == "" {
			return "waiting: " + event.Message + "\n"
		}
	}
	return ""
}

func progressText(event pipeline.Event) string {
	if event.Total > 0 {
		return fmt.Sprintf("%d/%d %s", event.Done, event.Total, event.Message)
	}
	return event.Message
}

// lines suits logs: a line for each stage that ran, and one now and then from a long one.
type lines struct {
	out io.Writer
	tally
	shown map[string]time.Time
}

const linesEvery = 5 * time.Second

func (l *lines) observe(event pipeline.Event) {
	fmt.Fprint(l.out, l.line(event))
	switch {
	case event.Step == pipeline.Started:
		l.shown[event.Stage] = time.Now()
	case event.Step == pipeline.Waiting && event.Stage != "":
		fmt.Fprintf(l.out, "waiting: %s: %s\n", event.Stage, event.Message)
	case event.Step == pipeline.Progressed && time.Since(l.shown[event.Stage]) >= linesEvery:
		l.shown[event.Stage] = time.Now()
		fmt.Fprintf(l.out, "        %s: %s\n", event.Stage, progressText(event))
	}
}

func (l *lines) close() {}

// bars suits terminals: a bar for the run and one for each running stage. They
// appear only once a stage starts, so that a run with nothing to do is instant.
type bars struct {
	out   io.Writer
	width int
	tally

	mu      sync.Mutex // a stage that ignores an interrupt may report after close
	display *mpb.Progress
	overall *mpb.Bar
	running map[string]*stageBar
}

type stageBar struct {
	*mpb.Bar
	detail atomic.Value
}

func (b *bars) observe(event pipeline.Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	line := terminal.Fold(b.line(event), b.width)
	if b.display == nil && event.Stage != "" && (event.Step == pipeline.Started || event.Step == pipeline.Waiting) {
		b.display, b.running = mpb.New(mpb.WithOutput(b.out), mpb.WithWidth(24)), map[string]*stageBar{}
		b.overall = b.display.AddBar(0, mpb.PrependDecorators(decor.CountersNoUnit("%d/%d stages", decor.WCSyncSpaceR)),
			mpb.AppendDecorators(decor.Elapsed(decor.ET_STYLE_GO)))
		b.overall.SetTotal(int64(b.total), false)
	}
	if b.display == nil {
		fmt.Fprint(b.out, line)
		return
	}
	fmt.Fprint(b.display, line)
	b.overall.SetCurrent(int64(b.ended))
	switch bar := b.running[event.Stage]; event.Step {
	case pipeline.Started, pipeline.Waiting:
		if bar == nil {
			bar = b.add(event.Stage)
		}
		bar.detail.Store(event.Message)
	case pipeline.Progressed:
		if bar != nil {
			bar.detail.Store(progressText(event))
			bar.SetTotal(int64(max(event.Total, 1)), false)
			bar.SetCurrent(int64(min(event.Done, event.Total)))
		}
	case pipeline.Ran, pipeline.Cached, pipeline.Failed:
		if bar != nil {
			bar.Abort(true)
			delete(b.running, event.Stage)
		}
	}
}

func (b *bars) add(stage string) *stageBar {
	bar := &stageBar{}
	bar.detail.Store("")
	bar.Bar = b.display.AddBar(0, mpb.PrependDecorators(decor.Name(stage, decor.WCSyncSpaceR)),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return bar.detail.Load().(string) })))
	b.running[stage] = bar
	return bar
}

func (b *bars) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.display == nil {
		return
	}
	for _, bar := range b.running {
		bar.Abort(true)
	}
	b.overall.Abort(true)
	b.display.Wait()
	b.display = nil
}
