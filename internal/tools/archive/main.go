// Archive packs a folder as FOLDER.zip for `make dist`, so that no zip program is needed.
package main

import (
	"archive/zip"
	"cmp"
	"log"
	"os"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: archive FOLDER")
	}
	file, err := os.Create(os.Args[1] + ".zip")
	if err != nil {
		log.Fatal(err)
	}
	archive := zip.NewWriter(file)
	if err := cmp.Or(archive.AddFS(os.DirFS(os.Args[1])), archive.Close(), file.Close()); err != nil {
		log.Fatal(err)
	}
}
