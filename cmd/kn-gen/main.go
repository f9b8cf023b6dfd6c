// Command kn-gen writes benchmark instances.
package main

import (
	"os"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/generate"
)

func main() {
	var list bool
	var folder string
	app.Main(app.Command{
		Name:      "kn-gen",
		Usage:     "write benchmark instances",
		ArgsUsage: "NAME...",
		Description: `A name reads ` + generate.Pattern + `: N items with weights up to about R
and up to U copies each. It gives the same bytes on every machine.

An instance is a line "N capacity", then a line "profit weight" for each item,
or "profit weight count" if U is above 1. In most families the capacity is
odd, and 25 to 75 percent of the total weight.`,
		Example: "kn-gen strong-n10000-r1000-u1-s1 | kn-sort | kn-reduce | kn-partition | kn-combine\n" +
			"kn-gen --to instances weak-n500-r1000-u1-s{1..20}",
		Flags: []cli.Flag{
			app.Bool(&list, "list", "list the families"),
			app.String(&folder, "to", "write each instance to a file of its name in `FOLDER`"),
		},
		Action: func(ctx *cli.Context) error {
			if list {
				return generate.List(os.Stdout)
			}
			instances, err := generate.Instances(ctx.Args().Slice())
			if err != nil {
				return app.Usagef("%w", err)
			}
			if folder != "" {
				return generate.Save(folder, instances)
			}
			return generate.WriteAll(os.Stdout, instances)
		},
	})
}
