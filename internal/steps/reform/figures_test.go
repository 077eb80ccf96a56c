package reform

import (
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
)

func TestAnUnsettledPathIsDescribedInYearsAndWords(t *testing.T) {
	rows := []study.Row{{Key: "landlord_rate", Label: "Landlords", Unit: param.Share, Digits: 3}}
	path := pathEnd{
		points: []artifact.Point{{Period: 23, Name: "landlord_rate", Value: 0.1}, {Period: 24, Name: "landlord_rate", Value: 0.1234}},
		end:    artifact.Summary{{Name: "landlord_rate", Value: 0.15}},
		units:  param.Units{YearsPerPeriod: 2},
	}
	got := path.inReadersTerms(economy.Caveats{{About: economy.AboutHorizon, Name: "landlord_rate"}, {Finding: "the grid is narrow"}}, rows)
	const want = "“Landlords, %” has not settled after 48 years: it is 12.3, against a long-run level of 15.0\nthe grid is narrow"
	if got.String() != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWinnersNotesSpeakOfWhatIsDrawn(t *testing.T) {
	renters := artifact.Group{Population: "living", Dimension: "tenure"}
	newborn := artifact.Group{Population: "newborns", Dimension: "education"}
	about := subject{Welfare: "A whole life's gain. In per cent it is a share"}
	expect := func(phrase string, present bool, groups ...artifact.Group) {
		t.Helper()
		if notes := strings.Join(about.winnersFigureNotes(groups, param.Units{}), " "); strings.Contains(notes, phrase) != present {
			t.Errorf("%q should be present: %t, in %q", phrase, present, notes)
		}
	}
	expect("A whole life's gain.", false, newborn, renters, renters)
	expect("A whole life's gain.", true, newborn, newborn)
	expect("In per cent", false, newborn, newborn)
	expect("alive today", false, newborn, newborn)
	expect("balance the budget", true, renters, renters)
	about.Lever = &Parameter{}
	expect("balance the budget", false, renters, renters)
}
