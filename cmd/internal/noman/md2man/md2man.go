// Package md2man takes the place of the Markdown renderer that urfave/cli links for App.ToMan.
//
// No command calls that, since scripts/release writes the man pages. Yet the renderer fills its tables
// whenever a program starts, which costs a seventh of a small run. The build tag urfave_cli_no_docs would
// leave it out too, but a plain "go install" sets no tags. So go.mod replaces the module with this one.
package md2man

// Render returns the Markdown as it is.
func Render(markdown []byte) []byte { return markdown }
