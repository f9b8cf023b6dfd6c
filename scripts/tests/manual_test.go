//go:build unix

package tests

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// An example is one command of a console block, and the lines shown under it.
type example struct {
	line    int
	command string
	output  []string
}

// TestManual runs the console blocks of each page in order, in a copy of the
// checkout. A block is one bash script: "$ " starts a command, and a line
// "..." in its output stands for any lines.
func TestManual(t *testing.T) {
	need(t, "bash")
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			blocks := consoleBlocks(t, readFile(t, page))
			if len(blocks) == 0 {
				t.Skip("the page has no console block")
			}
			folder := copyCheckout(t)
			for _, block := range blocks {
				skipped := false
				t.Run(fmt.Sprint("line", block[0].line), func(t *testing.T) {
					defer func() { skipped = t.Skipped() }()
					runBlock(t, folder, block)
				})
				if skipped {
					return // the later blocks may need what this one makes
				}
			}
		})
	}
}

func TestManualLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):# ]*)(?:#([^)]*))?\)`)
	code := regexp.MustCompile("(?s)```.*?```|`[^`]*`")
	for _, page := range pages(t) {
		for _, target := range link.FindAllStringSubmatch(code.ReplaceAllString(readFile(t, page), ""), -1) {
			path, anchor := filepath.Join(filepath.Dir(page), cmp.Or(target[1], filepath.Base(page))), target[2]
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which does not exist", filepath.Base(page), target[1])
			} else if anchor != "" && !slices.Contains(anchors(readFile(t, path)), anchor) {
				t.Errorf("%s links to %s#%s, which is no heading", filepath.Base(page), target[1], anchor)
			}
		}
	}
}

// anchors returns those that GitHub gives to the headings of a page.
func anchors(page string) (all []string) {
	page = regexp.MustCompile("(?s)```.*?```").ReplaceAllString(page, "")
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return all
}

func pages(t *testing.T) []string {
	top, err := filepath.Glob("../../*.md")
	check(t, err)
	docs, err := filepath.Glob("../../docs/*.md")
	check(t, err)
	return append(top, docs...)
}

// copyCheckout also tells go test's cache that the results depend on the sources.
func copyCheckout(t *testing.T) string {
	folder := t.TempDir()
	for _, name := range []string{"cmd", "docs", "format", "scripts", "stages"} {
		check(t, os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(root, name))))
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		writeFile(t, filepath.Join(folder, name), readFile(t, filepath.Join(root, name)))
	}
	check(t, os.Symlink(bin, filepath.Join(folder, "bin")))
	return folder
}

func consoleBlocks(t *testing.T, page string) (blocks [][]example) {
	lines := strings.Split(page, "\n")
	for i, line := range lines {
		if line != "```console" {
			continue
		}
		length := slices.Index(lines[i+1:], "```")
		if length < 0 || !strings.HasPrefix(lines[i+1], "$ ") {
			t.Fatalf("line %d: a console block starts with a command and ends with a fence", i+1)
		}
		blocks = append(blocks, examples(lines[i+1:i+1+length], i+2))
	}
	return blocks
}

// examples splits a block. A command goes on after a line that ends in \ or |.
func examples(lines []string, firstLine int) (block []example) {
	for i, line := range lines {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			block = append(block, example{line: firstLine + i, command: command})
			continue
		}
		last := &block[len(block)-1]
		if strings.HasSuffix(last.command, `\`) || strings.HasSuffix(last.command, "|") {
			last.command += "\n" + strings.TrimPrefix(line, "> ")
		} else {
			last.output = append(last.output, line)
		}
	}
	return block
}

func runBlock(t *testing.T, folder string, block []example) {
	// A NUL closes each command's output, and the next command still sees its status.
	script := "closed() { printf '\\0'; return \"$1\"; }\n"
	for _, e := range block {
		needToolsOf(t, e.command)
		script += e.command + "\nclosed $?\n"
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	bash := exec.CommandContext(ctx, "bash", "-c", script)
	bash.Dir, bash.WaitDelay = folder, time.Second
	out, err := bash.CombinedOutput()
	outputs := strings.Split(string(out), "\x00")
	if len(outputs) != len(block)+1 {
		t.Fatalf("the script ended early or printed binary (%v):\n%q", err, out)
	}
	for i, e := range block {
		if !matches(e.output, slices.Collect(strings.Lines(outputs[i]))) {
			t.Errorf("line %d: $ %s\nprints:\n%s\nthe page shows:\n%s", e.line, e.command, outputs[i], strings.Join(e.output, "\n"))
		}
	}
}

// needToolsOf skips the test if the command uses an outside tool that is missing.
func needToolsOf(t *testing.T, command string) {
	for pattern, probe := range map[string]string{
		`\bjq\b`:              "command -v jq",
		`(^|\s)cbc\b|mip\.py`: "command -v cbc",
		`\bnode\b`:            `node -e 'require("@msgpack/msgpack")'`,
		`slurm-array`:         "command -v python3",
		`kn-batch`:            "command -v parallel python3 && parallel --version",
		`scripts/bench`:       "command -v python3",
		`\.py\b|python3`:      "command -v python3 && { python3 -c 'import msgpack' || /usr/bin/python3 -c 'import msgpack'; }",
	} {
		if regexp.MustCompile(pattern).MatchString(command) && exec.Command("bash", "-c", probe).Run() != nil {
			t.Skipf("a tool is missing: %s fails", probe)
		}
	}
}

func matches(shown, printed []string) bool {
	switch {
	case len(shown) == 0:
		return len(printed) == 0
	case strings.TrimSpace(shown[0]) == "...":
		for skipped := range len(printed) + 1 {
			if matches(shown[1:], printed[skipped:]) {
				return true
			}
		}
		return false
	}
	return len(printed) > 0 && shown[0] == strings.TrimRight(printed[0], " \n") && matches(shown[1:], printed[1:])
}

func TestMatches(t *testing.T) {
	for _, c := range []struct {
		shown, printed string
		want           bool
	}{
		{"a b", "a b", true}, {"a", "a b", false}, {"a b", "a", false}, {"a", "b", false},
		{"a ... d", "a b c d", true}, {"a ... b", "a b", true}, {"... b", "a b c", false}, {"...", "", true},
	} {
		if got := matches(strings.Fields(c.shown), strings.Fields(c.printed)); got != c.want {
			t.Errorf("%q against %q: got %v", c.shown, c.printed, got)
		}
	}
}
