package stageflags

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/stages/bound"
	"knapipe/stages/combine"
	"knapipe/stages/method"
)

// Pieces holds the flags that choose among the methods and the bounds.
type Pieces struct {
	only, without []string
	list          bool
}

// WithoutFlag returns --without.
func (p *Pieces) WithoutFlag() cli.Flag {
	return names(&p.without, "without", "leave out the bounds or methods of these `NAMES`, with commas between; "+
		"kn-combine --list shows them", append(methodNames(), boundNames()...))
}

// Flags returns --list, --method and --without.
func (p *Pieces) Flags() []cli.Flag {
	return []cli.Flag{
		app.Bool(&p.list, "list", "list the methods and the bounds, and solve nothing"),
		names(&p.only, "method", "search only with the methods of these `NAMES`, with commas between", methodNames()),
		p.WithoutFlag(),
	}
}

// Methods returns the chosen methods.
func (p *Pieces) Methods() (set method.Set) {
	if p.only != nil {
		set = set.Only(p.only...)
	}
	return set.Without(p.without...)
}

// Bounds returns the chosen bounds.
func (p *Pieces) Bounds() bound.Set { return bound.Set{}.Without(p.without...) }

// Guard returns the action of a command that searches. It serves --list, and refuses a choice
// that cannot be met.
func (p *Pieces) Guard(action cli.ActionFunc) cli.ActionFunc {
	return func(command *cli.Context) error {
		switch {
		case p.list:
			return list(command.App.Writer)
		case command.Bool("paper") && p.only != nil:
			return app.Usagef("--paper uses no other method and no bound; for Algorithm 4 with the bounds, give --method paper alone")
		case len(p.Methods().From(combine.Methods())) == 0:
			return app.Usagef("--without leaves no method to search with")
		case p.onlyAspires():
			return app.Usagef("aspiration is a strategy for other methods, such as dp, and --without leaves it none")
		}
		return action(command)
	}
}

func (p *Pieces) onlyAspires() bool {
	set, all := p.Methods(), combine.Methods()
	return !slices.ContainsFunc(set.From(all), func(m method.Method) bool { return !m.Aspires }) &&
		!slices.ContainsFunc(set.Spare(all), func(m method.Method) bool { return m.Steep })
}

func list(to io.Writer) error {
	var lines strings.Builder
	for _, m := range combine.Methods() {
		fmt.Fprintf(&lines, "method %s  %s\n", m.Name, m.Doc)
	}
	for _, b := range (bound.Set{}).All() {
		fmt.Fprintf(&lines, "bound %s  %s\n", b.Name, b.Doc)
	}
	_, err := io.WriteString(to, lines.String())
	return err
}

// names returns a flag that takes a list of known names. Each use of it adds to the list.
func names(to *[]string, flag, usage string, known []string) cli.Flag {
	return app.Suggesting(known, app.Repeatable(app.Func(flag, usage, func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			name = strings.TrimSpace(name)
			if !slices.Contains(known, name) {
				return fmt.Errorf("%q is unknown; choose from %s", name, strings.Join(known, ", "))
			}
			*to = append(*to, name)
		}
		return nil
	})))
}

func methodNames() (names []string) {
	for _, m := range combine.Methods() {
		names = append(names, m.Name)
	}
	return names
}

func boundNames() (names []string) {
	for _, b := range (bound.Set{}).All() {
		names = append(names, b.Name)
	}
	return names
}
