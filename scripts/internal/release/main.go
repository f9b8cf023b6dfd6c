// Command release is the program behind scripts/release. It is in Go because tar, gzip
// and zip differ between systems, and an archive must not.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

const usage = `Usage: scripts/release [FLAGS] [OS/ARCH...]

Writes an archive for each platform, and SHA256SUMS. One commit and one Go
release always give the same bytes. The platforms, by default all, are
%s.

`

func main() {
	root := os.Getenv("KNAPIPE_ROOT")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, usage, strings.Join(platforms, ", "))
		flag.PrintDefaults()
	}
	to := flag.String("to", filepath.Join(root, "dist"), "write the archives to `FOLDER`")
	version := flag.String("version", "", "call the release `NAME` (default: from git describe)")
	share := flag.String("share", "", "only write the man pages and completions, under `FOLDER`")
	flag.Parse()
	chosen := flag.Args()
	if len(chosen) == 0 {
		chosen = platforms
	}
	for _, platform := range chosen {
		if !slices.Contains(platforms, platform) {
			fmt.Fprintf(os.Stderr, "release: %q is not a platform\n", platform)
			flag.Usage()
			os.Exit(2)
		}
	}
	source, err := openSource(root, *version)
	if err == nil && *share != "" {
		var shared []file
		shared, err = source.sharedFiles()
		err = errors.Join(err, save(*share, shared...))
	} else if err == nil {
		err = release(source, chosen, *to)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(s source, chosen []string, folder string) error {
	// Every other file that is written has our name in its own.
	sumsPath, ourSums := filepath.Join(folder, "SHA256SUMS"), regexp.MustCompile(`^([0-9a-f]{64}  knapipe-\S+\n)*$`)
	if old, _ := os.ReadFile(sumsPath); !ourSums.Match(old) {
		return fmt.Errorf("%s lists other files than our archives, so it is not overwritten", sumsPath)
	}
	shared, errShared := s.sharedFiles()
	manual, err := s.manual()
	if err := errors.Join(errShared, err); err != nil {
		return err
	}
	var sums []byte
	for _, platform := range chosen {
		commands, err := s.build(platform)
		if err != nil {
			return err
		}
		name := "knapipe-" + s.version + "-" + strings.ReplaceAll(platform, "/", "-")
		archive, err := pack(name, platform, slices.Concat(commands, under("share", shared), manual), s.date)
		if err := errors.Join(err, save(folder, archive)); err != nil {
			return err
		}
		fmt.Println(filepath.Join(folder, archive.path))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.data), archive.path)
	}
	return save(folder, file{path: "SHA256SUMS", data: sums})
}
