package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"sync"
)

// NumpyPath is a PATH on which python3 has numpy, or "" if no python3 on the PATH has it.
var NumpyPath = sync.OnceValue(func() string {
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if exec.Command(filepath.Join(dir, "python3"), "-c", "import numpy").Run() == nil {
			return dir + string(filepath.ListSeparator) + os.Getenv("PATH")
		}
	}
	return ""
})
