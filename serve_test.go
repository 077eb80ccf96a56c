package main

import (
	"bufio"
	"cmp"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"tenure/internal/testenv/browser"
)

var screenshots = flag.String("screenshots", "", "save pictures of the page in this folder")

const servedProject = `
[studies.australia]
parameters.grid = { income_states = 3, house_shocks = 1, owned_sizes = 4, debt_steps = 2, small_step_aud = 50000, large_step_aud = 200000 }

[stages.secret]
command = "touch ran"
outputs = ["ran"]
`

// startServer serves a small project, and returns its folder and the page's address.
func startServer(t *testing.T) (dir string, address *url.URL) {
	dir = t.TempDir()
	tenure(t, dir, "init", ".", "--study", "australia")
	addTo(t, filepath.Join(dir, "pipeline.toml"), servedProject)
	keepOneVariant(t, filepath.Join(dir, "data/australia/study.toml"))
	server := exec.Command("tenure", "-C", dir, "serve")
	stdout, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		server.Process.Kill()
		server.Wait()
	})
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	if address, err = url.Parse(strings.TrimSpace(line)); err != nil || address.Hostname() != "127.0.0.1" {
		t.Fatalf("the first line is %q", line)
	}
	return dir, address
}

// keepOneVariant spares the page the others' solves.
func keepOneVariant(t *testing.T, file string) {
	text, err := os.ReadFile(file)
	variants := regexp.MustCompile(`(?ms)^\[studies\.australia\.robustness\.variants\..*?\n\n`)
	text = variants.ReplaceAllFunc(text, func(table []byte) []byte {
		if strings.Contains(string(table), "inelastic_supply]") {
			return table
		}
		return nil
	})
	if err := cmp.Or(err, os.WriteFile(file, text, 0o666)); err != nil {
		t.Fatal(err)
	}
}

