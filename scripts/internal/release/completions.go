package main

import (
	"fmt"
	"strings"
)

// The cli library's completions know the names of flags, but not the words that
// each takes, so these are written here.

// An offer is what a shell proposes for a flag's value or for an argument.
type offer struct {
	words          []string
	files, folders bool
}

func (o option) offer() offer {
	return offer{o.Choices, o.Value == "FILE", o.Value == "FOLDER"}
}

func (c command) offer() offer {
	return offer{files: strings.Contains(c.Args, "FILE") || strings.Contains(c.Args, "COMMAND")}
}

// bashCompletion needs neither the bash-completion package nor a bash newer than macOS's 3.2.
func bashCompletion(c command) []byte {
	var flags []string
	var cases strings.Builder
	for _, o := range c.Flags {
		flags = append(flags, "--"+o.Name)
		if o.Value != "" {
			fmt.Fprintf(&cases, "    %s) offer=(%s) ;;\n", strings.Join(o.spellings(), "|"), o.offer().bash())
		}
	}
	return fmt.Appendf(nil, `_%[2]s() {
  local word=$2 flag=$3 reply offer=(%[3]s)
  [[ $word == -* ]] && offer=(-W '%[4]s')
  # bash splits --flag=value into three words.
  [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}
  case $flag in
%[5]s  esac
  COMPREPLY=()
  while IFS= read -r reply; do COMPREPLY+=("$reply"); done < <(compgen "${offer[@]}" -- "$word")
}
complete -o filenames -F _%[2]s %[1]s
`, c.Name, strings.ReplaceAll(c.Name, "-", "_"), c.offer().bash(), strings.Join(flags, " "), &cases)
}

// bash returns the arguments of compgen.
func (o offer) bash() string {
	switch {
	case o.files:
		return "-f"
	case o.folders:
		return "-d"
	}
	return "-W '" + strings.Join(o.words, " ") + "'"
}

func zshCompletion(c command) []byte {
	escape := strings.NewReplacer("'", `'\''`, `\`, `\\`, "[", `\[`, "]", `\]`, ":", `\:`).Replace
	script := fmt.Appendf(nil, "#compdef %s\n_arguments -S \\\n", c.Name)
	for _, o := range c.Flags {
		if o.Value == "" {
			script = fmt.Appendf(script, "  '--%s[%s]' \\\n", o.Name, escape(o.Usage))
		} else {
			script = fmt.Appendf(script, "  '--%s=[%s]:%s:%s' \\\n", o.Name, escape(o.Usage), escape(o.Value), o.offer().zsh())
		}
	}
	return fmt.Appendf(script, "  '*:argument:%s'\n", c.offer().zsh())
}

// zsh returns an action of _arguments.
func (o offer) zsh() string {
	switch {
	case o.files:
		return "_files"
	case o.folders:
		return "_files -/"
	case len(o.words) > 0:
		return "(" + strings.Join(o.words, " ") + ")"
	}
	return " "
}

func fishCompletion(c command) []byte {
	escape := strings.NewReplacer("'", `\'`, `\`, `\\`).Replace
	script := fmt.Appendf(nil, "complete -c %s %s\n", c.Name, c.offer().fish())
	for _, o := range c.Flags {
		script = fmt.Appendf(script, "complete -c %s -l %s -d '%s'", c.Name, o.Name, escape(o.Usage))
		if o.Value != "" {
			script = append(script, " -r "+o.offer().fish()...)
		}
		script = append(script, '\n')
	}
	return script
}

// fish returns options of complete.
func (o offer) fish() string {
	switch {
	case o.files:
		return "-F"
	case o.folders:
		return "-f -a '(__fish_complete_directories)'"
	}
	return "-f -a '" + strings.Join(o.words, " ") + "'"
}
