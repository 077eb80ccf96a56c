package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A sandbox is the folder in which one command runs.
type sandbox struct {
	task *Task
	dir  string
	// inPlace holds the state, before the command, of the inputs that it may read where they lie.
	inPlace map[string]fs.FileInfo
}

func newSandbox(task *Task) (*sandbox, error) {
	dir, err := task.job.scratch.newFolder()
	return &sandbox{task: task, dir: dir, inPlace: map[string]fs.FileInfo{}}, err
}

// work stands for the project's folder.
func (b *sandbox) work() string { return filepath.Join(b.dir, "work") }

// printed is the file that receives what the command prints.
func (b *sandbox) printed() string { return filepath.Join(b.dir, printedLog) }

func (b *sandbox) remove() { removeAll(b.dir) }

// layOut copies the inputs in, and makes the folders that the outputs go into.
func (b *sandbox) layOut(c Command) error {
	inputs := b.task.Inputs()
	if err := os.Mkdir(b.work(), 0o777); err != nil {
		return err
	}
	made := map[string]bool{".": true}
	for _, file := range slices.Concat(inputs, c.Outputs) {
		if dir := path.Dir(file); !filepath.IsAbs(file) && !made[dir] {
			made[dir] = true
			if err := os.MkdirAll(resolve(b.work(), dir), 0o777); err != nil {
				return err
			}
		}
	}
	for _, input := range inputs {
		if !filepath.IsAbs(input) {
			if err := b.copyIn(input); err != nil {
				return err
			}
		}
		if filepath.IsAbs(input) || slices.ContainsFunc(c.InPlace, func(file string) bool { return within(input, file) }) {
			info, err := b.checkOriginal(input)
			if err != nil {
				return err
			}
			b.inPlace[input] = info
		}
	}
	if c.runsR(b.task) && !slices.Contains(inputs, ".here") {
		return os.WriteFile(filepath.Join(b.work(), ".here"), nil, 0o666) // R's here package takes this folder for the project's
	}
	return nil
}

func (b *sandbox) copyIn(input string) error {
	mode := fs.FileMode(0o666)
	if slices.ContainsFunc(b.task.job.Recipe.Inputs, func(c Content) bool { return c.Executable && c.Input == input }) {
		mode = 0o777
		defer holdForks()() // a child that inherits the open script would make it "busy"
	}
	file, err := os.OpenFile(resolve(b.work(), input), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	return cmp.Or(b.task.copyFile(file, input), file.Close())
}

// checkOriginal fails unless an input, where it lies, has the hash that is in the key.
func (b *sandbox) checkOriginal(input string) (fs.FileInfo, error) {
	want, err := b.task.content(input, "")
	if err != nil {
		return nil, err
	}
	hash, info, err := inspect(resolve(b.task.job.Project, input))
	if err != nil || hash != want {
		return nil, changedDuringRun(input)
	}
	return info, nil
}

func (b *sandbox) checkInPlace() error {
	for input, before := range b.inPlace {
		after, err := b.checkOriginal(input)
		if err != nil || !after.ModTime().Equal(before.ModTime()) {
			return changedDuringRun(input)
		}
	}
	return nil
}

// wait shows the last line that the command has printed as its progress, and stops it when ctx ends.
func (b *sandbox) wait(ctx context.Context, command *exec.Cmd, group processGroup) error {
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case err := <-ended:
			return err
		case <-ticker.C:
			if text := tail(b.printed()); text != "" {
				b.task.Progress(0, 0, text[strings.LastIndexAny(text, "\r\n")+1:])
			}
		case <-ctx.Done():
			group.terminate()
			<-ended
			return ctx.Err()
		}
	}
}

// collect stores an output. Each file of a folder is an artifact, named by its path.
func (b *sandbox) collect(output string) error {
	files, err := b.filesOf(output, nil)
	if err != nil {
		return err
	}
	if len(files) == 0 {
		return fmt.Errorf("the command did not write its output %s", output)
	}
	for _, name := range files {
		if !isPlainPath(name) {
			return fmt.Errorf("the command wrote %q, and the name of an output may hold no backslash or control character", name)
		}
		if err := b.store(name); err != nil {
			return err
		}
	}
	return nil
}

// filesOf lists a file, or the files in a folder, following links.
func (b *sandbox) filesOf(name string, above []fs.FileInfo) ([]string, error) {
	info, err := os.Stat(resolve(b.work(), name))
	switch {
	case err != nil && len(above) > 0:
		return nil, fmt.Errorf("the command left %s as a link to nothing", name)
	case err == nil && info.Mode().IsRegular():
		return []string{name}, nil
	case err != nil || !info.IsDir() || info.Name() == "__pycache__":
		return nil, nil
	case slices.ContainsFunc(above, func(folder fs.FileInfo) bool { return os.SameFile(folder, info) }):
		return nil, nil
	}
	entries, err := os.ReadDir(resolve(b.work(), name))
	if err != nil {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		inside, err := b.filesOf(name+"/"+entry.Name(), append(above, info))
		if err != nil {
			return nil, err
		}
		files = append(files, inside...)
	}
	return files, nil
}

func (b *sandbox) store(name string) error {
	file, err := openToRead(resolve(b.work(), name))
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return b.task.writeFrom(name, file, isExecutable(info))
}
