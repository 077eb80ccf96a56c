package config

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

func TestNestingIsLimitedInEveryFile(t *testing.T) {
	deep, brackets := func(text string) string { return strings.Repeat(text, 40) }, strings.Repeat("[{.", 40)
	for text, want := range map[string]string{
		"\nx = " + deep("{a=") + "1" + deep("}"):                          "part.toml:2: tables, lists and dotted keys are nested deeper than the limit of 32",
		"x = " + deep("[\n") + deep("]"):                                  "part.toml:33: ",
		deep("a.") + "a = 1":                                              "limit of 32",
		"[" + deep("a.") + "a]":                                           "limit of 32",
		"[" + deep("a.")[:40] + "a]\n" + deep("b.")[:40] + "b = 1":        "limit of 32",
		"[" + deep("a.")[:40] + "a]\n" + strings.Repeat("k = 1\n", 20000): "limit of 250000 levels",
		strings.Repeat("#\n", maxBytes):                                   "limit of 1 MiB",

		"x = [" + deep("{a.b = [1.5, 2.5]}, 0.5,\n") + "]":                                  "<nil>",
		deep("[[a.b]]\nc.d = 1.5\n"):                                                        "<nil>",
		fmt.Sprintf("a = \"\\\"%[1]s\" # %[1]s\nb = '''\n%[1]s''''\n'%[1]s' = 1", brackets): "<nil>",
	} {
		_, _, err := Read(fstest.MapFS{"top.toml": {Data: []byte(`include = "part.toml"`)}, "part.toml": {Data: []byte(text)}}, "top.toml")
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.30q: got %v, want %s", text, err, want)
		}
	}
	if _, err := Assignment("--set", "x="+deep("[")); !strings.Contains(fmt.Sprint(err), "limit of 32") {
		t.Errorf("an assignment: got %v", err)
	}
}
