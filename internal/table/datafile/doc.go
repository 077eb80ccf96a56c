// Package datafile reads the tables that users supply, whatever program saved them.
//
// The format is told by content. Only the columns asked for are converted, and
// every error names the file and, where there is one, the line and column.
//
// A small table is read into structs:
//
//	type bracket struct {
//		Lower float64  `col:"lower" range:"[0,inf)"`
//		Rate  float64  `col:"marginal_rate" range:"[0,1]"`
//		Cap   *float64 `col:"cap"`                    // nil where the cell is empty
//		Note  string   `col:"note" optional:"true"`   // the column may be absent
//	}
//	brackets, err := datafile.Rows[bracket](ctx, file, settings)
//
// A large one is read into columns with [Read].
package datafile
