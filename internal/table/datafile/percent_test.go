package datafile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

type target struct {
	Moment   string   `col:"moment"`
	Value    float64  `col:"value"`
	ByName   float64  `col:"fall_pct" range:"[1,100]"`
	ByUnit   float64  `col:"gain" unit:"% of consumption"`
	Variance *float64 `col:"variance" optional:"true"`
}

// percentWorkbook saves targets with one style on every cell.
func percentWorkbook(style excelize.Style, rows ...[]any) []byte {
	book := excelize.NewFile()
	for i, row := range append([][]any{{"moment", "value", "fall_pct", "gain"}}, rows...) {
		check(book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	check(book.SetCellStyle("Sheet1", "A1", "D3", must(book.NewStyle(&style))))
	return must(book.WriteToBuffer()).Bytes()
}

func TestPercentagesAreReadInTheirColumnsUnit(t *testing.T) {
	want := []target{{"owners_pct", 69.7, 14, 7, nil}, {"owners", 0.697, 100, -0.5, nil}}
	shares := [][]any{{"owners_pct", 0.697, 0.14, 0.07}, {"owners", 0.697, 1, -0.005}}
	bare := [][]any{{"owners_pct", 69.7, 14, 7}, {"owners", 0.697, 100, -0.5}}
	for name, content := range map[string][]byte{
		"bare":            []byte("moment,value,fall_pct,gain\nowners_pct,69.7,14,7\nowners,0.697,100,-0.5"),
		"signs":           []byte("moment,value,fall_pct,gain\nowners_pct,69.7%,14%,7\nowners,69.7%,100,(0.5%)"),
		"decimal commas":  []byte("moment;value;fall_pct;gain\nowners_pct;69,700 %;14 %;7%\nowners;69,7%;100%;-0,5%"),
		"built-in format": percentWorkbook(excelize.Style{NumFmt: 10}, shares...),
		"custom format":   percentWorkbook(excelize.Style{CustomNumFmt: new("0.0%;[Red]-0.0%")}, shares...),
		"quoted sign":     percentWorkbook(excelize.Style{CustomNumFmt: new(`0.0" %"`)}, bare[0], []any{"owners", 69.7, 100, -0.5}),
		"padding":         percentWorkbook(excelize.Style{CustomNumFmt: new("0.0_%")}, bare...),
	} {
		if got, err := Rows[target](t.Context(), FromBytes(name, content), Settings{}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestVarianceInPercentIsRefused(t *testing.T) {
	_, err := Rows[target](t.Context(), FromBytes("t.csv", []byte("moment,value,fall_pct,gain,variance\nowners_pct,1,1,1,2%")), Settings{})
	if want := `t.csv, line 2, column "variance": 2% is ambiguous`; !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestPercentagesKeepTheirSignAsStored(t *testing.T) {
	for _, content := range [][]byte{
		[]byte("moment;value;fall_pct;gain\na;69,70 %;14%;7%"),
		percentWorkbook(excelize.Style{NumFmt: 9}, []any{"a", 0.697, 0.14, 0.07}),
	} {
		if got := must(Read(t.Context(), FromBytes("t", content), Settings{})).Columns[1].Text(0); got != "69.7%" {
			t.Errorf("got %s", got)
		}
	}
}

var interrupt context.CancelFunc

type interrupting struct {
	N int `col:"n"`
}

func (interrupting) Validate() error { interrupt(); return nil }

func TestRowsStopWhenInterrupted(t *testing.T) {
	var ctx context.Context
	ctx, interrupt = context.WithCancel(t.Context())
	if _, err := Rows[interrupting](ctx, FromBytes("t", []byte("n\n"+strings.Repeat("1\n", 2000))), Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
