package app

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

// A Description is a command's documentation as data. The hidden flag
// --describe prints it as JSON, for the man pages and completions.
type Description struct {
	Name        string            `json:"name"`
	Usage       string            `json:"usage"`
	ArgsUsage   string            `json:"args"`
	Description string            `json:"description"`
	Example     string            `json:"example"`
	Flags       []FlagDescription `json:"flags"`
}

// A FlagDescription documents one flag.
type FlagDescription struct {
	Name    string   `json:"name"`
	Aliases []string `json:"aliases,omitempty"`
	Value   string   `json:"value,omitempty"` // the name of its value; empty for a switch
	Usage   string   `json:"usage"`
	Choices []string `json:"choices,omitempty"`
}

func (c Command) describe() Description {
	d := Description{Name: c.Name, Usage: c.Usage, ArgsUsage: c.ArgsUsage,
		Description: strings.TrimSpace(c.Description), Example: strings.TrimSpace(c.Example)}
	for _, flag := range c.Flags {
		if visible, ok := flag.(cli.VisibleFlag); ok && visible.IsVisible() {
			d.Flags = append(d.Flags, describeFlag(flag))
		}
	}
	return d
}

func describeFlag(flag cli.Flag) FlagDescription {
	d := FlagDescription{Name: flag.Names()[0], Aliases: flag.Names()[1:]}
	if documented, ok := flag.(cli.DocGenerationFlag); ok {
		pieces := strings.Split(documented.GetUsage(), "`")
		d.Usage = strings.Join(pieces, "")
		if documented.TakesValue() {
			d.Value = "VALUE"
			if len(pieces) > 2 {
				d.Value = pieces[1]
			}
		}
	}
	if generic, ok := flag.(*cli.GenericFlag); ok {
		if v, ok := generic.Value.(*value); ok {
			d.Choices = v.choices
		}
	}
	return d
}

func (d Description) writeJSON(w io.Writer) error { return json.NewEncoder(w).Encode(d) }

func (d Description) writeHelp(w io.Writer) error {
	const width, usageColumn = 80, 24
	help := fmt.Appendf(nil, "%s: %s\n\nUsage: %s [FLAGS] %s\n\n%s\n\nFlags:\n",
		d.Name, d.Usage, d.Name, d.ArgsUsage, d.Description)
	for _, flag := range d.Flags {
		line := fmt.Sprintf("  %-*s", usageColumn-3, "--"+flag.Name+" "+flag.Value)
		for word := range strings.FieldsSeq(flag.Usage) {
			if len(line)+1+len(word) > width {
				help = fmt.Appendln(help, line)
				line = strings.Repeat(" ", usageColumn-1)
			}
			line += " " + word
		}
		help = fmt.Appendln(help, line)
	}
	help = fmt.Appendf(help, "\nExample:\n  %s\n", strings.ReplaceAll(d.Example, "\n", "\n  "))
	_, err := w.Write(help)
	return err
}
