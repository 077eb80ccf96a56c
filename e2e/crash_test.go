//go:build unix

package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// tree is a pipeline of stages that each add to an earlier one's output, and log that they started.
func tree(stages int, log string) string {
	var text strings.Builder
	for i := range stages {
		from := fmt.Sprintf("out/%d", (i-1)/2)
		if i == 0 {
			from = "pipeline.toml"
		}
		fmt.Fprintf(&text, "[stages.s%d]\ncommand = 'echo s%[1]d >> %q; { cat %s; seq %d; } > out/%[1]d'\ninputs = [%[3]q]\noutputs = ['out/%[1]d']\n", i, log, from, 5000+i)
	}
	return text.String()
}

// finished lists the stages whose records are in the store.
func (p project) finished() []string {
	records, _ := filepath.Glob(filepath.Join(strings.ReplaceAll(p.dir, "[", "[[]"), ".tenure/records/*/*"))
	var names []string
	for _, file := range records {
		record, _ := os.ReadFile(file)
		_, after, _ := strings.Cut(string(record), "echo ")
		name, _, _ := strings.Cut(after, " ")
		names = append(names, name)
	}
	return names
}

func TestRerunAfterSIGKILLGivesACleanRunsBytes(t *testing.T) {
	const stages = 6
	kills := 20
	if fullSize {
		kills = 100
	}
	log := filepath.Join(t.TempDir(), "log")
	clean := newProject(t, tree(stages, log))
	clean.run()
	random := rand.New(rand.NewPCG(9, 2))
	midway := 0
	for range kills {
		p := newProject(t, tree(stages, log))
		os.Remove(log)
		// A point is a stage's start plus a delay, so that the points cover the run on a machine of any speed.
		started, delay := 1+random.IntN(stages), time.Duration(random.IntN(8000))*time.Microsecond
		r := p.start("run")
		p.await("a stage to start", func() bool {
			lines, _ := os.ReadFile(log)
			return strings.Count(string(lines), "\n") >= started
		})
		time.Sleep(delay)
		r.Process.Kill()
		r.Wait()
		finished := p.finished()
		if len(finished) > 0 && len(finished) < stages {
			midway++
		}
		ran := p.run().Ran
		if len(ran)+len(finished) != stages || slices.ContainsFunc(ran, func(name string) bool { return slices.Contains(finished, name) }) {
			t.Fatalf("%v had finished, and the rerun ran %v", finished, ran)
		}
		if got := p.digest(); got != clean.digest() {
			t.Fatalf("killed %v after stage %d started:\n%s\nwant\n%s", delay, started, got, clean.digest())
		}
	}
	if midway == 0 {
		t.Error("no kill fell in the middle of a run")
	}
}

func TestTwoRunsAndACollectionOnOneCache(t *testing.T) {
	const stages = 30
	log, cache := filepath.Join(t.TempDir(), "log"), t.TempDir()
	first, second := newProject(t, tree(stages, log)), newProject(t, tree(stages, log))
	a, b := first.start("run", "--cache", cache), second.start("run", "--cache", cache)
	first.await("the first stage", func() bool { _, err := os.Stat(log); return err == nil })
	second.do("gc", "--cache", cache)
	first.expect(a, 0, "")
	second.expect(b, 0, "")
	if lines, _ := os.ReadFile(log); strings.Count(string(lines), "\n") != stages {
		t.Errorf("%d stages were computed %d times", stages, strings.Count(string(lines), "\n"))
	}
	first.do("verify", "--cache", cache)
	second.do("verify", "--cache", cache)
}

func TestInterruptEndsACommandWithItsChildren(t *testing.T) {
	child := filepath.Join(t.TempDir(), "child")
	p := newProject(t, fmt.Sprintf(`
		stages.quick = { command = "echo > quick", outputs = "quick" }
		stages.slow = { command = 'trap "" INT TERM; sleep 600 & echo $! > %q; wait', inputs = "quick", outputs = "slow" }`, child))
	r, pid := p.start("run"), 0
	p.await("the slow stage", func() bool {
		text, _ := os.ReadFile(child)
		pid, _ = strconv.Atoi(strings.TrimSpace(string(text)))
		return pid > 0
	})
	r.Process.Signal(os.Interrupt)
	p.expect(r, 130, "interrupted")
	p.await("the child to end", func() bool {
		state, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(state), ") Z ")
	})
	if ran := p.run("quick").Ran; len(ran) > 0 {
		t.Errorf("%v ran again", ran)
	}
}

