package pipeline

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"tenure/internal/shell"
)

// versions asks the stage's programs for their versions, as the command found them. A run asks each once.
func (b *Sandbox) versions(ctx context.Context, environment map[string]string) (versions []Setting) {
	for _, program := range b.task.job.Setup.Programs {
		ask := sync.OnceValue(func() string { return b.version(ctx, program, environment) })
		asked, _ := b.task.job.scratch.versions.LoadOrStore(fmt.Sprint(program, environment), ask)
		if version := asked.(func() string)(); version != "" {
			versions = append(versions, Setting{program, version})
		}
	}
	return versions
}

func (b *Sandbox) version(ctx context.Context, program string, environment map[string]string) string {
	const longest = 200
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	answer, err := os.Create(filepath.Join(b.dir, "version"))
	if err != nil {
		return ""
	}
	defer answer.Close()
	command := b.Command([]string{program, "--version"}, environment, 0)
	if _, own := environment["PATH"]; own { // which only a shell would search
		command = b.Command([]string{"sh", "-c", shell.Quote(program) + " --version"}, environment, 0)
	}
	command.Stdout, command.Stderr = answer, answer
	if process, err := b.Start(ctx, command); err != nil || process.Wait() != nil {
		return ""
	}
	text, _ := os.ReadFile(answer.Name())
	first, _, _ := strings.Cut(strings.TrimSpace(string(text)), "\n")
	return strings.ToValidUTF8(strings.TrimSpace(first[:min(len(first), longest)]), "")
}
