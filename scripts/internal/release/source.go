package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A source is the checkout, with the name and the date that its release bears.
type source struct {
	root, version string
	date          time.Time
}

// openSource dates the release by its commit. Outside git it is "devel", of a fixed date.
func openSource(root, version string) (source, error) {
	s := source{root, "devel", time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
	git := func(args ...string) string {
		out, _ := exec.Command("git", append([]string{"-C", root}, args...)...).Output()
		return strings.TrimSpace(string(out))
	}
	if seconds, err := strconv.ParseInt(git("log", "-1", "--no-show-signature", "--format=%ct"), 10, 64); err == nil {
		s.date = time.Unix(seconds, 0).UTC()
		s.version = git("describe", "--tags", "--always", "--dirty", "--abbrev=12")
	}
	if version != "" {
		s.version = version
	}
	if strings.ContainsAny(s.version, `/\"' `) {
		return s, fmt.Errorf("the version %q cannot be part of a file name", s.version)
	}
	return s, nil
}

// compile builds the commands in a temporary folder, which it lends to use with its files. It
// overrides the settings that would make the bytes depend on the machine.
func (s source) compile(platform string, use func(folder string, programs []file) error) error {
	folder, err := os.MkdirTemp("", "knapipe-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	system, arch, _ := strings.Cut(platform, "/")
	build := exec.Command("go", "-C", s.root, "build", "-buildvcs=false", "-o", folder,
		"-ldflags=-s -w -buildid= -X knapipe/format.release="+s.version, "./cmd/...")
	build.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0",
		"GOFLAGS=-trimpath -gcflags=all=-dwarf=false", // the linker would drop those tables anyway
		"GOAMD64=v1", "GOARM64=v8.0", "GOEXPERIMENT=", "GOWORK=off")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return fmt.Errorf("building for %s: %w", platform, err)
	}
	programs, err := readFiles(folder, ".")
	return errors.Join(err, use(folder, programs))
}

// build returns the contents of an archive's bin folder.
func (s source) build(platform string) (files []file, err error) {
	err = s.compile(platform, func(_ string, programs []file) error {
		files = programs
		return nil
	})
	if !strings.HasPrefix(platform, "windows/") {
		batch, errBatch := readFiles(filepath.Join(s.root, "scripts"), "kn-batch")
		files, err = append(files, batch...), errors.Join(err, errBatch)
	}
	for i := range files {
		files[i].executable = true
	}
	return under("bin", files), err
}

// manual returns the pages that travel with the commands. Go's licence and
// those of the libraries ask to travel with them too.
func (s source) manual() ([]file, error) {
	list := exec.Command("go", "-C", s.root, "list", "-deps", "-f", "{{with .Module}}{{if not (or .Main .Replace)}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/...")
	list.Stderr = os.Stderr
	modules, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("listing the modules: %w", err)
	}
	notices := []byte("The commands contain Go's standard library, under the licence of golang.org/x, and these modules.\n")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(modules)))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		names, _ := fs.Glob(os.DirFS(folder), "LICEN[CS]E*")
		licences, err := readFiles(folder, names...)
		if err != nil || len(licences) == 0 {
			return nil, errors.Join(fmt.Errorf("found no licence for %s", module), err)
		}
		notices = fmt.Appendf(notices, "\n==== %s ====\n\n%s", module, licences[0].data)
	}
	pages, err := readFiles(s.root, "LICENSE", "README.md", "CHANGELOG.md", "docs")
	return append(pages, file{path: "NOTICES", data: notices}), err
}
