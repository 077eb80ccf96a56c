package datafile

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// Settings decide what a file leaves open. The zero value detects everything it can.
type Settings struct {
	// Encoding names the character set, such as "windows-1250" or "macintosh".
	Encoding string `toml:"encoding" optional:"true"`
	// Delimiter is one character, "tab" or "space".
	Delimiter string `toml:"delimiter" optional:"true"`
	// Decimal is the decimal mark, "." or ",".
	Decimal string `toml:"decimal" optional:"true"`
	// Member names the file in a zip archive. It may be a pattern.
	Member string `toml:"member" optional:"true"`
	// Sheet names the worksheet of a workbook. It may be a pattern.
	Sheet string `toml:"sheet" optional:"true"`
	// HeaderRow is the line that holds the column names, counted from 1.
	HeaderRow int `toml:"header_row" optional:"true" range:"[0,inf)"`
	// Missing lists numbers that stand for a missing value, such as HILDA's -1 to -10.
	Missing []float64 `toml:"missing" optional:"true"`
	// MissingText lists words that stand for a missing value, besides NA and the like.
	MissingText []string `toml:"missing_text" optional:"true"`
	// Rename gives columns of the file the names that a study asks for.
	Rename []Rename `toml:"rename" optional:"true"`
}

// Rename reads the file's column From wherever the column To is asked for.
type Rename struct {
	From string `toml:"from"`
	To   string `toml:"to"`
}

// Validate reports a setting that no file could satisfy.
func (s Settings) Validate() error {
	if s.Decimal != "" && s.Decimal != "." && s.Decimal != "," {
		return fmt.Errorf(`decimal is %q; it must be "." or ","`, s.Decimal)
	}
	if s.HeaderRow < 0 {
		return fmt.Errorf("header_row is %d; lines are counted from 1", s.HeaderRow)
	}
	if _, err := s.delimiter(); err != nil {
		return err
	}
	_, err := s.encoding()
	return err
}

// delimiter returns 0 if none is set.
func (s Settings) delimiter() (byte, error) {
	switch d := strings.ToLower(s.Delimiter); {
	case d == "":
		return 0, nil
	case d == "tab", d == `\t`:
		return '\t', nil
	case d == "space":
		return ' ', nil
	case len(d) == 1 && !strings.Contains("\"\r\n\x00", d):
		return s.Delimiter[0], nil
	}
	return 0, fmt.Errorf(`delimiter is %q; it must be one character, "tab" or "space"`, s.Delimiter)
}

// encoding returns nil if none is set.
func (s Settings) encoding() (encoding.Encoding, error) {
	if s.Encoding == "" {
		return nil, nil
	}
	e, err := htmlindex.Get(s.Encoding)
	if err != nil {
		return nil, fmt.Errorf(`encoding %q is unknown; use a name such as "utf-8", "windows-1250" or "macintosh"`, s.Encoding)
	}
	return e, nil
}

// nameInFile undoes Rename.
func (s Settings) nameInFile(asked string) string {
	for _, r := range s.Rename {
		if SameName(r.To, asked) {
			return r.From
		}
	}
	return asked
}

func (s Settings) namesInFile(asked []string) (names []string) {
	for _, name := range asked {
		names = append(names, s.nameInFile(name))
	}
	return names
}
