package datafile

import (
	"bytes"
	"context"
	"errors"
	"io"
)

// openSource tells the format from the first bytes.
func openSource(ctx context.Context, file File, settings Settings, expected []string) (string, source, error) {
	head, err := io.ReadAll(io.LimitReader(file.from(0), 512))
	if err != nil {
		return "", nil, err
	}
	switch {
	case len(head) == 0:
		return "", nil, errors.New("the file is empty")
	case bytes.HasPrefix(head, []byte("PAR1")):
		s, err := openParquet(file)
		return "Parquet", s, err
	}
	s, err := openDelimited(file.from(0), settings, expected)
	return "text", s, err
}
