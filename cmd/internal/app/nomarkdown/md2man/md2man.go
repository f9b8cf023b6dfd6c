// Package md2man keeps a Markdown parser out of the commands. The main go.mod
// puts it in the place of the package of that name.
//
// The cli library imports that package for App.ToMan, which nothing here calls,
// and its parser builds tables before main starts: a sixth of each command's
// start-up. The build tag urfave_cli_no_docs would drop it too, but a plain
// "go install" sets no tags.
package md2man

// Render returns the document as it is.
func Render(document []byte) []byte { return document }
