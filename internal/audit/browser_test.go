package audit

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv/browser"
)

var (
	realReport = flag.String("report", "", "also check the layout of this report.html")
	places     = flag.String("at", "top", "ids in that report to take screenshots of, saved beside it, joined by commas")
)

var windows = []struct{ width, height int }{{1366, 1500}, {390, 1500}}

// checkLayout holds for any report.
func checkLayout(t *testing.T, b *browser.Page, width int) {
	t.Helper()
	for what, list := range map[string]string{
		"the menu lacks studies": `[...document.querySelectorAll("section[id]")].map(s => s.id).filter(id => !document.querySelector("#menu a[href='#" + id + "']"))`,
		"links lead nowhere":     `[...document.querySelectorAll("a[href]")].map(a => a.getAttribute("href")).filter(h => !h.startsWith("../") && !document.getElementById(h.slice(1)))`,
		"ids are repeated":       `[...document.querySelectorAll("[id]")].filter(e => document.getElementById(e.id) != e).map(e => e.id)`,
		"exhibits spill":         `[...document.querySelectorAll(".exhibit, .card, .stage, nav div")].filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.id)`,
	} {
		if found := b.Text(list); found != "" {
			t.Errorf("at %d pixels, %s: %s", width, what, found)
		}
	}
	if got := b.Text("document.documentElement.scrollWidth <= " + fmt.Sprint(width)); got != "true" {
		t.Errorf("the page scrolls sideways at %d pixels", width)
	}
	requests, problems := b.Heard()
	for _, address := range requests {
		if !strings.HasPrefix(address, "file:") || !strings.HasSuffix(address, ".html") {
			t.Errorf("the page asked for %s", address)
		}
	}
	if len(requests) == 0 || len(problems) > 0 {
		t.Errorf("requests %q, problems %q", requests, problems)
	}
}

func TestReportInChromium(t *testing.T) {
	b := browser.Start(t)
	page := filepath.Join(runToy(t, 1, false), "outputs/report.html")
	const table, stage = `[id="exhibit.toy.table-1"]`, `[id="stage.toy.steady.reform"]`
	const other = `[id="exhibit.toy.table-10"]`
	expect := func(selector, property, want string) {
		t.Helper()
		quoted, _ := json.Marshal(selector)
		if got := b.Text(fmt.Sprintf("document.querySelector(%s).%s", quoted, property)); !strings.Contains(got, want) {
			t.Errorf("%s.%s is %q, want %q", selector, property, got, want)
		}
	}
	const nearTop = "getBoundingClientRect().top.toFixed().match(/^[4-9]\\d$/) != null" // just under the menu
	for _, window := range windows {
		b.Open(page, window.width, 600)
		expect(".paper", "innerText", "Does the reform lower the price?")
		expect(".claims", "innerText", "×−0.31 not reproduced here")
		expect(table+" table", "checkVisibility()", "true")
		expect(other, "checkVisibility()", "false")
		for _, selector := range []string{".paper h2", table + " .title", table + " thead", table + " .legend"} {
			expect(selector, "innerText", awkwardTitle)
		}
		expect("body", "querySelectorAll('img').length", "0")

		b.Click("#menu summary")
		b.Click(`#menu a[href="#study.toy-variant"]`)
		expect("#menu ul", "checkVisibility()", "false")

		b.Click(`.claims a[href="#exhibit.toy.table-1"]`)
		expect(table, nearTop, "true")
		expect(table+" tbody td:nth-of-type(2)", "innerText", "3.03\n⇅ ◐ 2.90 ×−0.31")
		expect(table+" tbody td:nth-of-type(2) small", "className", "picked")
		expect(table+" .features", "innerText", "The bar is lower: not reproduced here")
		expect(table+" .downloads a", "href", "/outputs/toy/table-1.csv")
		stacked := fmt.Sprint(window.width < 600)
		expect(table+" .panels", "children[1].getBoundingClientRect().x < innerWidth / 3", stacked)

		b.Click(table + " .origin summary")
		expect(table+" .origin", "innerText", "The toy survey")
		expect(stage+" dl", "checkVisibility()", "false")
		b.Click(table + ` a[href="#stage.toy.steady.reform"]`)
		expect(stage, nearTop, "true")
		expect(stage, "innerText", "price = 3.03125")
		expect(stage, "innerText.includes('market_residual')", "false") // it reads restricted data
		expect(`[id="stage.toy.experiment.steady.reform"]`, "textContent", "market_residual")

		b.Text(`Object.assign(document.getElementById("search"), {value: "Table 1"}).dispatchEvent(new Event("input"))`)
		expect("#found", "innerText", "2 exhibits found")
		b.Text(`Object.assign(document.getElementById("search"), {value: "TOY/table-10 price"}).dispatchEvent(new Event("input"))`)
		expect("#found", "innerText", "1 exhibit found")
		expect(other+" th.group", "hidden", "false")
		expect(other, "checkVisibility()", "true")
		expect(table, "checkVisibility()", "false")
		b.Click(other + " summary")
		b.Click(other + " .chain summary")
		expect(other, "innerText", "in the experiment “Cheap land”")
		b.Click(other + ` a[href="#stage.toy.experiment.table-10"]`)
		expect(`[id="stage.toy.experiment.table-10"] dl`, "checkVisibility()", "true")
		expect(table, "checkVisibility()", "true")

		for _, style := range [][2]string{{"display: none", "false"}, {"width: 2000px", "true"}} {
			b.Text(fmt.Sprintf("(document.querySelector(%q).style = %q, dispatchEvent(new Event('resize')))", table+" table", style[0]))
			expect(table+" .scroll", "matches('.wider')", style[1])
		}

		b.Click("#published")
		expect(table+" td small", "checkVisibility()", "false")
		checkLayout(t, b, window.width)
	}
}

func TestARealReport(t *testing.T) {
	if *realReport == "" {
		t.Skip("name one with -report")
	}
	b := browser.Start(t)
	for _, window := range windows {
		b.Open(*realReport, window.width, window.height)
		for id := range strings.SplitSeq(*places, ",") {
			b.Text(fmt.Sprintf("location.hash = %q", id))
			b.Text("0")
			if err := os.WriteFile(fmt.Sprintf("%s.%d.%s.png", *realReport, window.width, id), b.Screenshot(), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		b.Text(`document.querySelectorAll("details").forEach(d => d.open = true)`)
		checkLayout(t, b, window.width)
	}
}
