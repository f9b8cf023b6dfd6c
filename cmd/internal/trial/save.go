package trial

import (
	"bufio"
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"regexp"

	"knapipe/cmd/internal/app"
	"knapipe/format"
)

// DefaultSave is where a failing case is saved.
const DefaultSave = "kn-trial-failure.txt"

// savedMark ends the first line of a saved case, which would otherwise look like any instance
// of the user's. It is blank, since the stage on trial reads the file, and may know no comments.
const savedMark = "  \n"

// savedKinds returns the kinds of the case's file and of the stream beside it.
func (t Trial) savedKinds() (instance, stream app.FileKind) {
	const name = "a case that kn-trial has saved"
	mark, isDefault := savedMark, filepath.Base(t.Save) == DefaultSave
	if isDefault { // that name says as much as the mark
		mark = " *\n"
	}
	firstLine := regexp.MustCompile(`^(\d+ \d+|\{"kn":.*\})` + mark)
	instance = app.FileKind{Name: name, Matches: func(file *bufio.Reader) bool { return firstLine.MatchReader(file) }}
	// A stream has no mark, and is known by the case that it belongs to.
	var text []byte
	if info, err := os.Stat(t.Save); err == nil && info.Mode().IsRegular() {
		text, _ = os.ReadFile(t.Save)
	}
	stream = app.FileKind{Name: name, Matches: func(file *bufio.Reader) bool {
		_, err := format.NewDecoder(file).Next()
		return err == nil && (isDefault || firstLine.Match(text))
	}}
	return instance, stream
}

func (t Trial) inputFile() string { return t.Save + ".kn" }

// CheckSave returns an error if saving a failure would overwrite a file of the user's.
func (t Trial) CheckSave() error {
	instance, stream := t.savedKinds()
	return cmp.Or(instance.Check(t.Save), stream.Check(t.inputFile()))
}

// save writes the text of a case, and also its stream if no pipe of built-in stages can make that.
func (t Trial) save(text []byte, c *testCase) error {
	instance, stream := t.savedKinds()
	err := instance.Write(t.Save, bytes.Replace(text, []byte("\n"), []byte(savedMark), 1))
	if err != nil || !c.tight || !c.instance.IsPlain() {
		return err
	}
	var records bytes.Buffer
	t.JSON = false
	if err := t.writeInput(&records, []*testCase{c}); err != nil {
		return err
	}
	return stream.Write(t.inputFile(), records.Bytes())
}
