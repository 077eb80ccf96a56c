//go:build unix

package pipeline

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"tenure/internal/shell"
)

func shellCommand(line string, strict bool) (command *exec.Cmd, err error) {
	if strict {
		line, err = shell.Strict(line)
	}
	return exec.Command("sh", "-c", line), err
}

// A processGroup is a command and all that it starts.
type processGroup int

func startGroup(command *exec.Cmd) (processGroup, error) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		return 0, err
	}
	return processGroup(command.Process.Pid), nil
}

// terminate asks first, so that a program can release a licence or stop a container.
func (g processGroup) terminate() {
	if syscall.Kill(-int(g), syscall.SIGTERM) == nil && !g.endsWithin(terminationGrace) {
		syscall.Kill(-int(g), syscall.SIGKILL)
		g.endsWithin(time.Second)
	}
}

func (g processGroup) endsWithin(patience time.Duration) bool {
	for deadline := time.Now().Add(patience); g.alive(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// alive does not count zombies, which stay for ever in a container with no init process.
func (g processGroup) alive() bool {
	if syscall.Kill(-int(g), 0) != nil {
		return false
	}
	processes, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, file := range processes {
		stat, _ := os.ReadFile(file)
		afterName := string(stat[strings.LastIndex(string(stat), ")")+1:])
		if fields := strings.Fields(afterName); len(fields) > 2 && fields[0] != "Z" && fields[2] == strconv.Itoa(int(g)) {
			return true
		}
	}
	return len(processes) == 0
}

// guardScript keeps a list of running process groups. Its input ends without
// "done" only if Tenure was killed: it then ends them, and removes the folder $1.
const guardScript = `trap '' HUP INT TERM
groups=' '
while read -r news group; do
	case $news in
	started) groups="$groups$group " ;;
	ended) groups="${groups%% $group *} ${groups#* $group }" ;;
	done) exit ;;
	esac
done
for group in $groups; do kill -s TERM -- "-$group"; done
[ "$groups" = ' ' ] || sleep 2
for group in $groups; do kill -s KILL -- "-$group"; done
chmod -R u+rwx "$1"
rm -rf "$1" "$1.lock"`

// A guard is a process that cleans up after a run that is killed. A nil one does nothing.
type guard struct {
	process *exec.Cmd
	news    io.WriteCloser
}

func startGuard(dir string) *guard {
	process := exec.Command("sh", "-c", guardScript, "tenure-guard", dir)
	process.Dir, process.SysProcAttr = "/", &syscall.SysProcAttr{Setsid: true}
	news, err := process.StdinPipe()
	if err != nil || process.Start() != nil {
		return nil
	}
	return &guard{process, news}
}

func (g *guard) watch(group processGroup) (forget func()) {
	g.tell("started", group)
	return func() { g.tell("ended", group) }
}

func (g *guard) tell(news string, group processGroup) {
	if g != nil {
		fmt.Fprintln(g.news, news, int(group))
	}
}

func (g *guard) dismiss() {
	if g != nil {
		g.tell("done", 0)
		g.process.Wait()
	}
}

// holdForks keeps child processes from starting until release is called.
func holdForks() (release func()) {
	syscall.ForkLock.RLock()
	return syscall.ForkLock.RUnlock
}

// hasExecutableBit says whether this system's files have one.
const hasExecutableBit = true

func isExecutable(info fs.FileInfo) bool { return info.Mode()&0o111 != 0 }

func peakMemory() int64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return residentBytes(&usage)
}

func childMemory(state *os.ProcessState) int64 {
	return residentBytes(state.SysUsage().(*syscall.Rusage))
}

func residentBytes(usage *syscall.Rusage) int64 {
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}
