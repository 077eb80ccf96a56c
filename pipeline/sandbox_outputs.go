package pipeline

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
)

// collect stores an output. Each file of a folder is an artifact, named by its path.
func (b *Sandbox) collect(output string) error {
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
func (b *Sandbox) filesOf(name string, above []fs.FileInfo) ([]string, error) {
	info, err := os.Stat(resolve(b.Dir(), name))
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
	entries, err := os.ReadDir(resolve(b.Dir(), name))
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

func (b *Sandbox) store(name string) error {
	file, err := openToRead(resolve(b.Dir(), name))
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
