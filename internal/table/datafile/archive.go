package datafile

import (
	"archive/zip"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"tenure/internal/table/textfile"
)

const zipMagic = "PK\x03\x04"

func openZip(file File) (*zip.Reader, error) {
	archive, err := zip.NewReader(file.Data, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is ever written to disk
		return nil, fmt.Errorf("the workbook or zip archive is truncated or damaged: %w", err)
	}
	const bzip2Method = 12
	archive.RegisterDecompressor(bzip2Method, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	return archive, nil
}

func memberName(member *zip.File) string {
	return strings.TrimPrefix(strings.ReplaceAll(string(textfile.Repair([]byte(member.Name))), `\`, "/"), "/")
}

func findMember(archive *zip.Reader, name string) *zip.File {
	for _, member := range archive.File {
		if strings.EqualFold(memberName(member), name) {
			return member
		}
	}
	return nil
}

// isDocument tells a workbook, or another office document, from an archive of files.
func isDocument(archive *zip.Reader) bool {
	return slices.ContainsFunc([]string{"_rels/.rels", usualWorkbookPart, "META-INF/manifest.xml"}, func(name string) bool { return findMember(archive, name) != nil })
}

// openMember expands one member of an archive that takes so many bytes on disk.
func openMember(member *zip.File, onDisk int64) (io.Reader, error) {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return nil, errors.New("zip archives with a password are not supported; unpack it first")
	}
	expanded, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("zip compression method %d is not supported; unpack the archive first", member.Method)
	} else if err != nil {
		return nil, err
	}
	stored := int64(min(member.CompressedSize64, uint64(onDisk)))
	if member.UncompressedSize64 > uint64(expansionLimit.of(stored)) {
		stored = 0 // it will be refused, so stop early, yet late enough to name a more telling fault
	}
	return limitExpansion(expanded, func() int64 { return stored }), nil
}

// unpack returns the data files in a zip archive that match a pattern, if one is given.
// Any other file, a workbook included, it returns as it is.
func unpack(ctx context.Context, file File, pattern string) ([]File, error) {
	if file.member != nil || !newCursor(ctx, file, 0, nil).accept(zipMagic) {
		return []File{file}, nil
	}
	archive, err := openZip(file)
	if err != nil {
		return nil, err
	}
	if isDocument(archive) {
		return []File{file}, nil
	}
	var members, dictionaries []File
	var names []string
	expanded := uint64(0)
	for _, member := range archive.File {
		name := memberName(member)
		if strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") || strings.HasPrefix(path.Base(name), ".") {
			continue
		}
		inner := file
		inner.Name, inner.member = file.Name+"/"+name, member
		names = append(names, name)
		switch {
		case isDictionary(name):
			dictionaries = append(dictionaries, inner)
		case pattern == "" && !isDocumentation(name), pattern != "" && (matches(pattern, name) || matches(pattern, path.Base(name))):
			members = append(members, inner)
			expanded += min(member.UncompressedSize64, MaxExpandedBytes)
		}
	}
	switch {
	case len(members) == 0 && pattern != "":
		return nil, fmt.Errorf("no member matches %s; the archive holds %s", quote(pattern), quotePaths(names))
	case len(members) == 0:
		return nil, fmt.Errorf("the archive holds no data file, only %s", quotePaths(names))
	case len(members) > 1 && expanded > uint64(expansionLimit.of(file.Size)):
		return nil, errExpansion
	}
	slices.SortFunc(members, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
	return members, pairDictionaries(ctx, members, dictionaries)
}

// soleMember is unpack where one table is wanted.
func soleMember(ctx context.Context, file File, pattern string) (File, error) {
	members, err := unpack(ctx, file, pattern)
	if err != nil {
		return file, err
	}
	if len(members) > 1 {
		var names []string
		for _, m := range members {
			names = append(names, memberName(m.member))
		}
		return file, fmt.Errorf("the archive holds %s; the setting member decides", quotePaths(names))
	}
	return members[0], nil
}

// matches compares a name with another, or with a pattern such as w*.dta, whatever their case.
func matches(pattern, name string) bool {
	pattern, name = strings.ToLower(strings.TrimSpace(pattern)), strings.ToLower(strings.TrimSpace(name))
	matched, _ := path.Match(pattern, name)
	return matched || pattern == name
}
