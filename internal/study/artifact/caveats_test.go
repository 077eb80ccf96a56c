package artifact

import (
	"slices"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/table"
)

func TestCaveatsOpenWithOrWithoutFields(t *testing.T) {
	type released struct {
		Text string `col:"text"`
	}
	caveat := economy.Caveat{About: economy.AboutHorizon, Severity: economy.Minor, Name: "price", Finding: "short", Remedy: "lengthen it"}
	old, _ := table.EncodeRows([]released{{caveat.String()}})
	if got, err := decodeCaveats(old); err != nil || got.String() != "short; lengthen it" {
		t.Errorf("a text alone reads as %v, %v", got, err)
	}
	current, _ := table.EncodeRows([]caveatRow{{caveat.String(), caveat}})
	if got, err := decodeCaveats(current); err != nil || !slices.Equal(got, economy.Caveats{caveat}) {
		t.Errorf("fields read as %#v, %v", got, err)
	}
	if got, err := table.DecodeRows[released](current); err != nil || got[0].Text != "short; lengthen it" {
		t.Errorf("a reader of the text alone gets %v, %v", got, err)
	}
}