func tenure(t *testing.T, dir string, args ...string) {
	t.Helper()
	if out, err := exec.Command("tenure", append([]string{"-C", dir}, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("tenure %v: %v\n%s", args, err, out)
	}
}

func addTo(t *testing.T, file, text string) {
	old, err := os.ReadFile(file)
	if err == nil {
		err = os.WriteFile(file, append(old, text...), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestServerAnswersOnlyItsOwnPage(t *testing.T) {
	dir, address := startServer(t)
	const reform = `{"study": "australia", "set": {%s}}`
	for _, c := range []struct {
		name, query, host, origin, body string
		status                          int
		says                            string
	}{
		{name: "no token", query: "token=", status: 403, says: "token"},
		{name: "another host name", host: "tenure.invalid", status: 403, says: "address"},
		{name: "another site's page", origin: "http://tenure.invalid", status: 403, says: "its own page"},
		{name: "a long request", body: strings.Repeat(" ", 1<<15) + "{}", status: 400, says: "too large"},
		{name: "a stage", body: `{"study": "secret"}`, status: 400, says: "no study"},
		{name: "a file", body: fmt.Sprintf(reform, `"lifecycle.file": "pipeline.toml"`), status: 400, says: "no policy"},
		{name: "a grid", body: fmt.Sprintf(reform, `"grid.refinement": "40"`), status: 400, says: "no policy"},
		{name: "more keys in a value", body: fmt.Sprintf(reform, `"down_payment": "5\nextends = 'lump_sum'"`), status: 400, says: "not a number"},
	} {
		to := *address
		if to.Path = "/solve"; c.query != "" {
			to.RawQuery = c.query
		}
		request, _ := http.NewRequestWithContext(t.Context(), "POST", to.String(), strings.NewReader(c.body))
		if request.Host = c.host; c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		said, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(string(said), c.says) {
			t.Errorf("%s: got %d %s", c.name, response.StatusCode, said)
		}
	}
	if _, err := os.Stat(filepath.Join(dir, ".tenure")); err == nil {
		t.Error("a refused request ran a stage")
	}
}

func TestPageInChromium(t *testing.T) {
	page := browser.Start(t)
	dir, address := startServer(t)
	text := func(selector string) string { return page.Text(browser.Find(selector) + ".textContent") }
	expect := func(selector, want string) {
		t.Helper()
		if got := text(selector); !strings.Contains(got, want) {
			t.Fatalf("%s says %q, want %q", selector, got, want)
		}
	}
	const ended = `/^(The full answer|No answer)$/.test(document.getElementById("status").textContent)`
	after := func(act func()) {
		page.Text(`document.getElementById("status").textContent = ""`)
		act()
		page.Wait(ended)
	}
	page.Open(address.String(), 1280, 1900)
	page.Wait(ended)
	expect("#brief .headline", "long run") // it opens on an answer
	page.Open(address.String()+"#study=australia", 1280, 1900)
	page.Wait(`document.getElementById("status").textContent.startsWith("Choose")`)

	// By keyboard alone: a title, a way to balance, and the slider to its end.
	page.Type("#title", "<b>No gearing</b>")
	page.Type("#balance", kb.ArrowDown)
	after(func() { page.Type(".controls:has(#policy-loss_deductibility) [type=range]", kb.Home) })
	expect("#status", "The full answer")
	expect("#brief h2", "<b>No gearing</b>")
	expect("#effects summary", "<b>No gearing</b>")
	expect("#policies", "Negative gearing")
	if page.Text(`document.querySelectorAll("#answer details[open]").length`) != "0" {
		t.Error("a table is not folded away")
	}
	expect("#effects", "The lever")
	expect("#winners", "decile")
	if page.Text(`document.querySelectorAll("b").length`) != "0" {
		t.Error("the title became markup")
	}

	// The scenario that the page offers gives the same tables on the command line.
	addTo(t, filepath.Join(dir, "pipeline.toml"), "\n"+text("#toml"))
	for part, exhibit := range map[string]string{"effects": "reform-my_reform", "budget": "reform-my_reform-budget", "winners": "reform-my_reform-winners"} {
		tenure(t, dir, "run", "australia/"+exhibit)
		want, err := os.ReadFile(filepath.Join(dir, "outputs/australia", exhibit+".csv"))
		if got := page.Text("decodeURIComponent(" + browser.Find("#"+part+" a") + `.href.split(",")[1])`); err != nil || got != string(want) {
			t.Errorf("the page's %s are\n%s\nand the command's (%v)\n%s", part, got, err, want)
		}
	}
	printed, _ := os.ReadFile(filepath.Join(dir, "outputs/australia/reform-my_reform.md"))
	if revenue := text(`#effects [data-key=net_revenue_national] td:nth-of-type(2)`); !strings.Contains(string(printed), " "+revenue+" |") {
		t.Errorf("the page shows a revenue of %s, and the command\n%s", revenue, printed)
	}

	// The link restores it, at both widths.
	link, answer := page.Text(browser.Find("#link")+".href"), text("#effects")
	for _, width := range []int{1280, 390} {
		page.Open(link, width, 2600)
		page.Wait(ended)
		expect("#effects", answer)
		if page.Text(fmt.Sprint("document.documentElement.scrollWidth <= ", width)) != "true" {
			t.Errorf("the page scrolls sideways at %d pixels", width)
		}
		if *screenshots != "" {
			os.WriteFile(filepath.Join(*screenshots, fmt.Sprint(width, ".png")), page.Screenshot(), 0o666)
		}
	}
	requests, problems := page.Heard()
	for _, request := range requests {
		if !strings.HasPrefix(request, "http://"+address.Host+"/") && !strings.HasPrefix(request, "data:") {
			t.Errorf("the page asked for %s", request)
		}
	}
	if len(problems) > 0 {
		t.Errorf("the page logged %q", problems)
	}

	after(func() { page.Type("#policy-loss_deductibility", "250"+kb.Enter) })
	expect("#error", "it must be at least 0% and at most 100%")
	// No tax on tenants could replace the whole income tax.
	page.Open(address.String()+"#study=australia&balance=rental_assistance&set.tax_scale=0", 1280, 900)
	page.Wait(ended)
	expect("#error", "This reform could not be solved")
	if _, err := os.Stat(filepath.Join(dir, "ran")); err == nil {
		t.Error("the server ran a command")
	}
}
