package provenance

import (
	"cmp"
	"fmt"
	"math"
)

// A Verdict says whether a number really moved.
type Verdict string

// The verdicts.
const (
	// Noise is a move that the grid or the calibration's search could have made on their own.
	Noise Verdict = "noise"
	// Sampling is beyond the noise, but is what another sample of the same population would give.
	Sampling Verdict = "sampling"
	// Moved is beyond the noise, and beyond the sampling error of the change if a sample changed.
	Moved Verdict = "moved"
	// Unknown is a move that lacks one of the errors by which to judge it.
	Unknown Verdict = "unknown"
)

// A Judgement sets a move against its errors. What is not known, or does not apply, is nil.
type Judgement struct {
	Verdict Verdict `json:"verdict"`
	// Noise is the largest move that the numerical errors and two standard deviations of the search account for.
	Noise       *float64 `json:"noise"`
	BeyondNoise *bool    `json:"beyond_noise"`
	// ErrorOfChange is the standard error of the move, from the samples that changed.
	ErrorOfChange  *float64 `json:"sampling_error_of_change"`
	BeyondSampling *bool    `json:"beyond_sampling_error"`
}

// doubts are a number's errors in one run. Each is NaN if it is not known.
type doubts struct{ numerical, search, earlier, targets float64 }

func unknownDoubts() doubts { return doubts{math.NaN(), math.NaN(), math.NaN(), math.NaN()} }

// standardErrors is how many of them a move must exceed.
const standardErrors = 2

// inBoth lets one run's error stand for that of a run which lacks it.
func inBoth(was, now float64) (float64, float64) {
	if math.IsNaN(was) {
		return now, now
	}
	if math.IsNaN(now) {
		return was, was
	}
	return was, now
}

// errorOfChange is that of the difference between two estimates whose errors are so correlated.
func errorOfChange(was, now, correlation float64) float64 {
	was, now = inBoth(was, now)
	return math.Sqrt(max(was*was+now*now-2*correlation*was*now, 0))
}

// judge needs the search's noise only if the number rests on a calibration that ran again.
func judge(m Move, was, now doubts, b basis) Judgement {
	if m.From == nil || m.To == nil {
		return Judgement{Verdict: Unknown}
	}
	size := math.Abs(*m.To - *m.From)
	numerical, search := errorOfChange(was.numerical, now.numerical, 0), 0.0
	if b.searched {
		search = errorOfChange(was.search, now.search, 0)
	}
	known := func(x float64) float64 { return *cmp.Or(ifFinite(x), new(0.0)) }
	noise := math.Hypot(known(numerical), standardErrors*known(search))
	switch {
	case size <= noise:
		return Judgement{Verdict: Noise, Noise: &noise, BeyondNoise: new(false)}
	case math.IsNaN(search), math.IsNaN(numerical) && !b.searched && !b.earlier.changed:
		return Judgement{Verdict: Unknown}
	}
	j := Judgement{Verdict: Moved, Noise: &noise, BeyondNoise: new(true)}
	if !b.earlier.changed && !b.targets.changed {
		return j
	}
	sampling := math.Hypot(b.earlier.errorOfChange(was.earlier, now.earlier), b.targets.errorOfChange(was.targets, now.targets))
	if math.IsNaN(sampling) {
		j.Verdict = Unknown
		return j
	}
	j.ErrorOfChange, j.BeyondSampling = &sampling, new(size > math.Hypot(noise, standardErrors*sampling))
	if !*j.BeyondSampling {
		j.Verdict = Sampling
	}
	return j
}

// words say the verdict in full. scale converts the errors to the unit in which the move is shown.
func (j Judgement) words(scale float64) string {
	show := func(x *float64) string { return showRounded(math.Abs(*x*scale), 2) }
	noise := ""
	if j.Noise != nil && *j.Noise > 0 {
		noise = fmt.Sprintf("beyond the noise of ±%s; ", show(j.Noise))
	}
	switch {
	case j.Verdict == Noise:
		return "within the noise of ±" + show(j.Noise)
	case j.Verdict == Sampling:
		return noise + "within two standard errors of the change, " + show(j.ErrorOfChange)
	case j.Verdict == Moved && j.ErrorOfChange != nil:
		return "really moved: " + noise + "beyond two standard errors of the change, " + show(j.ErrorOfChange)
	case j.Verdict == Moved:
		return "really moved: " + noise + "no sample changed"
	case j.BeyondNoise != nil:
		return noise + "its sampling error is not known"
	}
	return "not judged: its noise is not known"
}

// brief says the verdict in a few words, with the largest move that would have had a milder one.
func (j Judgement) brief(scale float64) string {
	show := func(x float64) string { return "(±" + showRounded(math.Abs(x*scale), 2) + ")" }
	switch {
	case j.Verdict == Noise:
		return "within noise " + show(*j.Noise)
	case j.Verdict == Sampling:
		return "within sampling " + show(math.Hypot(*j.Noise, standardErrors**j.ErrorOfChange))
	case j.Verdict == Moved && j.ErrorOfChange != nil:
		return "MOVED " + show(math.Hypot(*j.Noise, standardErrors**j.ErrorOfChange))
	case j.Verdict == Moved && *j.Noise > 0:
		return "MOVED " + show(*j.Noise)
	case j.Verdict == Moved:
		return "MOVED"
	case j.Noise != nil && *j.Noise > 0:
		return "beyond noise; no s.e."
	}
	return "not judged"
}
