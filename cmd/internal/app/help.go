package app

import (
	"bytes"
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

// describeFlag takes one that this package has made.
func describeFlag(flag cli.Flag) FlagDescription {
	pieces := strings.Split(flag.(cli.DocGenerationFlag).GetUsage(), "`")
	d := FlagDescription{Name: flag.Names()[0], Aliases: flag.Names()[1:], Usage: strings.Join(pieces, "")}
	if generic, takesValue := flag.(*cli.GenericFlag); takesValue {
		d.Value, d.Choices = append(pieces, "VALUE")[1], generic.Value.(*value).choices
	}
	return d
}

// helpTemplate is for the library's help printer. Its own template speaks of
// global options and subcommands, and has no place for an example.
const helpTemplate = `{{.Name}}: {{.Usage}}

Usage: {{.Name}} [FLAGS] {{.ArgsUsage}}

{{.Description}}

Flags:
{{range .Flags}}  {{print "--" .Name " " .Value | printf "%-21s"}} {{wrap .Usage 24}}
{{end}}
Example:
{{indent 2 .Example}}
`

func (d Description) writeHelp(w io.Writer) error {
	var help bytes.Buffer // the printer would drop a failed write in silence
	cli.HelpPrinterCustom(&help, helpTemplate, d, map[string]any{"wrapAt": func() int { return 80 }})
	_, err := help.WriteTo(w)
	return err
}
