package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// notices gathers the licence of each module that is linked into the commands.
func (s source) notices() (file, error) {
	list := exec.Command("go", "-C", s.root, "list", buildTag, "-deps", "-f",
		"{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/...")
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		return file{}, fmt.Errorf("listing the modules: %w", err)
	}
	notices := file{path: "NOTICES", data: []byte("The commands contain Go's standard library, under the licence of golang.org/x, and these modules.\n")}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(out)))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		names, _ := fs.Glob(os.DirFS(folder), "LICEN[CS]E*")
		if len(names) == 0 {
			return file{}, fmt.Errorf("found no licence for %s", module)
		}
		text, err := os.ReadFile(filepath.Join(folder, names[0]))
		if err != nil {
			return file{}, err
		}
		notices.data = fmt.Appendf(notices.data, "\n==== %s ====\n\n%s", module, text)
	}
	return notices, nil
}
