package agree

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"math"
	"strings"
	"testing"
	"time"

	"tenure/internal/table"
)

func zipped(day int, sheet string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	when := time.Date(2026, 1, day, 0, 0, 0, 0, time.UTC)
	for name, content := range map[string]string{"docProps/core.xml": when.String(), "sheet.xml": sheet} {
		member, _ := archive.CreateHeader(&zip.FileHeader{Name: name, Modified: when})
		member.Write([]byte(content))
	}
	archive.Close()
	return file.String()
}

func gzipped(second int64, text string) string {
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	packer.ModTime = time.Unix(second, 0)
	packer.Write([]byte(text))
	packer.Close()
	return file.String()
}

func array(value float64) string {
	return string(binary.LittleEndian.AppendUint64([]byte("\x93NUMPY\x01\x00\n\x00{'descr': '<f8'}\n"), math.Float64bits(value)))
}

// stata is a file in Stata's format 114, of one double in one row.
func stata(stamp string, value float64) string {
	pad := func(text string, size int) string { return text + strings.Repeat("\x00", size-len(text)) }
	file := "\x72\x02\x01\x00\x01\x00\x01\x00\x00\x00" + pad("", 81) + pad(stamp, 18) + "\xff" + pad("x", 33) + pad("", 4) + pad("%9.0g", 49) + pad("", 33+81+5)
	return string(binary.LittleEndian.AppendUint64([]byte(file), math.Float64bits(value)))
}

func TestFilesAgreeButForRoundingAndStamps(t *testing.T) {
	parquet := func(value float64) string {
		rows, _ := table.New(table.Floats(table.Field{Name: "x"}, []float64{value}))
		file, _ := rows.Encode()
		return string(file)
	}
	const differs = -1
	for _, c := range []struct {
		name, was, is string
		want          float64
	}{
		{"a.csv", "rent,0.5\n", "rent,0.5000000005\r\n", 1e-9},
		{"a.csv", "gap,0\n", "gap,-1e-12\n", 1e-10},
		{"a.csv", "rent,0.5\n", "rent,0.4\n", 0.2},
		{"a.csv", "rent,0.5\n", "rent,-0.5\n", 2},
		{"a.csv", "rent,0.5\n", "price,0.5\n", differs},
		{"a.csv", "rent,0.5\n", "rent,NaN\n", differs},
		{"a.csv", "1.5\n2.5\n", "1.5\n", differs},
		{"a.csv", "id,123456789\n", "id,123456788\n", differs},
		{"a.csv", "12345678901234567890\n", "12345678901234567891\n", differs},
		{"a.csv", "sold,10:30:00\n", "sold,11:30:00\n", differs},
		{"a.tex", "% Mon, Jan 05 - 10:30:00\n1 & 2\n", "% Tue, Feb 10 - 09:00:01\n1 &  2\n", 0},
		{"a.csv.gz", gzipped(1, "0.5"), gzipped(2, "0.5"), 0},
		{"a.xlsx", zipped(1, "<v>0.5</v>"), zipped(2, "<v>0.5000000005</v>"), 1e-9},
		{"a.xlsx", zipped(1, "<v>1</v>"), zipped(2, "<v>2</v>"), differs},
		{"a.npy", array(0.5), array(0.4), 0.2},
		{"a.parquet", parquet(0.5), parquet(0.4), 0.2},
		{"a.parquet", parquet(0.5), parquet(math.NaN()), differs},
		{"a.dta", stata("05 Jan 2026 10:30", 0.5), stata("10 Feb 2026 09:00", 0.5), 0},
		{"a.dta", stata("05 Jan 2026 10:30", 0.5), stata("10 Feb 2026 09:00", 0.4), 0.2},
		{"a.pdf", "%PDF /CreationDate (D:2026) a", "%PDF /CreationDate (D:2027) a", 0},
		{"a.pdf", "%PDF a", "%PDF b", differs},
		{"a.bin", "\x00a", "\x00b", differs},
	} {
		got, err := Files(t.Context(), c.name, []byte(c.was), []byte(c.is))
		if (err != nil) != (c.want == differs) || err == nil && math.Abs(got.Relative-c.want) > 1e-3*c.want {
			t.Errorf("%s, from %q to %q: %+v, %v; want %g", c.name, c.was, c.is, got, err, c.want)
		}
	}
}
