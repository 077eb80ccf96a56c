package study

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tenure/internal/testenv"
	"tenure/pipeline"
)

func writeFiles(t *testing.T, dir string, files ...string) {
	for _, file := range files {
		os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o777)
		if err := os.WriteFile(filepath.Join(dir, file), []byte(file), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func link(t *testing.T, target, name string) {
	if err := os.Symlink(target, name); err != nil {
		t.Skip(err)
	}
}

func TestDoubtfulFilesAreRestricted(t *testing.T) {
	dir, disk := t.TempDir(), t.TempDir()
	writeFiles(t, dir, "open/survey/a.csv", "data/australia/panel.csv", "data/ahuri/synthetic_properties.csv")
	writeFiles(t, disk, "b.csv")
	link(t, "survey/a.csv", filepath.Join(dir, "open/alias.csv"))
	link(t, disk, filepath.Join(dir, "vault"))
	link(t, filepath.Join(disk, "b.csv"), filepath.Join(dir, "open/far.csv"))
	link(t, filepath.Join(testenv.Root(t), "data/ahuri/synthetic_investors.csv"), filepath.Join(dir, "data/ahuri/synthetic_investors.csv"))
	c := &Catalogue{Dir: dir, Sources: map[string]Source{
		"open": {Status: pipeline.Public}, "./open/survey/": {Status: pipeline.Restricted}, "open/survey/codebook.txt": {Status: pipeline.Public},
		"open/*.dta": {Status: pipeline.Restricted}, "open/guess.csv": {Status: pipeline.Assumed}, "vault": {Status: pipeline.Restricted},
		"open/made/rows.csv": {Status: pipeline.Restricted}, "mine.csv": {Status: pipeline.Synthetic},
		"data/us/*.csv": {Status: pipeline.Published}, "data/ahuri/synthetic_*.csv": {Status: pipeline.Synthetic},
		"data/australia/panel.csv": {Status: pipeline.Synthetic},
	}}
	c.Promise("open/made/", "table.tex")
	for want, files := range map[pipeline.Mark][]string{
		pipeline.Restricted: {
			"undescribed.csv", "open/survey/a.csv", "open/Survey/a.csv", "open/survey/codebook.txt", "open/wave.dta", "open/alias.csv", "open/far.csv",
			"open/.Renviron", "open/made", "data/us/psid.csv", "data/ahuri/synthetic_mine.csv", "data/australia/panel.csv", "data/ahuri/synthetic_properties.csv",
		},
		pipeline.Public:    {"open/cpi.csv", "open/.Rprofile", filepath.Join(dir, "open/cpi.csv")},
		pipeline.Assumed:   {"open/guess.csv"},
		pipeline.Published: {"data/us/targets.csv"},
		pipeline.Synthetic: {"data/ahuri/synthetic_investors.csv", "mine.csv"},
		"":                 {"table.tex"},
	} {
		for _, file := range files {
			if got := c.File(file).Mark; got != want {
				t.Errorf("%s is %q, want %q", file, got, want)
			}
		}
	}
}

func TestFoldersTakeInWhatMatters(t *testing.T) {
	dir, disk := t.TempDir(), t.TempDir()
	writeFiles(t, dir, "code/a.R", "code/.Rprofile", "code/.Rhistory", "code/a.R~", "code/__pycache__/a.pyc", "code/.git/HEAD", "code/old.csv", "made/stray.tex")
	writeFiles(t, disk, "b.csv")
	link(t, disk, filepath.Join(dir, "code/disk"))
	link(t, ".", filepath.Join(dir, "code/loop"))
	c := &Catalogue{Dir: dir, Ignore: func(file string) bool { return file == "code/old.csv" }}
	c.Promise("made/", "code/new.csv")
	paths := func(inputs []pipeline.Input) (files []string) {
		for _, input := range inputs {
			files = append(files, input.Path)
		}
		return files
	}
	code := []string{"code/.Rprofile", "code/a.R", "code/disk/b.csv", "code/new.csv"}
	for pattern, want := range map[string][]string{
		"code": code, ".": append(code, "made"), "made/*.tex": {"made"}, "*/*.tex": {"made"}, "made/t.tex": {"made/t.tex"},
		"code/*.R*": code[:2], "code/__pycache__/a.pyc": {"code/__pycache__/a.pyc"},
	} {
		if got := paths(c.CommandFiles(pattern).Files); !slices.Equal(got, want) {
			t.Errorf("%s takes in %q, want %q", pattern, got, want)
		}
	}
	if got := paths(c.Files("code")); !slices.Equal(got, code[1:]) {
		t.Errorf("as data, the folder holds %q", got)
	}
}
