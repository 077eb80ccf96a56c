// Tenure regenerates the tables and figures of five papers on housing taxation
// through a content-hashed graph of stages.
package main

import (
	"embed"
	"os"

	"tenure/internal/cli"
)

// tree holds the default project, which `tenure init` writes, and the source,
// which fingerprints each stage's code and goes into replication packages.
//
//go:embed pipeline.toml data
//go:embed *.go go.mod go.sum LICENSE Makefile README.md docs internal pipeline stages
var tree embed.FS

func main() { os.Exit(cli.Main(tree, os.Args[1:])) }
