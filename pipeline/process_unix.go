//go:build unix

package pipeline

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"tenure/internal/shell"
)

func shellCommand(line string, strict bool, _ string) (command *exec.Cmd, script *shell.Script, err error) {
	script = &shell.Script{Text: line}
	if strict {
		if script, err = shell.Strict(line); err != nil {
			return nil, nil, &InputError{fmt.Errorf("the command cannot be read as a shell line (%w); correct it, or set strict = false", err)}
		}
	}
	if !shell.NeedsBash(line) {
		command = exec.Command(shellPath(), "-c", script.Text)
		command.Args[0] = "sh" // as its messages name it
		return command, script, nil
	}
	if command = exec.Command("bash", "--posix", "-c", script.Text); command.Err != nil {
		return nil, nil, &InputError{errors.New("the command has syntax that only bash knows, such as &> or [[, and bash is not installed")}
	}
	return command, script, nil
}

func linkFolder(folder, at string) { os.Symlink(folder, at) }

// canWrite is false for a file or folder that exists and that this user may only read.
func canWrite(path string) bool {
	const writing = 2
	err := syscall.Access(path, writing)
	return err == nil || errors.Is(err, fs.ErrNotExist)
}

var shellPath = sync.OnceValue(func() string {
	if path, err := exec.LookPath("sh"); err == nil {
		return path
	}
	return "sh"
})

// readFlags spare four system calls a file, which Go otherwise spends on setting and clearing O_NONBLOCK.
const readFlags = os.O_RDONLY | syscall.O_NONBLOCK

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

func (processGroup) close() {}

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

// guardScript waits. Its input ends without a line only if Tenure was killed: it
// then ends the process groups that $1/groups shows to be running, and removes the folder $1.
const guardScript = `trap '' HUP INT TERM
read -r dismissed && exit
groups=' '
while read -r news group; do
	case $news in
	started) groups="$groups$group " ;;
	ended) groups="${groups%% $group *} ${groups#* $group }" ;;
	esac
done <"$1/groups"
for group in $groups; do kill -s TERM -- "-$group"; done
[ "$groups" = ' ' ] || sleep 2
for group in $groups; do kill -s KILL -- "-$group"; done
chmod -R u+rwx "$1"
rm -rf "$1" "$1.lock"`

// A guard is a process that cleans up after a run that is killed. A nil one does nothing.
type guard struct {
	process *exec.Cmd
	input   io.WriteCloser
	groups  *os.File
}

func startGuard(dir string) *guard {
	groups, err := os.OpenFile(filepath.Join(dir, "groups"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil
	}
	process := exec.Command(shellPath(), "-c", guardScript, "tenure-guard", dir)
	process.Dir, process.SysProcAttr = "/", &syscall.SysProcAttr{Setsid: true}
	input, err := process.StdinPipe()
	if err != nil || process.Start() != nil {
		groups.Close()
		return nil
	}
	return &guard{process, input, groups}
}

func (g *guard) watch(group processGroup) (forget func()) {
	if g == nil {
		return func() {}
	}
	fmt.Fprintln(g.groups, "started", int(group))
	return func() { fmt.Fprintln(g.groups, "ended", int(group)) }
}

// dismiss lets the guard go once cleanUp has done its work.
func (g *guard) dismiss(cleanUp func()) {
	if g == nil {
		cleanUp()
		return
	}
	g.groups.Close() // NFS keeps an open file in its folder
	cleanUp()
	fmt.Fprintln(g.input)
	g.process.Wait()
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
