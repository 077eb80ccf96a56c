package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

// What a stage needs in order to put many questions to an outside program.

type taskKey struct{}

// TaskOf returns the task of the stage whose context this is, or nil.
func TaskOf(ctx context.Context) *Task {
	task, _ := ctx.Value(taskKey{}).(*Task)
	return task
}

// Abort ends the stage's context, and fails the stage with an error whatever it returns.
// Only the first call's failure is evaluated.
func (t *Task) Abort(failure func() error) {
	t.aborted.Do(func() { t.cancel(abort{failure()}) })
}

type abort struct{ error }

// spoiltBy notes a reason, if there is one, why the stage's result cannot be kept, and returns the first.
func (t *Task) spoiltBy(reason error) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.spoilt = cmp.Or(t.spoilt, reason)
	return t.spoilt
}

// Timeout is the stage's [Setup].Timeout.
func (t *Task) Timeout() time.Duration { return t.job.Setup.Timeout }

// RanWith records the version of the installed program that the stage runs.
func (t *Task) RanWith(program, version string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.programs = []Setting{{program, version}}
}

// A kept sandbox has a program in it that is waiting for more work.
type kept struct {
	key   string
	box   *Sandbox
	state any
}

// A shelf holds kept sandboxes, the one that was used last at its end.
type shelf struct {
	mu    sync.Mutex
	boxes []kept
}

func (s *shelf) take(key string) (kept, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, k := range slices.Backward(s.boxes) {
		if k.key == key {
			s.boxes = slices.Delete(s.boxes, i, i+1)
			return k, true
		}
	}
	return kept{}, false
}

func (s *shelf) put(k kept) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.boxes = append(s.boxes, k)
}

// trim removes and returns all but the last few.
func (s *shelf) trim(keep int) []kept {
	s.mu.Lock()
	defer s.mu.Unlock()
	surplus := slices.Clone(s.boxes[:max(len(s.boxes)-keep, 0)])
	s.boxes = slices.Delete(s.boxes, 0, len(surplus))
	return surplus
}

func closeAll(boxes []kept) {
	var closing sync.WaitGroup
	for _, k := range boxes {
		closing.Go(k.box.Close)
	}
	closing.Wait()
}

// sandboxKey adds to a caller's key all that makes one stage's sandbox differ from another's.
func (t *Task) sandboxKey(key string) string {
	t.keyedBox.Do(func() {
		sum := sha256.New()
		for _, c := range t.job.Recipe.Inputs {
			if laysOut(t.job.Recipe.Kind, c.Input) {
				fmt.Fprintf(sum, "%q %s %t\n", c.Input, c.Hash, c.Executable)
			}
		}
		t.boxKey = fmt.Sprintf("%x %t %q %q ", sum.Sum(nil), t.job.Confined, t.job.Setup.Folders, t.job.Setup.Environments)
	})
	return t.boxKey + key
}

// Keep hands over a sandbox whose programs are idle, with the caller's own state. [Task.Reuse] lends it
// again, to any stage of the run that lays out the same files. The engine closes it when it is no longer wanted.
func (b *Sandbox) Keep(key string, state any) {
	b.SaveLog()
	b.task.idle.put(kept{b.task.sandboxKey(key), b, state})
}

// Reuse returns a sandbox that was kept under a key, or nil. Keep it again, or close it.
func (t *Task) Reuse(key string) (*Sandbox, any) {
	key = t.sandboxKey(key)
	k, found := t.idle.take(key)
	if !found {
		k, found = t.job.scratch.idle.take(key)
	}
	if !found {
		return nil, nil
	}
	k.box.mu.Lock()
	k.box.task = t
	k.box.mu.Unlock()
	t.mu.Lock()
	t.sandboxed = true
	t.mu.Unlock()
	return k.box, k.state
}

// passOnSandboxes gives the run those that a stage has kept, and no more of them than there are cores.
func (t *Task) passOnSandboxes(ctx context.Context) {
	for _, k := range t.idle.trim(0) {
		changed := k.box.checkInPlace()
		t.spoiltBy(changed)
		if changed != nil || ctx.Err() != nil {
			k.box.Close()
			continue
		}
		t.job.scratch.idle.put(k)
		closeAll(t.job.scratch.idle.trim(t.Workers()))
	}
}

// SaveLog moves what has been printed so far to the log of the stage's result, up to a limit.
// [Sandbox.Explain] then shows only what is printed afterwards.
func (b *Sandbox) SaveLog() {
	const mostBytes = 1 << 20
	t := b.task
	if info, err := b.log.Stat(); err != nil || info.Size() == 0 {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.printed.Len() < mostBytes {
		t.printed.WriteString(tailOf(b.printed(), int64(mostBytes-t.printed.Len())) + "\n")
	}
	os.Truncate(b.printed(), 0)
}

// keepPrinted stores what SaveLog has gathered, as a command's log is stored.
func (t *Task) keepPrinted() {
	if text := t.printed.Bytes(); len(bytes.TrimSpace(text)) > 0 && !t.store.throwaway {
		writeFiles(filepath.Join(t.job.Project, stateFolder, resultLogsFolder, string(t.job.key())), map[string][]byte{printedLog: text})
	}
}

// KeepWithLogs adds a folder of files to the logs that [Sandbox.Explain] has kept, and returns its path from the project's.
func (b *Sandbox) KeepWithLogs(folder string, files map[string][]byte) (string, error) {
	logs := b.task.job.failureLogs()
	return path.Join(stateFolder, logsFolder, filepath.Base(logs), folder), writeFiles(filepath.Join(logs, folder), files)
}

func writeFiles(dir string, files map[string][]byte) (err error) {
	for name, content := range files {
		file := resolve(dir, name)
		err = cmp.Or(err, os.MkdirAll(filepath.Dir(file), 0o777), os.WriteFile(file, content, 0o666))
	}
	return err
}
