package study

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"io"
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

// IsStandIn reports whether some content is that of a synthetic file that Tenure ships.
func IsStandIn(hash pipeline.Hash) bool {
	return hash != "" && strings.Contains(standIns, string(hash)+"  ")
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
	content, err := os.Open(c.locate(file))
	if err != nil {
		return false // the stage that reads it says so
	}
	defer content.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, content)
	shipped := err == nil && IsStandIn(pipeline.Hash(fmt.Sprintf("%x", sum.Sum(nil))))
	c.standIns.Store(file, shipped)
	return !shipped
}
