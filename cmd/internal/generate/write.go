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

// List returns a line for each family, with groups or without: its name, then what it is like.
func List(groups bool) (text string) {
	const line = "%-12s %s\n"
	if groups {
		for _, f := range groupFamilies() {
			text += fmt.Sprintf(line, f.name, f.about)
		}
		return text
	}
	for _, f := range families() {
		text += fmt.Sprintf(line, f.name, f.about)
	}
	return text
}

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

func (in Instance) write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if in.HasGroups() {
		return in.grouped.writeGroups(out)
	}
	if err := writeRow(out, in.size, in.capacity); err != nil {
		return err
	}
	for it := range in.items {
		row := []int64{it.profit, it.weight, it.count}
		if !in.counted {
			row = row[:2]
		}
		if err := writeRow(out, row...); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeRow(out *bufio.Writer, numbers ...int64) error {
	line := out.AvailableBuffer()
	for _, number := range numbers {
		line = append(strconv.AppendInt(line, number, 10), ' ')
	}
	line[len(line)-1] = '\n'
	_, err := out.Write(line)
	return err
}
