package compare

import (
	"strings"
	"testing"
)

func TestADaggerIsExplainedWhereItIsDrawn(t *testing.T) {
	for low, want := range map[float64]bool{-1: true, 0.5: false} {
		f := drawErrorBars("", []errorBar{{Name: "Rent", Factor: 1, main: 1, low: low, high: 2}}, []string{"Finer grid"})
		drawn := strings.Contains(f.Panels[0].Categories[0], "†")
		explained := strings.Contains(strings.Join(f.Notes, " "), "†")
		if drawn != want || explained != want {
			t.Errorf("a range from %v to 2: drawn %t, explained %t", low, drawn, explained)
		}
	}
}
