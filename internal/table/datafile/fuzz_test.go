package datafile

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/metrics"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// survive reads content of any kind, which may fail but must do so in an orderly way.
func survive(t *testing.T, content []byte) {
	const mostBytes = 256 << 20
	before := allocated()
	for _, kind := range []Kind{AsStored, Number} {
		r, err := Open(t.Context(), FromBytes("f", content), Settings{}, "rate")
		if err == nil {
			var requests []Request
			for _, f := range r.source.fields() {
				if f.unreadable == nil && (kind == AsStored || f.name != "name") {
					requests = append(requests, Request{Name: f.name, Kind: kind})
				}
			}
			_, err = r.Head(t.Context(), 1000, requests...)
		}
		// Only the Parquet and Arrow libraries may need their panics turned into errors.
		ours := !bytes.HasPrefix(content, []byte("PAR1")) && !bytes.HasPrefix(content, []byte(arrowMagic)) && !bytes.HasPrefix(content, []byte("\xff\xff\xff\xff"))
		var located *Error
		if err != nil && (!errors.As(err, &located) || ours && strings.Contains(err.Error(), "runtime error")) {
			t.Fatal(err)
		}
	}
	if used := allocated() - before; used > mostBytes {
		t.Fatalf("%d bytes made the reader allocate %d", len(content), used)
	}
}

func seeds(t testing.TB) map[string][]byte {
	contents := everyFormat()
	contents["CSV"] = []byte("Title\n\nname;rate\n\"a\nb\";1.234,5 €\nc;(7%)\n")
	for _, name := range []string{
		"dta/stata14_119.dta", "dta/stata12_be_117.dta", "sav/pyreadstat-sample.zsav", "sav/pyreadstat-sample_missing.sav",
		"parquet/datapage_v2.snappy.parquet", "parquet/lz4_raw_compressed.parquet", "parquet/alltypes_dictionary.parquet",
		"parquet/int32_with_null_pages.parquet", "parquet/byte_stream_split.zstd.parquet",
	} {
		if content, err := os.ReadFile(filepath.Join(testenv.SharedDir(t), "formats", name)); err == nil {
			contents[name] = content
		}
	}
	return contents
}

func FuzzRead(f *testing.F) {
	for _, content := range seeds(f) {
		f.Add(content)
	}
	f.Fuzz(survive)
}

// damage writes a huge length, as an integer or a varint, at every so many bytes of each seed.
func damage(t *testing.T, stride int) {
	for name, content := range seeds(t) {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for _, huge := range []string{"\xff\xff\xff\x7f", "\x7f\xff\xff\xff", "\xfe\xff\xff\xff\x07", "\xfc\xff\xff\xff\x7f"} {
				for at := random.IntN(stride); at < len(content); at += stride {
					damaged := bytes.Clone(content)
					copy(damaged[at:], huge)
					survive(t, damaged)
				}
			}
		})
	}
}

func TestDamagedLengths(t *testing.T) { damage(t, 97) }
