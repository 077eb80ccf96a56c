// Package agree tells whether two files hold the same results, though their numbers
// differ as another processor would make them, and their time stamps as another day would.
package agree

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"path"
	"strings"
)

const (
	// DefaultTolerance is a thousand times what another processor does to a solved model.
	DefaultTolerance = 1e-6
	// Floor is the size below which a difference is taken relative to Floor, since a zero may come out as 1e-12.
	Floor = 0.01
)

// A Difference is the largest between the numbers of two files.
type Difference struct {
	// Relative is the difference over the larger size, or over Floor.
	Relative float64 `json:"relative"`
	Was      float64 `json:"was"`
	Is       float64 `json:"is"`
	Place    string  `json:"place"`
}

type comparison struct {
	ctx     context.Context
	largest Difference
}

// errBytes is for files that differ in a form whose numbers cannot be read.
var errBytes = errors.New("its bytes differ, and its numbers cannot be read for comparison")

// Files compares a file, as it was and as it is. The error tells of a difference in anything but fractional numbers.
func Files(ctx context.Context, name string, was, is []byte) (Difference, error) {
	c := &comparison{ctx: ctx}
	err := c.files(name, "", was, is)
	return c.largest, err
}

// files places what it finds within a part of the file, such as a member of an archive.
func (c *comparison) files(name, part string, was, is []byte) error {
	both := func(prefix string) bool {
		return bytes.HasPrefix(was, []byte(prefix)) && bytes.HasPrefix(is, []byte(prefix))
	}
	switch extension := strings.ToLower(path.Ext(name)); {
	case bytes.Equal(was, is):
		return nil
	case both("\x1f\x8b"):
		return c.gzipped(strings.TrimSuffix(name, ".gz"), part, was, is)
	case both("PK\x03\x04"):
		return c.zipped(part, was, is)
	case both("\x93NUMPY"):
		return c.arrays(part, was, is)
	case both("%PDF"), both("\x89PNG"), both("MATLAB "):
		return sameButForStamps(was, is)
	case strings.Contains(" .dta .sav .zsav .parquet .feather .arrow ", " "+extension+" "):
		return c.tables(name, part, was, is)
	case bytes.IndexByte(was, 0) < 0 && bytes.IndexByte(is, 0) < 0:
		return c.texts(part, string(was), string(is), extension == ".log" || extension == ".smcl" || extension == ".rout")
	}
	return errBytes
}

func (c *comparison) numbers(was, is float64, place func() string) error {
	if was == is || math.IsNaN(was) && math.IsNaN(is) {
		return nil
	}
	relative := math.Abs(was-is) / max(math.Abs(was), math.Abs(is), Floor)
	// Whole numbers are ids and counts, which no processor changes. Above this size a float has no fraction anyway.
	const largestCount = 1 << 52
	if math.IsNaN(relative) || was == math.Trunc(was) && is == math.Trunc(is) && math.Abs(was) < largestCount {
		return fmt.Errorf("%s has %v where it had %v", place(), is, was)
	}
	if relative > c.largest.Relative {
		c.largest = Difference{relative, was, is, place()}
	}
	return nil
}
