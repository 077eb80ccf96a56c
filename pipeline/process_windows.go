package pipeline

import (
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// shellCommand joins the lines of a strict command with &&. cmd cannot tell of a failure inside a pipe.
func shellCommand(line string, strict bool) (*exec.Cmd, error) {
	if strict {
		var steps []string
		for step := range strings.Lines(line) {
			if step = strings.TrimSpace(step); step != "" {
				steps = append(steps, step)
			}
		}
		line = strings.Join(steps, " && ")
	}
	command := exec.Command("cmd")
	// cmd does not undo the quoting that exec would add.
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return command, nil
}

// A processGroup is the command alone: Ctrl-C reaches every process of the console.
type processGroup struct{ process *os.Process }

func startGroup(command *exec.Cmd) (processGroup, error) {
	err := command.Start()
	return processGroup{command.Process}, err
}

func (g processGroup) terminate()                  { g.process.Kill() }
func (processGroup) endsWithin(time.Duration) bool { return true }

// Windows has no guard: the next run or collection removes what a killed run left.
type guard struct{}

func startGuard(string) *guard                    { return nil }
func (*guard) watch(processGroup) (forget func()) { return func() {} }
func (*guard) dismiss(cleanUp func())             { cleanUp() }

func holdForks() (release func()) { return func() {} }

const readFlags = os.O_RDONLY

const hasExecutableBit = false

func isExecutable(fs.FileInfo) bool { return false }

func peakMemory() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys)
}

func childMemory(*os.ProcessState) int64 { return 0 }
