package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// sharedFiles asks each command to describe itself, and returns its man page
// and completions, at the paths where man and the shells look under share/.
func (s source) sharedFiles() (files []file, err error) {
	err = s.compile(runtime.GOOS+"/"+runtime.GOARCH, func(folder string) error {
		commands, err := describeAll(folder)
		for _, c := range commands {
			files = append(files,
				file{path: "man/man1/" + c.Name + ".1", data: manPage(c, commands, s)},
				file{path: "bash-completion/completions/" + c.Name, data: bashCompletion(c)},
				file{path: "zsh/site-functions/_" + c.Name, data: zshCompletion(c)},
				file{path: "fish/vendor_completions.d/" + c.Name + ".fish", data: fishCompletion(c)})
		}
		return err
	})
	return files, err
}

// A command is what the hidden flag --describe prints.
type command struct {
	Name, Usage, Args, Description, Example string
	Flags                                   []option
}

type option struct {
	Name, Usage      string
	Value            string // the name of its value; empty for a switch
	Aliases, Choices []string
}

// spellings returns the ways to type the flag, such as --help and -h.
func (o option) spellings() (words []string) {
	for _, name := range append([]string{o.Name}, o.Aliases...) {
		words = append(words, "--"[:min(len(name), 2)]+name)
	}
	return words
}

func describeAll(folder string) ([]command, error) {
	names, err := fs.Glob(os.DirFS(folder), "kn-*")
	commands := make([]command, len(names))
	for i, name := range names {
		out, err := exec.Command(filepath.Join(folder, name), "--describe").Output()
		err = errors.Join(err, json.Unmarshal(out, &commands[i]))
		if err != nil {
			return nil, fmt.Errorf("%s --describe: %w", name, err)
		}
	}
	return commands, err
}
