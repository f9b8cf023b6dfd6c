package generate

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"knapipe/cmd/internal/app"
)

// WriteAll writes the instances one after another.
func WriteAll(w io.Writer, instances []Instance) error {
	for _, in := range instances {
		if err := in.write(w); err != nil {
			return err
		}
	}
	return nil
}

// Save writes each instance to a file of its name in the folder, which it creates.
// A file that is there already must hold that instance, or a part that a cut-off run has left.
func Save(folder string, instances []Instance) error {
	for _, in := range instances {
		kind := app.FileKind{Name: "the instance of that name", Matches: in.startsWith}
		if err := kind.Check(filepath.Join(folder, in.name)); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, in := range instances {
		file, err := os.Create(filepath.Join(folder, in.name))
		if err != nil {
			return err
		}
		if err := errors.Join(in.write(file), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

// startsWith reports whether the instance's text starts with all of the file.
func (in Instance) startsWith(file *bufio.Reader) bool {
	text, writer := io.Pipe()
	defer text.Close()
	go func() { writer.CloseWithError(in.write(writer)) }()
	theirs, ours := sha256.New(), sha256.New()
	size, err := io.Copy(theirs, file)
	_, _ = io.CopyN(ours, text, size) // the sums differ if the text is too short
	return err == nil && bytes.Equal(theirs.Sum(nil), ours.Sum(nil))
}

// write writes a plain file, or with groups a table, which has no place for the limits.
func (in Instance) write(w io.Writer) error {
	out, separator, row := bufio.NewWriterSize(w, 1<<16), byte(' '), int64(0)
	if in.HasGroups() {
		separator = ','
		fmt.Fprintln(out, "group,profit,weight") // the writer keeps its first error
	} else {
		fmt.Fprintln(out, in.size, in.capacity)
	}
	for it := range in.items {
		line := out.AvailableBuffer()
		if in.HasGroups() {
			line = append(strconv.AppendInt(append(line, 'g'), row/(in.size/in.groups), 10), separator)
		}
		line = strconv.AppendInt(append(strconv.AppendInt(line, it.profit, 10), separator), it.weight, 10)
		row++
		if in.copies > 1 {
			line = strconv.AppendInt(append(line, separator), it.count, 10)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}
