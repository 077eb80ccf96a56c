// Package pipeline runs a graph of stages through a content-addressed cache.
// It knows no economics.
//
// A [Kind] is a function; a [Stage] is a kind with parameters and inputs; a
// [Graph] is a checked set of stages; an [Engine] brings a graph up to date.
//
// A stage's [Key] hashes its kind, its parameters, the content of its inputs
// and its code. Its name and the paths of its files play no part, and it can
// reach nothing that it did not declare. Keys chain on upstream outputs, so a
// stage that reruns to the same bytes stops the rerun there.
package pipeline
