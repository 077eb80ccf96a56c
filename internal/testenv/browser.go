package testenv

import (
	"bufio"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"testing"
	"time"
)

// A Browser is a page in headless Chromium, driven over the DevTools pipe.
type Browser struct {
	// Requests lists every address that the page asked for, and Problems what it logged or threw.
	Requests, Problems []string

	t        testing.TB
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	loaded   bool
}

// fields are the parameters of a DevTools command.
type fields = map[string]any

// Chromium starts a browser that ends with the test, or skips the test.
func Chromium(t testing.TB) *Browser {
	t.Helper()
	browser := exec.Command(Program(t, "chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--remote-debugging-pipe", "--user-data-dir="+profileDir(t))
	if os.Geteuid() == 0 {
		browser.Args = append(browser.Args, "--no-sandbox") // it does not start as root otherwise
	}
	theirCommands, commands, errCommands := os.Pipe()
	replies, theirReplies, errReplies := os.Pipe()
	if errCommands != nil || errReplies != nil {
		t.Fatal(errCommands, errReplies)
	}
	browser.ExtraFiles = []*os.File{theirCommands, theirReplies}
	if err := browser.Start(); err != nil {
		t.Fatal(err)
	}
	theirCommands.Close()
	theirReplies.Close()
	replies.SetReadDeadline(time.Now().Add(3 * time.Minute))
	t.Cleanup(func() {
		commands.Close() // on which it exits
		defer time.AfterFunc(10*time.Second, func() { browser.Process.Kill() }).Stop()
		browser.Wait()
		replies.Close()
	})
	b := &Browser{t: t, commands: commands, replies: bufio.NewReader(replies)}
	var page struct{ TargetID, SessionID string }
	b.call("Target.createTarget", fields{"url": "about:blank"}, &page)
	b.call("Target.attachToTarget", fields{"targetId": page.TargetID, "flatten": true}, &page)
	b.session = page.SessionID
	for _, domain := range []string{"Page", "Network", "Log", "Runtime"} {
		b.call(domain+".enable", fields{}, nil)
	}
	return b
}

// profileDir is not t.TempDir, which fails the test if one of Chromium's
// helpers is still writing as it is removed.
func profileDir(t testing.TB) string {
	dir, err := os.MkdirTemp("", "tenure-chromium-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}

// Open loads a file in a window of the given size.
func (b *Browser) Open(file string, width, height int) {
	b.call("Emulation.setDeviceMetricsOverride", fields{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}, nil)
	b.loaded = false
	b.call("Page.navigate", fields{"url": (&url.URL{Scheme: "file", Path: file}).String()}, nil)
	for !b.loaded {
		b.receive()
	}
}

// Text evaluates JavaScript, after the page has settled, and returns the result as a string.
func (b *Browser) Text(expression string) string {
	b.t.Helper()
	var reply struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}
	settled := "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
	b.call("Runtime.evaluate", fields{"expression": settled + ".then(() => String(" + expression + "))", "awaitPromise": true}, &reply)
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

// Click scrolls to the first element that a selector finds, and presses the mouse on it.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	quoted, _ := json.Marshal(selector)
	var at struct{ X, Y float64 }
	place := b.Text(`(e => (e.scrollIntoView({block: "center", inline: "center"}), JSON.stringify((r => ({X: r.x + r.width / 2, Y: r.y + r.height / 2}))(e.getClientRects()[0]))))(document.querySelector(` + string(quoted) + `))`)
	if err := json.Unmarshal([]byte(place), &at); err != nil {
		b.t.Fatal(err)
	}
	for _, event := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", fields{"type": event, "x": at.X, "y": at.Y, "button": "left", "clickCount": 1}, nil)
	}
}

// Screenshot returns the window as a PNG.
func (b *Browser) Screenshot() []byte {
	var reply struct{ Data []byte }
	b.call("Page.captureScreenshot", fields{}, &reply)
	return reply.Data
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

func (b *Browser) call(method string, parameters fields, result any) {
	b.t.Helper()
	b.lastID++
	command := fields{"id": b.lastID, "method": method, "params": parameters}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	encoded, _ := json.Marshal(command)
	if _, err := b.commands.Write(append(encoded, 0)); err != nil {
		b.t.Fatal(err)
	}
	reply := b.receive()
	for reply.ID != b.lastID {
		reply = b.receive()
	}
	if reply.Error != nil || result != nil && json.Unmarshal(reply.Result, result) != nil {
		b.t.Fatalf("%s: %s%s", method, reply.Error, reply.Result)
	}
}

func (b *Browser) receive() (m message) {
	encoded, err := b.replies.ReadBytes(0)
	if err == nil {
		err = json.Unmarshal(encoded[:len(encoded)-1], &m)
	}
	if err != nil {
		b.t.Fatalf("reading from Chromium: %v", err)
	}
	switch m.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Network.requestWillBeSent":
		var event struct{ Request struct{ URL string } }
		json.Unmarshal(m.Params, &event)
		b.Requests = append(b.Requests, event.Request.URL)
	case "Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled":
		b.Problems = append(b.Problems, string(m.Params))
	}
	return m
}
