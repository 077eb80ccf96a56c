package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	want := strings.Repeat("city = \"Zürich\" # 5 €\n\n", 400)
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":              unicode.UTF8,
		"UTF-8 with mark":    unicode.UTF8BOM,
		"UTF-16LE with mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":           unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":           unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE with mark": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":       charmap.Windows1252,
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode([]byte(saved)); err != nil || string(got) != want {
				t.Errorf("%s, %q: got %.40q, %v", name, end, got, err)
			}
			got, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(saved)), nil))
			if err != nil || string(got) != want {
				t.Errorf("%s, %q, a byte at a time: got %.40q, %v", name, end, got, err)
			}
		}
	}
}

func TestDeclaredEncoding(t *testing.T) {
	got, err := io.ReadAll(NewReader(strings.NewReader("Z\x9frich"), charmap.Macintosh))
	if err != nil || string(got) != "Zürich" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestBinaryIsRefused(t *testing.T) {
	if _, err := Decode([]byte("a\nb\x00\x00\x01")); !errors.Is(err, ErrBinary) || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("got %v", err)
	}
}
