package main

// The man pages and the completions come from the templates beside this file. Those of the cli library go through
// Markdown, which drops <words> and breaks indented tables, and its completions do not know the words that a flag takes.

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"text/template"
	"time"
)

//go:embed templates
var templates embed.FS

// A command is what the hidden flag --describe prints, and what its man page adds.
type command struct {
	Name, Usage, Args, Description, Example string
	Flags                                   []option

	Version, Date string
	Others        []string // the names of the other commands
}

type option struct {
	Name, Usage      string
	Value            string // the name of its value; empty for a switch
	Aliases, Choices []string
}

// Spellings returns the ways to type the flag, such as --help and -h.
func (o option) Spellings() (words []string) {
	for _, name := range append([]string{o.Name}, o.Aliases...) {
		words = append(words, "--"[:min(len(name), 2)]+name)
	}
	return words
}

// Files and Folders say what a shell proposes for the value, if not its choices.
func (o option) Files() bool {
	return strings.Contains(o.Value, "FILE") || strings.Contains(o.Value, "COMMAND")
}
func (o option) Folders() bool { return o.Value == "FOLDER" }

// Arguments returns those after the flags, for a shell to complete as it would the value of one.
func (c command) Arguments() option { return option{Value: c.Args} }

// render fills in a template.
func (c command) render(name string) []byte {
	// escape takes pairs of what to replace by what, and then the text.
	escape := func(args ...string) string {
		return strings.NewReplacer(args[:len(args)-1]...).Replace(args[len(args)-1])
	}
	// roff escapes text so that it can be pasted from the page into a shell, and no line of it is a request.
	roff := func(text string) string {
		return escape(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`, "\n.", "\n\\&.", "\n"+text)[1:]
	}
	functions := template.FuncMap{"escape": escape, "roff": roff, "join": strings.Join, "split": strings.Split, "upper": strings.ToUpper}
	var page bytes.Buffer
	if err := template.Must(template.New(name).Funcs(functions).ParseFS(templates, "templates/"+name)).Execute(&page, c); err != nil {
		panic(err) // a template is wrong, whatever the command
	}
	return page.Bytes()
}

// sharedFiles asks each command to describe itself, and returns its man page
// and completions, at the paths where man and the shells look under share/.
func (s source) sharedFiles() (files []file, err error) {
	err = s.compile(runtime.GOOS+"/"+runtime.GOARCH, func(folder string, programs []file) error {
		var names []string
		for _, program := range programs {
			names = append(names, strings.TrimSuffix(program.path, ".exe"))
		}
		for i, name := range names {
			c := command{Version: s.version, Date: s.date.Format(time.DateOnly), Others: slices.Concat(names[:i], names[i+1:])}
			out, err := exec.Command(filepath.Join(folder, programs[i].path), "--describe").Output()
			if err := errors.Join(err, json.Unmarshal(out, &c)); err != nil {
				return fmt.Errorf("%s --describe: %w", name, err)
			}
			files = append(files,
				file{path: "man/man1/" + name + ".1", data: c.render("man")},
				file{path: "bash-completion/completions/" + name, data: c.render("bash")},
				file{path: "zsh/site-functions/_" + name, data: c.render("zsh")},
				file{path: "fish/vendor_completions.d/" + name + ".fish", data: c.render("fish")})
		}
		return nil
	})
	return files, err
}
