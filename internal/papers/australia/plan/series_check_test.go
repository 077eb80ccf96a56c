//go:build check

package plan_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"tenure/internal/papers/australia/census"
	"tenure/internal/testenv"
)

func TestStoredATOStatisticsAreThoseOfTheSampleFile(t *testing.T) {
	file := testenv.Shared(t, "real/au_ato_sample_2010_11.csv.gz")
	p := newProject(t, fmt.Sprintf("australia.survey.landlords=%q", file), `australia.survey.landlords_year="2010-11"`)
	content, err := os.ReadFile(file)
	p.check(err)
	if hash := fmt.Sprintf("%x", sha256.Sum256(content)); !strings.Contains(p.read("data/australia/study.toml"), hash) {
		t.Errorf("the study does not give the file's hash, %s", hash)
	}
	measured := stored[census.Point](p, "australia/survey", census.ProfilesName)
	shipped := slices.DeleteFunc(stored[census.Point](p, "australia/public-series", census.ProfilesName), func(point census.Point) bool {
		return !strings.HasPrefix(point.Source, "ATO")
	})
	same := slices.EqualFunc(measured, shipped, func(a, b census.Point) bool {
		near := math.Abs(a.Value-b.Value) < 1e-12
		a.Value = b.Value
		return near && a == b
	})
	if !same || len(shipped) == 0 {
		t.Errorf("the file gives\n%v\nand the stored statistics are\n%v", measured, shipped)
	}
}
