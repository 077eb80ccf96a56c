package panelfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tenure/internal/econ/income"
)

// A link is how one wave follows the one before it.
type link struct {
	from, to int
	// people are in the later wave, and returning are those of them who are in any earlier one.
	people, returning int
	// paired are in both waves, and unchanged are those of them whose income is the same in both.
	paired, unchanged int
	// before and after hold the log incomes of the first mostPairs of the paired.
	before, after []float64
}

const (
	// mostPairs measure a correlation to within 0.02, and keep a large panel quick.
	mostPairs = 3000
	// fewestPairs are needed to judge a link.
	fewestPairs = 15
)

func linksOf(p income.Panel) []*link {
	byYear := make([]*link, lastYear+1)
	for _, year := range p.Year {
		if byYear[year] == nil {
			byYear[year] = &link{to: int(year)}
		}
	}
	links := slices.DeleteFunc(slices.Clone(byYear), func(l *link) bool { return l == nil })
	for i := 1; i < len(links); i++ {
		links[i].from = links[i-1].to
	}
	for row, year := range p.Year {
		l := byYear[year]
		l.people++
		if row == 0 || p.Person[row] != p.Person[row-1] {
			continue
		}
		l.returning++
		if int(p.Year[row-1]) != l.from {
			continue
		}
		l.paired++
		if p.LogIncome[row] == p.LogIncome[row-1] {
			l.unchanged++
		}
		if len(l.before) < mostPairs {
			l.before, l.after = append(l.before, p.LogIncome[row-1]), append(l.after, p.LogIncome[row])
		}
	}
	return links
}

// doubtLinks warns of waves that do not follow one another as the same people's incomes do. In seven real
// panels, at least 69% of a wave had been seen before, at most 18% kept their income, and ranks correlated by at least 0.62.
func doubtLinks(p income.Panel) []string {
	links := linksOf(p)
	var fresh, copied []string
	var judged []*link
	for i, l := range links[1:] {
		switch seen := links[i].people; {
		case min(l.people, seen) >= fewestPairs && 5*l.returning < min(l.people, seen):
			who := fmt.Sprintf("only %d of its %d people are", l.returning, l.people)
			if l.returning == 0 {
				who = fmt.Sprintf("no one of its %d people is", l.people)
			}
			fresh = append(fresh, fmt.Sprintf("wave %d does not link: %s in an earlier wave; check that its ids are the same people's", l.to, who))
		case l.paired < fewestPairs:
		case 2*l.unchanged <= l.paired && l.isRescaled():
			copied = append(copied, fmt.Sprintf("wave %d may be a copy: nearly every income is the same multiple of that of %d; check its file and its column",
				l.to, l.from))
		case 2*l.unchanged > l.paired:
			copied = append(copied, fmt.Sprintf("wave %d may be a copy: %d of the %d people in both waves have exactly their income of %d; check its file and its column",
				l.to, l.unchanged, l.paired, l.from))
		default:
			judged = append(judged, l)
		}
	}
	return slices.Concat(firstFew(fresh), firstFew(copied), firstFew(doubtCorrelations(judged)))
}

// isRescaled reports a wave that is the last one but for prices and rounding.
func (l *link) isRescaled() bool {
	growth := floats.SubTo(make([]float64, len(l.after)), l.after, l.before)
	slices.Sort(growth)
	tenth := len(growth) / 10
	return growth[len(growth)-1-tenth]-growth[tenth] < 0.002
}

// doubtCorrelations warns where incomes follow the last wave's far less than they do between other waves.
func doubtCorrelations(links []*link) (warnings []string) {
	correlations := make([]float64, len(links))
	for i, l := range links {
		correlations[i] = stat.Correlation(ranks(l.before), ranks(l.after), nil)
	}
	known := slices.DeleteFunc(slices.Sorted(slices.Values(correlations)), math.IsNaN)
	if len(known) == 0 {
		return nil
	}
	// One bad wave spoils two links, so the usual correlation is taken from the upper half.
	usual := known[len(known)*2/3]
	const (
		lowestUsual    = 0.25
		standardErrors = 3
	)
	for i, l := range links {
		// Across a longer gap incomes may follow less, though no faster than year by year.
		expected := math.Pow(max(usual, 0), max(1, float64(l.to-l.from)/float64(usualGap(links))))
		noise := standardErrors / math.Sqrt(float64(len(l.before)-3)) // of Fisher's transform
		// The young follow their incomes less, so a cohort's first links may be weak. A dip between two strong links is never natural.
		share := 0.55
		if 0 < i && i < len(links)-1 && correlations[i] < 0.75*min(correlations[i-1], correlations[i+1]) {
			share = 0.75
		}
		switch r := correlations[i]; {
		case usual < lowestUsual && math.Atanh(r)+noise < math.Atanh(2*lowestUsual):
			warnings = append(warnings, fmt.Sprintf("wave %d does not link: its incomes barely follow those of %d (rank correlation %.2f); %s",
				l.to, l.from, r, linkAdvice))
		case r < share*expected && math.Atanh(r)+noise < math.Atanh(expected):
			warnings = append(warnings, fmt.Sprintf("wave %d does not link: its incomes barely follow those of %d (rank correlation %.2f, against %.2f between other waves); %s",
				l.to, l.from, r, usual, linkAdvice))
		}
	}
	return warnings
}

const linkAdvice = "check that its ids were not renumbered, nor a column sorted on its own"

func usualGap(links []*link) int {
	gaps := make([]int, len(links))
	for i, l := range links {
		gaps[i] = l.to - l.from
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// ranks gives tied values their mean rank.
func ranks(values []float64) []float64 {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	ranked := make([]float64, len(values))
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && values[order[to]] == values[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranked[i] = float64(from+to) / 2
		}
	}
	return ranked
}

// firstFew keeps a fault of every wave from filling the screen.
func firstFew(warnings []string) []string {
	const most = 3
	if len(warnings) > most {
		warnings[most-1] += fmt.Sprintf(" (and likewise in %d later waves)", len(warnings)-most)
		warnings = warnings[:most]
	}
	return warnings
}
