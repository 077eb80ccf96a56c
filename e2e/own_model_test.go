//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"tenure/internal/testenv"
)

// The manual's first model, as it is printed there.
func documentedModel(t *testing.T) project {
	testenv.Program(t, "python3")
	p := newProject(t, codeBlocks(t, "docs/own-model.md", "toml")[0])
	helper, err := os.ReadFile(filepath.Join(testenv.Root(t), "examples/starter/model/tenure.py"))
	if err != nil {
		t.Fatal(err)
	}
	p.write("model/tenure.py", string(helper))
	p.write("model/market.py", codeBlocks(t, "docs/own-model.md", "python")[0])
	return p
}

func TestDocumentedModelRunsAndReproduces(t *testing.T) {
	t.Parallel()
	p := documentedModel(t)
	p.do("check", "market")
	p.run()
	if why := p.do("why", "market/reform-higher"); !strings.Contains(why, "model/market.py") {
		t.Errorf("why does not lead to the program:\n%s", why)
	}
	replica := project{T: t, program: tenure, dir: t.TempDir()}
	if out := p.do("export", replica.dir); strings.Contains(out, "Left out") || !strings.Contains(replica.read("README.md"), "python3: Python 3") {
		t.Errorf("export printed %s and its README is\n%s", out, replica.read("README.md"))
	}
	replica.run("-j", "1")
	replica.do("verify", "--package")
}

func TestOwnModelOnSlurmGivesTheBytesOfALocalRun(t *testing.T) {
	needSlurm(t)
	local, sent := documentedModel(t), documentedModel(t)
	local.run("market/reform-higher")
	sent.run("market/reform-higher", "--executor", "slurm")
	const table = "outputs/market/reform-higher.csv"
	if got := sent.read(table); got == "" || got != local.read(table) {
		t.Errorf("on Slurm it is\n%s", got)
	}
}

// No process or folder outlives a run, however it ends: an idle program no more than a busy one.
func TestNoProgramOutlivesItsRun(t *testing.T) {
	const script = `echo $$ "$PWD" >> "$NOTES"
while read -r request; do
	case $request in *'"x":2'*) sleep 1000 & echo $! "$PWD" >> "$NOTES"; wait;; esac
	echo '@tenure {"levels": {"y": 1}}'
done
sleep 1000`
	for _, signal := range []syscall.Signal{0, syscall.SIGINT, syscall.SIGKILL} {
		t.Run(fmt.Sprint(int(signal)), func(t *testing.T) {
			t.Parallel()
			p := newProject(t, `[studies.m]
model = "program"
parameters.x = 1
program = { command = ["sh", "m.sh"], rows = ["y"], declare.x.role = "policy" }
scenarios.stuck.set.x = 2`)
			p.write("m.sh", script)
			notes := filepath.Join(t.TempDir(), "notes")
			p.environment = []string{"NOTES=" + notes}
			noted := func() []string {
				text, _ := os.ReadFile(notes)
				return strings.Split(strings.TrimSpace(string(text)), "\n")
			}
			if signal == 0 {
				p.run("m/steady/baseline")
			} else {
				r := p.start("run", "m/steady/stuck")
				p.await("the program to be stuck", func() bool { return len(noted()) == 2 })
				r.Process.Signal(signal)
				r.Wait()
			}
			for _, line := range noted() {
				number, folder, _ := strings.Cut(line, " ")
				pid, _ := strconv.Atoi(number)
				p.await(line+" to go", func() bool {
					state, _ := os.ReadFile("/proc/" + number + "/stat")
					return !exists(folder) && (syscall.Kill(pid, 0) != nil || strings.Contains(string(state), ") Z "))
				})
			}
		})
	}
}
