// Package exhibits lays out the sample from which an income process is estimated.
package exhibits

import (
	"fmt"
	"slices"

	"tenure/pipeline"
)

// SampleKey names the column, and the input, of the sample seen in so many consecutive years.
func SampleKey(years int) string { return fmt.Sprint("consecutive_", years) }

// IsSynthetic reports whether the panel is a stand-in.
func IsSynthetic(task *pipeline.Task) bool { return slices.Contains(task.Marks(), pipeline.Synthetic) }

// OfPanel keeps a stand-in from passing for data.
func OfPanel(task *pipeline.Task, title string) string {
	if IsSynthetic(task) {
		return title + " (synthetic panel)"
	}
	return title
}
