package pipeline

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"tenure/internal/shell"
)

// shellCommand runs several lines as a batch file in the folder notes. cmd cannot tell of a failure inside a pipe.
func shellCommand(line string, strict bool, notes string) (*exec.Cmd, *shell.Script, error) {
	script := &shell.Script{}
	if !strings.Contains(strings.TrimSpace(line), "\n") {
		return cmd(strings.TrimSpace(line)), script, nil
	}
	script = shell.Batch(line, strict)
	file := filepath.Join(notes, "command.cmd")
	return cmd(`"` + file + `"`), script, os.WriteFile(file, []byte(script.Text), 0o666)
}

func cmd(line string) *exec.Cmd {
	command := exec.Command("cmd")
	// cmd does not undo the quoting that exec would add.
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /D /S /C "` + line + `"`}
	return command
}

// linkFolder falls back on a junction, which needs no privilege.
func linkFolder(folder, at string) {
	if err := os.Symlink(folder, at); err != nil && !errors.Is(err, fs.ErrExist) {
		cmd(`mklink /J "` + at + `" "` + folder + `"`).Run()
	}
}

// canWrite is false for a file or folder that exists and that this user may only read.
func canWrite(path string) bool {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return true
	}
	const shared = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	handle, err := windows.CreateFile(name, windows.FILE_WRITE_DATA, shared, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err == nil {
		windows.CloseHandle(handle)
	}
	return !errors.Is(err, windows.ERROR_ACCESS_DENIED) && !errors.Is(err, windows.ERROR_WRITE_PROTECT)
}

// A processGroup is a job object, which the command's children join. The system ends them all if Tenure is killed.
type processGroup struct {
	process *os.Process
	job     windows.Handle // 0 if none could be made
}

func startGroup(command *exec.Cmd) (processGroup, error) {
	if err := command.Start(); err != nil {
		return processGroup{}, err
	}
	group := processGroup{process: command.Process}
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return group, nil
	}
	limitJob(job, windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE)
	command.Process.WithHandle(func(process uintptr) { err = windows.AssignProcessToJobObject(job, windows.Handle(process)) })
	if err != nil {
		windows.CloseHandle(job)
		return group, nil
	}
	group.job = job
	return group, nil
}

func limitJob(job windows.Handle, flags uint32) {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = flags
	windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
}

func (g processGroup) terminate() {
	if g.job == 0 || windows.TerminateJobObject(g.job, 1) != nil {
		g.process.Kill()
	}
	g.endsWithin(time.Second)
}

// close leaves running what has not been terminated.
func (g processGroup) close() {
	if g.job != 0 {
		limitJob(g.job, 0)
		windows.CloseHandle(g.job)
	}
}

func (g processGroup) alive() bool {
	// This is JOBOBJECT_BASIC_ACCOUNTING_INFORMATION.
	var accounts struct {
		times                           [4]int64
		faults, total, active, violated uint32
	}
	size := uint32(unsafe.Sizeof(accounts))
	err := windows.QueryInformationJobObject(g.job, windows.JobObjectBasicAccountingInformation, uintptr(unsafe.Pointer(&accounts)), size, nil)
	return g.job != 0 && err == nil && accounts.active > 0
}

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
