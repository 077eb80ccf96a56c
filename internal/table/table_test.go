package table

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

type place struct {
	Region string `col:"region"`
}

type household struct {
	Wealth float64 `col:"wealth" unit:"AUD" doc:"net worth"`
	Age    int     `col:"age"`
	place
	Owner bool `col:"is owner"`
}

func households(n int) []household {
	rows := make([]household, n)
	for i := range rows {
		rows[i] = household{float64(i) / 3, 20 + i%60, place{fmt.Sprint("é", i%7)}, i%3 == 0}
		if i%5 == 4 {
			rows[i].Wealth = math.NaN()
		}
	}
	return rows
}

func TestRowsSurviveParquet(t *testing.T) {
	for _, n := range []int{0, 1, 5, batchRows, 20*batchRows + 1} {
		data, err := EncodeRows(households(n))
		if err != nil {
			t.Fatal(err)
		}
		got, err := DecodeRows[household](data)
		if err != nil {
			t.Fatal(err)
		}
		if fmt.Sprint(got) != fmt.Sprint(households(n)) {
			t.Errorf("%d rows came back changed", n)
		}
		columns, _ := FromRows(got)
		if again, _ := columns.Encode(); !bytes.Equal(data, again) {
			t.Errorf("%d rows: equal tables gave different bytes", n)
		}
	}
}

func TestColumnsKeepOrderUnitsAndDescriptions(t *testing.T) {
	data, _ := EncodeRows(households(2))
	back, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	var got []Field
	for _, c := range back.Columns() {
		got = append(got, c.Field)
	}
	if want := "[{wealth AUD net worth} {age  } {region  } {is owner  }]"; fmt.Sprint(got) != want {
		t.Errorf("fields = %v, want %v", got, want)
	}
}

func TestOtherReadersSeeMissingAsNull(t *testing.T) {
	data, _ := EncodeRows(households(5))
	rows, err := parquet.Read[struct {
		Wealth *float64 `parquet:"wealth,optional"`
	}](bytes.NewReader(data), int64(len(data)))
	if err != nil || len(rows) != 5 || *rows[3].Wealth != 1 || rows[4].Wealth != nil {
		t.Errorf("rows = %v, %v", rows, err)
	}
}

func TestBadTablesAreRefused(t *testing.T) {
	a, b := Floats(Field{Name: "a"}, []float64{1}), Ints(Field{Name: "b"}, nil)
	for want, columns := range map[string][]Column{"has 0 rows": {a, b}, "two columns": {a, a}, "at least one": nil} {
		if _, err := New(columns...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
}
