package program

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"tenure/internal/econ/market"
	"tenure/internal/shell"
	"tenure/pipeline"
)

// defaultEnvironment makes interpreters repeat themselves, and print without delay.
var defaultEnvironment = map[string]string{"PYTHONHASHSEED": "0", "PYTHONUNBUFFERED": "1", "GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}

// Ask puts one request to the program, within a stage. A refusal is an error that wraps market.ErrNoSolution.
// Any other fault also aborts the stage, so that no search takes a crash for a bad point.
func Ask(ctx context.Context, spec Spec, request Request) (Answer, error) {
	return askAmong(ctx, spec, request, 0)
}

// askAmong uses only the processes of one group. Those of group 0 serve every stage.
func askAmong(ctx context.Context, spec Spec, request Request, group int64) (Answer, error) {
	c := &call{task: pipeline.TaskOf(ctx), spec: spec, request: request}
	if spec.Version != "" {
		c.task.RanWith(spec.Command[0], spec.Version)
	}
	if spec.Once {
		return c.settle(c.once(ctx))
	}
	c.identity = fmt.Sprintf("%q %q %q %d", spec.Command, spec.Environment, spec.Version, group)
	box, kept := c.task.Reuse(c.identity)
	w, _ := kept.(*worker)
	c.box = box
	return c.settle(c.converse(ctx, w))
}

var lastGroup atomic.Int64

// askAfresh puts requests, in order, to a process that has answered nothing before.
func askAfresh(ctx context.Context, spec Spec, requests ...Request) (answers []Answer, err error) {
	group := lastGroup.Add(1)
	for _, request := range requests {
		answer, err := askAmong(ctx, spec, request, group)
		if err != nil {
			return nil, err
		}
		answers = append(answers, answer)
	}
	return answers, nil
}

// A call is one request on its way.
type call struct {
	task    *pipeline.Task
	spec    Spec
	request Request
	box     *pipeline.Sandbox
	// identity is shared by the calls that one process can serve.
	identity string
	// written are the files that put the request, by name.
	written map[string][]byte
	// worker, if set, is the process that has answered, and can answer again.
	worker *worker
}

func (c *call) command() *exec.Cmd {
	environment := maps.Clone(defaultEnvironment)
	maps.Copy(environment, c.spec.Environment)
	// One thread each, since the trials are what run in parallel, and more can change a sum's last digits.
	return c.box.Command(c.spec.Command, environment, 1)
}

// settle checks an answer, keeps or closes the sandbox, and explains a failure.
func (c *call) settle(answer Answer, err error) (Answer, error) {
	if err == nil {
		if err = c.spec.complete(c.request, &answer); err != nil {
			err = fmt.Errorf("the program's answer is incomplete: %w", err)
		}
	}
	if err != nil && c.box != nil && !errors.Is(err, context.Canceled) {
		c.task.Abort(func() error { return c.explain(err) })
	}
	switch {
	case err == nil && c.worker != nil:
		c.box.Keep(c.identity, c.worker)
	case c.box != nil:
		c.box.SaveLog()
		c.box.Close()
	}
	if err == nil && answer.Refusal != "" {
		err = fmt.Errorf("%w (%s)", market.ErrNoSolution, answer.Refusal)
	}
	return answer, err
}

// explain keeps the log and the request, and says how to put the request again.
func (c *call) explain(failure error) error {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(c.spec.Environment)) {
		words = append(words, name+"="+shell.Quote(c.spec.Environment[name]))
	}
	for _, word := range c.spec.Command {
		words = append(words, shell.Quote(word))
	}
	failure = c.box.Explain(fmt.Errorf("%w\n  It was asked for %s", failure, c.request.inWords(c.spec)))
	if c.written == nil {
		return failure
	}
	folder, err := c.box.KeepWithLogs("request", c.written)
	if err != nil {
		return failure
	}
	replay := strings.Join(words, " ") + " < " + shell.Quote(path.Join(folder, requestJSON))
	if c.spec.Once {
		replay = "cp -R " + shell.Quote(folder+"/.") + " . && " + strings.Join(words, " ")
	}
	return fmt.Errorf("%w\n  To put the same request again, run this in the project's folder, once `tenure run` has made any files that stages make:\n    %s", failure, replay)
}

func (r Request) inWords(spec Spec) string {
	text := map[string]string{AskSteady: "a steady state", AskPath: "a path to the steady state", AskSlopes: "the slopes of a path"}[r.Ask]
	separator := " at "
	for _, price := range r.At[len(r.At)-len(spec.Markets):] {
		text, separator = text+separator+price.Name+" = "+price.text(""), ", "
	}
	if r.Gains {
		text += ", with gains"
	}
	return text
}

// await waits for something to arrive, within the study's time limit. Every second it
// calls stalled, which may be nil, and after a while it shows how long it has waited.
func await[T any](ctx context.Context, c *call, arrival <-chan T, stalled func() error) (arrived T, err error) {
	const patience = 10 * time.Second
	limit := c.task.Timeout()
	start, expired, ticker := time.Now(), time.NewTimer(limit), time.NewTicker(time.Second)
	defer expired.Stop()
	defer ticker.Stop()
	for err == nil {
		select {
		case arrived = <-arrival:
			return arrived, nil
		case <-ctx.Done():
			return arrived, context.Canceled
		case <-expired.C:
			return arrived, fmt.Errorf("the program gave no answer in %v, and was stopped; if it needs longer, raise program.timeout, which is in seconds", limit)
		case <-ticker.C:
			if waited := time.Since(start); waited >= patience {
				c.task.Progress(0, 0, fmt.Sprintf("waiting for the program to answer: %v of at most %v", waited.Round(time.Second), limit))
			}
			if stalled != nil {
				err = stalled()
			}
		}
	}
	return arrived, err
}

func notStarted(err error) error {
	if errors.Is(err, exec.ErrNotFound) {
		return fmt.Errorf("the program cannot be started: %w; install it, or name a file of the project as ./FILE", err)
	}
	return fmt.Errorf("the program cannot be started: %w", err)
}
