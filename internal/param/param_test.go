package param

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

type grid struct {
	Points int `toml:"points" range:"[2,inf)"`
}

type settings struct {
	Discount float64   `toml:"discount_factor" range:"(0,1]"`
	Rates    []float64 `toml:"rates"`
	Grid     grid      `toml:"grid"`
}

func TestSetAndGetByName(t *testing.T) {
	var s settings
	for name, x := range map[string]float64{"discount_factor": 1, "grid.points": 2} {
		if err := Set(&s, name, x); err != nil {
			t.Fatal(err)
		}
		if got, err := Get(s, name); got != x || err != nil {
			t.Errorf("%s = %v, %v; want %v", name, got, err, x)
		}
	}
	for _, bad := range []struct {
		name string
		x    float64
		want string
	}{
		{"discount_factor", 0, "must lie in (0,1]"},
		{"discount_factor", math.NaN(), "not a finite"},
		{"discount_facter", 0.5, `did you mean "discount_factor"`},
		{"grid.points", 2.5, "not a whole number"},
		{"rates", 1, "not a single number"},
		{"grid.points.x", 1, "has no parts"},
	} {
		if err := Set(&s, bad.name, bad.x); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("Set(%s, %v) = %v, want %q", bad.name, bad.x, err, bad.want)
		}
	}
}

func TestBlend(t *testing.T) {
	from, to := settings{0.5, []float64{0, 4}, grid{3}}, settings{1, []float64{4, 0}, grid{3}}
	got, err := Blend(from, to, 0.25)
	if fmt.Sprint(got, to, err) != "{0.625 [1 3] {3}} {1 [4 0] {3}} <nil>" {
		t.Errorf("got %v, with the target now %v, %v", got, to, err)
	}
	to.Grid.Points = 4
	if _, err := Blend(from, to, 0.5); err == nil || !strings.Contains(err.Error(), "grid.points cannot be phased in") {
		t.Errorf("error = %v", err)
	}
}
