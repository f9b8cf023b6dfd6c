package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// sample has every character that roff or a shell could take for its own.
var sample = command{
	Version: "v1", Date: "2026-01-01", Others: []string{"kn-y"},
	Name: "kn-x", Usage: "try things", Args: "[FILE]",
	Description: "One.\n.two 'quoted'\n\n  a    table", Example: `kn-x --to 'a\b' | cat`,
	Flags: []option{
		{Name: "axis", Value: "AXIS", Usage: `it's [one]: of $two \ "three"`, Choices: []string{"auto", "weight"}},
		{Name: "all", Usage: "a switch", Aliases: []string{"a"}},
		{Name: "limit", Value: "N", Usage: "a number"},
		{Name: "to", Value: "FOLDER", Usage: "a folder"},
	},
}

// run runs a tool in a folder that holds the given files, "my file" and the folder "more".
func run(t *testing.T, files []file, tool string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		t.Skipf("%s is not installed", tool)
	}
	folder := t.TempDir()
	if err := save(folder, append(files, file{path: "my file"}, file{path: "more/x"})...); err != nil {
		t.Fatal(err)
	}
	command := exec.Command(tool, args...)
	command.Dir, command.Env = folder, append(os.Environ(), "HOME="+t.TempDir(), "LC_ALL=C")
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return string(out)
}

func TestCompletions(t *testing.T) {
	files := []file{{path: ".bash", data: sample.render("bash")}, {path: ".fish", data: sample.render("fish")}}
	shells := map[string]string{
		"bash": `source ./.bash; _kn_x kn-x "$2" "$1"; printf '%s\n' "${COMPREPLY[@]}" | sort`,
		"fish": `function kn-x; end; source .fish; complete -C "kn-x $argv[2] $argv[3]" | cut -f1 | tr -d / | sort`,
	}
	for shell, script := range shells {
		t.Run(shell, func(t *testing.T) {
			for _, c := range []struct{ before, word, want string }{
				{"x", "--a", "--all\n--axis"},
				{"--axis", "", "auto\nweight"},
				{"--all", "m", "more\nmy file"},
				{"--to", "m", "more"},
				{"--limit", "m", ""},
			} {
				got := run(t, files, shell, "-c", script, shell, c.before, c.word)
				if strings.TrimSpace(got) != c.want {
					t.Errorf("%s %s<tab> offers %q, want %q", c.before, c.word, got, c.want)
				}
			}
		})
	}
}

func TestZshReceivesWholeSpecifications(t *testing.T) {
	got := run(t, []file{{path: ".zsh", data: sample.render("zsh")}},
		"zsh", "-fc", `_arguments() { print -rl -- "$@" }; source ./.zsh`)
	want := `-S
--axis=[it's \[one\]\: of $two \\ "three"]:AXIS:(auto weight)
--all[a switch]
--limit=[a number]:N: ` + `
--to=[a folder]:FOLDER:_files -/
*:argument:_files
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestManPageKeepsItsText(t *testing.T) {
	page := sample.render("man")
	got := run(t, []file{{path: "page", data: page}}, "groff", "-man", "-ww", "-Tascii", "-P-cbou", "page")
	for _, want := range []string{"kn-x - try things", ".two 'quoted'", "a    table", "--all, -a", sample.Flags[0].Usage, sample.Example, "kn-y(1)"} {
		if !strings.Contains(got, want) || strings.Contains(got, "warning") {
			t.Fatalf("want %q and no warning in\n%s", want, got)
		}
	}
}

// packTree packs a tree that was written with the given permissions.
func packTree(t *testing.T, platform string, mode fs.FileMode) file {
	t.Helper()
	folder := t.TempDir()
	for _, name := range []string{"b", "a", ".swap"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(name), mode); err != nil {
			t.Fatal(err)
		}
	}
	files, err := readFiles(folder, ".")
	if err != nil {
		t.Fatal(err)
	}
	files[1].executable = true
	archive, err := pack("top", platform, files, time.Unix(1e9, 0).UTC())
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

func TestArchivesIgnoreTheMachine(t *testing.T) {
	for _, platform := range platforms {
		if !bytes.Equal(packTree(t, platform, 0o600).data, packTree(t, platform, 0o777).data) {
			t.Errorf("the archive for %s depends on permissions", platform)
		}
	}
}

func TestForeignSumsAreKept(t *testing.T) {
	folder := t.TempDir()
	if err := save(folder, file{path: "SHA256SUMS", data: []byte(strings.Repeat("0", 64) + "  debian.iso\n")}); err != nil {
		t.Fatal(err)
	}
	if err := release(source{}, nil, folder); err == nil || !strings.Contains(err.Error(), "not overwritten") {
		t.Errorf("got %v", err)
	}
}

func TestTarUnpacks(t *testing.T) {
	got := run(t, []file{packTree(t, "linux/arm64", 0o600)},
		"bash", "-c", "tar -xzf top.tar.gz && cd top && ls -A && cat a b && test -x b && ! test -x a")
	if got != "a\nb\nab" {
		t.Errorf("got %q", got)
	}
}

func TestZipUnpacks(t *testing.T) {
	archive := packTree(t, "windows/amd64", 0o600)
	tree, err := zip.NewReader(bytes.NewReader(archive.data), int64(len(archive.data)))
	if err != nil {
		t.Fatal(err)
	}
	if data, err := fs.ReadFile(tree, "top/b"); string(data) != "b" || archive.path != "top.zip" {
		t.Errorf("%s holds %q, %v", archive.path, data, err)
	}
}
