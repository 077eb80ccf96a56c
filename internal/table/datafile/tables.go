package datafile

import (
	"context"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
)

// documentation matches what surveys and Spark put beside their data.
var documentation = regexp.MustCompile(`(?i)\.(pdf|docx?|rtf|html?|xml|md|log|crc|png|jpe?g|r|py)$|^(read_?me|licen[cs]e|_success$|_metadata$|_common_metadata$|_started_|_committed_|thumbs\.db$)|codebook`)

func isDocumentation(name string) bool { return documentation.MatchString(path.Base(name)) }

// NameMatters reports whether [Tables] would read anything from a file's name.
func NameMatters(name string) bool {
	return isDocumentation(name) || isDictionary(name) || len(partitionsOf(name)) > 0
}

// Tables lists the tables in files that together hold one data set: each data
// file of a zip archive, and each of a workbook's sheets for one year. It leaves
// out documentation, gives fixed-width text the dictionary of its name, and makes
// a column of each folder named as in year=2001.
func Tables(ctx context.Context, files []File, settings Settings, expected ...string) ([]File, error) {
	var data, dictionaries, tables []File
	for _, file := range files {
		if isDictionary(file.Name) {
			dictionaries = append(dictionaries, file)
		} else if !isDocumentation(file.Name) {
			data = append(data, file)
		}
	}
	if len(data) == 0 { // the names mislead, or the reader will say what these are
		data, dictionaries = slices.Clone(files), nil
	}
	if err := pairDictionaries(ctx, data, dictionaries); err != nil {
		return nil, err
	}
	for _, file := range data {
		members, err := unpack(ctx, file, settings.Member)
		if err != nil {
			return nil, explain(file.Name, err, nil)
		}
		for _, member := range members {
			member.partitions = partitionsOf(member.Name)
			sheets, err := splitSheets(ctx, member, settings, settings.namesInFile(expected))
			if err != nil {
				return nil, explain(member.Name, err, nil)
			}
			tables = append(tables, sheets...)
		}
	}
	return tables, nil
}

// A partition is a column that has one value in a file, and is kept in the name of its folder.
type partition struct{ name, value string }

func partitionsOf(file string) (partitions []partition) {
	for folder := range strings.SplitSeq(path.Dir(file), "/") {
		name, value, ok := strings.Cut(folder, "=")
		if !ok || name == "" {
			continue
		}
		if plain, err := url.PathUnescape(value); err == nil {
			value = plain
		}
		if value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		}
		partitions = append(partitions, partition{name, value})
	}
	return partitions
}
