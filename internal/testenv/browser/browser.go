// Package browser drives headless Chromium for tests.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"tenure/internal/testenv"
)

// A Page is a tab whose methods end the test if they fail.
type Page struct {
	t   testing.TB
	ctx context.Context

	mu                 sync.Mutex
	requests, problems []string
}

// Start opens a browser that ends with the test, or skips the test.
func Start(t testing.TB) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 { // it does not start as root otherwise
		options = append(options, chromedp.NoSandbox)
	}
	ctx, timeUp := context.WithTimeout(context.Background(), 10*time.Minute)
	ctx, stopProcess := chromedp.NewExecAllocator(ctx, options...)
	p := &Page{t: t}
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(p.hear))
	t.Cleanup(func() {
		closeTab()
		stopProcess()
		timeUp()
	})
	p.ctx = ctx
	return p
}

func (p *Page) hear(event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		p.requests = append(p.requests, event.Request.URL)
	case *log.EventEntryAdded:
		p.problems = append(p.problems, event.Entry.Text)
	case *runtime.EventExceptionThrown:
		p.problems = append(p.problems, event.ExceptionDetails.Text)
	}
}

// Heard returns every address that the page asked for, and all that it logged or threw.
func (p *Page) Heard() (requests, problems []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.requests), slices.Clone(p.problems)
}

func run[T any](p *Page, what string, action chromedp.Action[T]) T {
	p.t.Helper()
	result, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
	return result
}

// Open loads an address or a file afresh, in a window of the given size.
func (p *Page) Open(address string, width, height int) {
	p.t.Helper()
	if !strings.Contains(address, "://") {
		address = (&url.URL{Scheme: "file", Path: address}).String()
	}
	var device []chromedp.EmulateViewportOption
	if width < 600 {
		device = append(device, chromedp.EmulateMobile)
	}
	run(p, address, chromedp.Steps(chromedp.Navigate("about:blank"), chromedp.EmulateViewport(int64(width), int64(height), device...), chromedp.Navigate(address)))
}

// Text evaluates JavaScript, after the page has settled, and returns the result as a string.
func (p *Page) Text(expression string) string {
	p.t.Helper()
	const settled = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
	return run(p, expression, chromedp.Evaluate[string](settled+".then(() => String("+expression+"))", chromedp.EvalAwaitPromise))
}

// Wait returns once an expression is true.
func (p *Page) Wait(expression string) {
	p.t.Helper()
	run(p, expression, chromedp.Poll[bool]("Boolean("+expression+")", chromedp.WithPollingInterval(50*time.Millisecond), chromedp.WithPollingTimeout(5*time.Minute)))
}

// Find is JavaScript for the first element that a selector finds.
func Find(selector string) string {
	quoted, _ := json.Marshal(selector)
	return fmt.Sprintf("document.querySelector(%s)", quoted)
}

// Click scrolls to the first element that a selector finds, and presses the mouse on it.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.Text(Find(selector) + `.scrollIntoView({block: "center", inline: "center"})`)
	at := run(p, selector, chromedp.Evaluate[[2]float64]("(r => [r.x + r.width / 2, r.y + r.height / 2])("+Find(selector)+".getClientRects()[0])"))
	run(p, selector, chromedp.MouseClickXY(at[0], at[1]))
}

// Type focuses an element, selects any text in it, and presses keys.
func (p *Page) Type(selector, keys string) {
	p.t.Helper()
	p.Text("(e => (e.focus(), e.select?.()))(" + Find(selector) + ")")
	run(p, selector, chromedp.KeyEvent(keys))
}

// Screenshot returns the window as a PNG.
func (p *Page) Screenshot() []byte {
	p.t.Helper()
	return run(p, "screenshot", chromedp.CaptureScreenshot())
}
