package export

import (
	"fmt"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/pipeline"
)

// shortestClearance is the length at which `tenure why` prints a checksum.
const shortestClearance = 12

// findCleared notes the outputs that an entry releases by their checksum. For one that an entry
// calls public but ties to no checksum, or to another, it notes what the authors should write.
func (p *Project) findCleared() {
	p.cleared, p.advice = map[string]bool{}, map[string]string{}
	for _, s := range p.ran {
		stage, _ := p.Plan.Stage(s.Stage)
		declared := map[string]map[string]pipeline.Hash{}
		for _, output := range s.Outputs {
			p.judgeClearance(output.Path, output.Hash, map[string]pipeline.Hash{output.Path: output.Hash})
			if folder := declaredOutput(stage, output); folder != output.Path {
				if declared[folder] == nil {
					declared[folder] = map[string]pipeline.Hash{}
				}
				declared[folder][output.Path] = output.Hash
			}
		}
		for folder, files := range declared {
			p.judgeClearance(folder, provenance.FolderHash(folder, files), files)
		}
	}
}

func (p *Project) judgeClearance(name string, hash pipeline.Hash, files map[string]pipeline.Hash) {
	entry, described := p.Entries[name]
	if !described || entry.Status == pipeline.Restricted {
		return
	}
	for file := range files {
		switch {
		case len(entry.Cleared) >= shortestClearance && strings.HasPrefix(string(hash), strings.ToLower(entry.Cleared)):
			p.cleared[file] = true
		case entry.Cleared != "":
			p.advice[file] = fmt.Sprintf("%s is not what was cleared. If the provider clears it as it now is, write cleared = %q", name, hash)
		default:
			p.advice[file] = fmt.Sprintf("If the data's provider has cleared %s, add cleared = %q to its entry", name, hash)
		}
	}
}

// declaredOutput is the file or the folder, as its stage declares it, to which an output belongs.
func declaredOutput(stage pipeline.Stage, output pipeline.Output) string {
	for name := output.Artifact; strings.Contains(name, "/"); {
		name = name[:strings.LastIndex(name, "/")]
		if folder, declared := stage.Outputs[name]; declared {
			return folder
		}
	}
	return output.Path
}

// isCleared reports whether an input from another stage is only of files that have been released.
func (p *Project) isCleared(input pipeline.Input) bool {
	if input.Stage == "" || len(p.cleared) == 0 || len(input.Artifacts) == 0 || p.cleared[input.Path] {
		return p.cleared[input.Path]
	}
	for _, artifact := range input.Artifacts {
		found := false
		for _, output := range p.ran[input.Stage].Outputs {
			if strings.HasPrefix(output.Artifact+"/", artifact+"/") {
				if found = true; !p.cleared[output.Path] {
					return false
				}
			}
		}
		if !found {
			return false
		}
	}
	return true
}