func TestFullDiskLosesNothing(t *testing.T) {
	disk := t.TempDir()
	if out, err := exec.Command("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", disk).CombinedOutput(); err != nil {
		t.Skipf("skipped: cannot mount a small disk: %s", out)
	}
	defer exec.Command("umount", disk).Run()
	p := newProject(t, `
		stages.small = { command = "echo kept > small", outputs = "small" }
		stages.large = { command = "cp source large", inputs = "source", outputs = "large" }`)
	p.write("source", "old")
	p.run("--cache", disk)
	p.write("source", strings.Repeat("x", 2<<20))
	p.expect(p.start("run", "--cache", disk), 1, "is full")
	if p.read("small") != "kept\n" || p.read("large") != "old" {
		t.Error("an earlier output was lost")
	}
	if out, err := exec.Command("mount", "-o", "remount,size=8m", disk).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if ran := p.run("--cache", disk).Ran; !slices.Equal(ran, []string{"large"}) || p.read("large") != p.read("source") {
		t.Errorf("with room again, ran %v", ran)
	}
	p.do("verify", "--cache", disk)
}

// busy starts a run whose command holds a copy of an input, and returns the command's folder.
func busy(t *testing.T, onTERM string) (p project, r *process, sandbox string) {
	news := t.TempDir()
	p = newProject(t, fmt.Sprintf(`stages.a = { command = 'sh clean.sh; echo unreachable', inputs = "survey", outputs = "out", environment.NEWS = %q }`, news))
	p.environment = []string{"TMPDIR=" + t.TempDir()}
	p.write("survey", "a row")
	p.write("clean.sh", "trap '"+onTERM+"' TERM; pwd > $NEWS/draft; mv $NEWS/draft $NEWS/started; sleep 600 & wait")
	r = p.start("run")
	p.await("the command", func() bool {
		text, _ := os.ReadFile(filepath.Join(news, "started"))
		sandbox = strings.TrimSpace(string(text))
		return sandbox != ""
	})
	return p, r, sandbox
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestHangupGivesACommandsChildrenTimeToCleanUp(t *testing.T) {
	released := filepath.Join(t.TempDir(), "released")
	p, r, sandbox := busy(t, "sleep 1.5; touch "+released)
	r.Process.Signal(syscall.SIGHUP)
	time.Sleep(100 * time.Millisecond)
	r.Process.Signal(syscall.SIGHUP) // the terminal sends one, and the shell another
	p.expect(r, 130, "interrupted")
	if !exists(released) || exists(sandbox) {
		t.Errorf("the handler finished: %v; the copy is left: %v", exists(released), exists(sandbox))
	}
}

func TestNoCopyOfAnInputOutlivesAKilledRun(t *testing.T) {
	stopped := filepath.Join(t.TempDir(), "stopped")
	p, r, sandbox := busy(t, "touch "+stopped)
	scratch := filepath.Dir(filepath.Dir(sandbox))
	r.Process.Kill()
	r.Wait()
	p.await("the guard to clean up", func() bool { return exists(stopped) && !exists(scratch+".lock") && !exists(scratch) })

	// A power cut leaves no guard. gc finds the copies, even with another cache and temporary folder.
	os.MkdirAll(sandbox, 0o777)
	p.write(".tenure/tmp/"+strings.Repeat("A", 26)+"/survey", "a row")
	p.environment = nil
	p.do("gc", "--cache", t.TempDir())
	if left := shell(t, p.dir, "grep -rl 'a row' ."); exists(scratch) || left != "./survey\n" {
		t.Errorf("the scratch folder is left: %v; copies in the project: %s", exists(scratch), left)
	}
}
