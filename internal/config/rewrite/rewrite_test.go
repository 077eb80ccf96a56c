package rewrite

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyTheKeyChangesHoweverItIsWritten(t *testing.T) {
	const other = "[s.other.p]\nx = 1\n"
	for before, want := range map[string]string{
		other + "[s.a.p]\nx = 1 # why\n":    other + "[s.a.p]\nx = 0.5 # why\n",
		"[s.a]\np = { xx = 1, x = \"5%\" }": "[s.a]\np = { xx = 1, x = 0.5 }",
		"[s.a]\r\np.y = 1\r\n":              "[s.a]\r\np.x = 0.5\r\np.y = 1\r\n",
		"[s.a]\np = { y = 1 }\n":            "[s.a]\np = { x = 0.5, y = 1 }\n",
		"[s.a]\n[s.a.p] # mine\ny = 1":      "[s.a]\n[s.a.p] # mine\nx = 0.5\ny = 1\n",
		other:                               other + "\n[s.a.p]\nx = 0.5\n",
	} {
		for _, refusal := range []error{nil, errors.New("does not load")} {
			dir := t.TempDir()
			file := filepath.Join(dir, "main.toml")
			if err := os.WriteFile(file, []byte(before), 0o666); err != nil {
				t.Fatal(err)
			}
			p := Open(dir, "main.toml")
			if _, err := p.SetNumber("s.a.p.x", 0.5); err != nil {
				t.Fatal(err)
			}
			err := p.Save(func() error { return refusal })
			if refusal != nil {
				want = before
			}
			if got, _ := os.ReadFile(file); string(got) != want || !errors.Is(err, refusal) {
				t.Errorf("%q became %q, want %q; %v", before, got, want, err)
			}
		}
	}
}
