package shell

import (
	"os/exec"
	"testing"
)

func TestStrictStopsAtFailuresAndChangesNothingElse(t *testing.T) {
	cases := []struct {
		line, prints string
		status       int
	}{
		{"(exit 3)\necho on", "", 3},
		{"sh -c 'echo half; exit 3' | sort\necho on", "half\n", 3},
		{"echo a | (cat; exit 4) | cat", "a\n", 4},
		{"echo a | (cat; exit 5)", "a\n", 5},
		{"{ false; echo on; } | cat", "", 1},
		{"echo a | while read x; do false; echo on; done", "", 1},
		{"x=$(false | cat); echo on", "", 1},
		{"x=`false | cat`; echo on", "", 1},
		{"(exit 3) && echo no\necho on", "", 3},
		{"true && false | cat && echo no; echo on", "", 1},
		{"(exit 3) & true & wait; echo on", "", 3},
		{"(sleep 0.1; echo half; exit 3) | head -n 5", "half\n", 3},
		{"(echo a; echo b; exit 3) | head -n 1", "a\n", 3},

		{"IFS=,; true & true & wait; echo a | cat", "a\n", 0},
		{"yes | head -n 1", "y\n", 0},
		{"yes | tr y n | head -n 2 | tail -n 1", "n\n", 0},
		{"(trap '' PIPE; while echo y; do :; done; exit 1) 2>/dev/null | head -n 1", "y\n", 0},
		{"false | cat || echo caught", "caught\n", 0},
		{"if false | cat; then echo no; else echo yes; fi", "yes\n", 0},
		{"! false | cat && echo yes", "yes\n", 0},
		{"if ! echo a | grep -q b; then echo yes; fi", "yes\n", 0},
		{"if false && true; then echo no; fi; echo on", "on\n", 0},
		{"false && echo no || echo yes", "yes\n", 0},
		{"[ -f absent ] && echo no\necho on", "on\n", 0},
		{"cd / && x=1; echo $PWD$x", "/1\n", 0},
		{"set +e; (exit 7); echo $? | cat", "7\n", 0},
		{"cat <<E | sort && echo on\nb\n$(echo a | cat)\nE\necho end", "a\nb\non\nend\n", 0},
		{"echo no | cat <<E\nyes\nE", "yes\n", 0},
		{"echo a | # why\n cat \\\n | cat # so", "a\n", 0},
		{"echo 'a | b && c &' \"OUTPUT|\"", "a | b && c & OUTPUT|\n", 0},
		{"exec 9>&1 8>&1; echo a >&9 | echo >/dev/null", "a\n", 0},
		{"f() { echo \"$1\" | cat; }; f é|cat", "é\n", 0},
		{"case a in a|b) echo a|cat;; c) true &;; esac", "a\n", 0},
		{"sleep 9 & kill $!; wait; echo on", "on\n", 0},
		{"(echo a)|(cat)&wait", "a\n", 0},
		{"2>/dev/null echo a | >/dev/null cat; echo on", "on\n", 0},
	}
	for _, program := range [][]string{{"sh"}, {"bash", "--posix"}} {
		if _, err := exec.LookPath(program[0]); err != nil {
			continue
		}
		for _, c := range cases {
			strict, err := Strict(c.line)
			if err != nil {
				t.Fatalf("%q: %v", c.line, err)
			}
			command := exec.Command(program[0], append(program[1:], "-c", strict)...)
			out, _ := command.Output()
			if status := command.ProcessState.ExitCode(); string(out) != c.prints || status != c.status {
				t.Errorf("%s: %q printed %q and exited %d, want %q and %d", program[0], c.line, out, status, c.prints, c.status)
			}
		}
	}
}
