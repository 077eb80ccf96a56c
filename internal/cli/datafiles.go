package cli

import (
	"errors"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"tenure/internal/table/datafile"
)

// addReaderFlags offers the reader's settings under the names that they have in pipeline.toml.
func addReaderFlags(command *cobra.Command, s *datafile.Settings, dictionary *string) {
	flags := command.Flags()
	flags.StringVar(&s.Encoding, "encoding", "", "the character set, by `NAME` (default detected)")
	flags.StringVar(&s.Delimiter, "delimiter", "", "one `CHARACTER`, tab or space (default detected)")
	flags.StringVar(&s.Decimal, "decimal", "", "the decimal `MARK`, . or , (default detected)")
	flags.StringVar(&s.Member, "member", "", "the `NAME` of a file in a zip archive, or a pattern")
	flags.StringVar(&s.Sheet, "sheet", "", "the `NAME` of a workbook's sheet, or a pattern")
	flags.StringVar(dictionary, "dictionary", "", "the Stata, SPSS or SAS `FILE` that gives the columns of fixed-width text")
	flags.IntVar(&s.HeaderRow, "header-row", 0, "the `LINE` that holds the column names (default detected)")
	flags.Float64SliceVar(&s.Missing, "missing", nil, "`NUMBERS` that stand for a missing value, as in --missing=-1,-2")
	flags.Lookup("missing").DefValue = ""
	flags.StringArrayVar(&s.MissingText, "missing-text", nil, "a `WORD` that stands for a missing value; may be repeated")
}

// openData opens a file named on the command line. The caller closes the second result.
func (a *app) openData(name string) (datafile.File, *os.File, error) {
	info, err := os.Stat(a.path(name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return datafile.File{}, nil, usageErrorf("%s: no such file", name)
	case err != nil:
		return datafile.File{}, nil, usageErrorf("%w", err)
	case !info.Mode().IsRegular():
		return datafile.File{}, nil, usageErrorf("%s is not a regular file", name)
	}
	file, err := os.Open(a.path(name))
	if err != nil {
		return datafile.File{}, nil, usageErrorf("%w", err)
	}
	return datafile.File{Name: name, Data: file, Size: info.Size()}, file, nil
}

// openDictionary opens the file of --dictionary, if that was given.
func (a *app) openDictionary(name string) (dictionary *datafile.File, release func(), err error) {
	if name == "" {
		return nil, func() {}, nil
	}
	file, handle, err := a.openData(name)
	return &file, func() { handle.Close() }, err
}
