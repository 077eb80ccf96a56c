package shell

import (
	"os/exec"
	"strings"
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

		{"[ -d / ] && (exit 3) && echo no\necho on", "", 3},
		{"[ -d / ] && false | cat && echo no\necho on", "", 1},
		{"(false; echo no) && echo no; echo on", "", 1},
		{"command false && echo no; echo on", "", 1},
		{"false || (exit 3) && echo no; echo on", "", 3},
		{"no-such-program & wait; echo on", "", 127},
		{"sh -c 'exit 3' & p=$!; trap 'kill $p' TERM; wait; echo on", "", 3},

		{"[ -f absent ] && echo no", "", 0},
		{"[ -d / ] && [ -f absent ] && echo no\necho on", "on\n", 0},
		{"f() { [ -f absent ] && true; }; if f; then echo no; fi; echo on", "on\n", 0},
		{"f() { false && echo no; }; f || echo yes", "yes\n", 0},
		{"true &&\n # why\n echo a &&\n echo b", "a\nb\n", 0},
		{"(exit 7) || echo $?", "7\n", 0},
		{"for i in 1 2; do [ $i = 1 ] && continue; echo $i; done", "2\n", 0},
		{"command -v no-such-program && echo no; echo on", "on\n", 0},
		{"cat <<E & wait\na\nE", "a\n", 0},
		{"(exit 3) & p=$!; wait $p || echo $?", "3\n", 0},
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
			command := exec.Command(program[0], append(program[1:], "-c", strict.Text)...)
			command.Env = append(command.Environ(), NotesVariable+"="+t.TempDir())
			out, _ := command.Output()
			if status := command.ProcessState.ExitCode(); string(out) != c.prints || status != c.status {
				t.Errorf("%s: %q printed %q and exited %d, want %q and %d", program[0], c.line, out, status, c.prints, c.status)
			}
		}
	}
}

func TestAFailureIsLocated(t *testing.T) {
	for line, want := range map[string]string{
		"echo a\ngrep b /dev/null | wc -l\necho c":            "line 2, `grep b /dev/null | wc -l`",
		"true && [ -d / ] && false && true":                   "line 1, `false`",
		"f() {\ntrue\n(exit 2)\n}\nf":                         "line 3, `exit 2`",
		"f() { true; }\nf | false":                            "line 2, `f | false`",
		"for i in 1 2; do\n[ $i = 1 ]\ndone":                  "line 2, `[ $i = 1 ]`",
		"true\nno-such-program &\nwait":                       "job on line 2, `no-such-program`, failed (exit status 127)",
		"sh -c 'kill $$' & wait":                              "failed (exit status 143)",
		"(sleep 0.1; exit 3) &\nexit 0":                       "job on line 1, `(sleep 0.1; exit 3)`",
		"( false & )":                                         "job on line 1, `false`",
		"false & a=$!; true & b=$!; wait $a $b":               "job on line 1, `false`",
		"seq 900000 | tee /dev/null | head -n 1":              "`tee /dev/null` failed or was cut off",
		"seq 90000 | tee /dev/null | sort | head -n 1":        "",
		"false & if wait $!; then echo no; else echo yes; fi": "",
	} {
		script, err := Strict(line)
		if err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		notes := t.TempDir()
		command := exec.Command("sh", "-c", script.Text)
		command.Env = append(command.Environ(), NotesVariable+"="+notes)
		_, err = command.Output() // which outlasts the jobs, as they share the output
		got := ""
		if fault := script.Fault(notes); fault != nil {
			got = fault.Error()
		} else if err != nil {
			got = script.LastStep(notes)
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

func TestBashIsNeededOnlyForItsOwnSyntax(t *testing.T) {
	for line, want := range map[string]bool{
		"a &> log": true, "a &>> log": true, "[[ -f a ]] && b": true, "diff <(a) b": true, "source a": true, "a |& b": true,
		"a > log 2>&1 &": false, "echo '&>'": false, "a & b > log": false, "a | (b": false,
	} {
		if NeedsBash(line) != want {
			t.Errorf("%q: want %v", line, want)
		}
	}
}

func TestBatchKeepsLinesAsWritten(t *testing.T) {
	const check = "if %errorlevel% neq 0 exit /b %errorlevel%\r\n"
	text := Batch("rem first (\nset A=1\nif exist a (\n  one %A%\n) else (\n  two\n)\nlong ^\n line\n", true).Text
	for _, whole := range []string{"set A=1\r\n", "if exist a (\r\n  one %A%\r\n) else (\r\n  two\r\n)\r\n", "long ^\r\n line\r\n"} {
		if !strings.Contains(text, "\r\n"+whole+check) {
			t.Errorf("%q is not whole and then checked in:\n%s", whole, text)
		}
	}
	if strings.Count(text, check) != 3 || strings.Contains(Batch("a\nb", false).Text, check) {
		t.Errorf("a check is out of place in:\n%s", text)
	}
}
