package study

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"os"
	"strings"

	"tenure/pipeline"
)

// standIns has the checksum and path of every synthetic file that Tenure ships
// or has shipped. The embedded files themselves would not do: real data saved
// over one of them in the source tree are embedded by the next build.
//
//go:embed standins.sha256
var standIns string

// ReplacedStandIn is the entry that holds for a stand-in whose bytes have changed, whatever the project says.
var ReplacedStandIn = Source{Status: pipeline.Restricted, Source: "Not the file that Tenure ships under this name, so it may be real data"}

// IsStandIn reports whether a file is a synthetic one that Tenure ships, with its line ends or with those of Windows.
func IsStandIn(path string) bool {
	const largest = 64 << 20
	if info, err := os.Stat(path); err != nil || info.Size() > largest || !info.Mode().IsRegular() {
		return false
	}
	content, err := os.ReadFile(path)
	isListed := func(content []byte) bool {
		return strings.Contains(standIns, fmt.Sprintf("%x  ", sha256.Sum256(content)))
	}
	return err == nil && (isListed(content) || isListed(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))))
}

// IsStandInPath reports whether Tenure ships a synthetic file at a path.
func IsStandInPath(file string) bool { return strings.Contains(standIns, "  "+file+"\n") }

// ReplacesStandIn reports whether a file lies where Tenure ships a stand-in, and has other bytes.
func (c *Catalogue) ReplacesStandIn(file string) bool {
	if !IsStandInPath(file) {
		return false
	}
	if shipped, known := c.standIns.Load(file); known {
		return !shipped.(bool)
	}
	if _, err := os.Stat(c.locate(file)); err != nil {
		return false // the stage that reads it says so
	}
	shipped := IsStandIn(c.locate(file))
	c.standIns.Store(file, shipped)
	return !shipped
}
