package pipeline

import (
	"context"
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

func shellCommand(ctx context.Context, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "cmd")
	// cmd does not undo the quoting that exec would add.
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return command
}

// cancelWithChildren has nothing to do: Ctrl-C reaches every process of the console.
func cancelWithChildren(*exec.Cmd) {}

func holdForks() (release func()) { return func() {} }

func peakMemory() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys)
}

func childMemory(*os.ProcessState) int64 { return 0 }
