package app

import (
	"bufio"
	"bytes"
	"os"
)

// A FileKind is what a command may write to a path that the user names. A slip such as
// --html *.csv names an input instead, so only a file of the same kind is ever replaced.
type FileKind struct {
	Name    string                        // such as "a page of knapipe"
	Matches func(file *bufio.Reader) bool // whether a file is of this kind
}

// Page is the kind of every web page. Our name ends its title.
var Page = FileKind{"a page of knapipe", func(file *bufio.Reader) bool {
	head, _ := file.Peek(file.Size())
	return bytes.HasPrefix(head, []byte("<!DOCTYPE html>")) && bytes.Contains(head, []byte(" · knapipe</title>"))
}}

// Check returns wrong usage if a write to the path would destroy something. Call it before
// the work starts. An absent or empty file, a device and a pipe have nothing to lose.
func (k FileKind) Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return Usagef("%s is a folder, and not a file to write", path)
	} else if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	file, err := os.Open(path)
	if err == nil && !k.Matches(bufio.NewReaderSize(file, 1<<16)) {
		err = Usagef("%s exists and is not %s, so it is not overwritten: remove it, or choose another name", path, k.Name)
	}
	_ = file.Close()
	return err
}

// Write writes a file. It checks again, as one may have appeared during the work.
func (k FileKind) Write(path string, data []byte) error {
	if err := k.Check(path); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
