package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"knapipe/format"
)

// TestMain seeds the property tests, unless the command line does.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// An outcome is all that a Reader makes of a file.
type outcome struct {
	instances []*format.Instance
	errs      []error
	notes     []string
	lines     []string // one for each instance or error, in order
}

// flagName spells DecimalMark as --decimal-mark.
func flagName(option string) string {
	return "-" + strings.ToLower(capital.ReplaceAllString(option, "-$0"))
}

var capital = regexp.MustCompile("[A-Z]")

func readAll(r io.Reader, options Options) (o outcome) {
	options.Note = func(note string) { o.notes = append(o.notes, note) }
	options.OptionName = flagName
	reader := NewReader(r, "dir/f", options)
	for {
		instance, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			return o
		case err != nil:
			o.errs, o.lines = append(o.errs, err), append(o.lines, "error: "+err.Error())
		default:
			o.instances, o.lines = append(o.instances, instance), append(o.lines, describe(instance))
		}
	}
}

func (o outcome) String() string { return strings.Join(o.lines, "\n") }

// describe spells an instance as "name capacity: name=profit/weightxcount@group!required ...",
// in the input's units.
func describe(instance *format.Instance) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s %s:", instance.Name, spell(instance.Capacity, instance.WeightDecimals))
	for i := range instance.Len() {
		b.WriteString(" ")
		if instance.Names != nil {
			b.WriteString(instance.Names[i] + "=")
		}
		b.WriteString(spell(instance.Profit[i], instance.ProfitDecimals) + "/" + spell(instance.Weight[i], instance.WeightDecimals))
		if instance.Count != nil {
			b.WriteString(strings.Replace(fmt.Sprint("x", instance.Count[i]), "-1", "inf", 1))
		}
		if g := instance.Groups; g != nil && g.Of[i] != format.NoGroup {
			b.WriteString("@" + g.Names[g.Of[i]])
		}
		if instance.Required != nil {
			fmt.Fprint(&b, "!", instance.Required[i])
		}
	}
	for _, l := range instance.Limits {
		b.WriteString("; " + l.Name + " ")
		if l.Min != nil {
			b.WriteString(spell(*l.Min, l.Decimals))
		}
		if b.WriteString(".."); l.Max != nil {
			b.WriteString(spell(*l.Max, l.Decimals))
		}
		for item, use := range l.Terms() {
			fmt.Fprintf(&b, " %d:%s", item+1, spell(use, l.Decimals))
		}
	}
	if instance.Chosen != nil {
		fmt.Fprintf(&b, "; items %d..%d", instance.Chosen.Min, instance.Chosen.Max)
	}
	if instance.Negated {
		b.WriteString(" negated")
	}
	if instance.Rounded {
		b.WriteString(" rounded")
	}
	return b.String()
}

func ratio(value int64, decimals int) *big.Rat {
	return new(big.Rat).SetFrac(big.NewInt(value), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil))
}

func spell(value int64, decimals int) string {
	exact := ratio(value, decimals)
	places, _ := exact.FloatPrec()
	return exact.FloatString(places)
}

// A sample is a file with what must come of it.
type sample struct {
	about   string
	text    string
	options Options
	want    string // a line for each instance or error; an error need only start so
	note    string // a line with a part of each note
}

// A trickle gives a byte at a time. Its Len shows that it is no pipe, on which
// a reader must take a pause after an instance for the end.
type trickle struct{ io.Reader }

func (trickle) Len() int { return 0 }

func byteWise(text string) io.Reader { return trickle{iotest.OneByteReader(strings.NewReader(text))} }

// check reads each sample whole, gzipped, and a byte at a time.
func check(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		t.Run(s.about, func(t *testing.T) {
			got := readAll(strings.NewReader(s.text), s.options)
			s.compare(t, got)
			if slow := readAll(byteWise(s.text), s.options); slow.String() != got.String() {
				t.Errorf("a byte at a time:\n%s\nbut whole:\n%s", slow, got)
			}
			if packed := readAll(bytes.NewReader(gzipped(s.text)), s.options); packed.String() != got.String() {
				t.Errorf("gzipped:\n%s\nbut unpacked:\n%s", packed, got)
			}
		})
	}
}

func (s sample) compare(t *testing.T, got outcome) {
	t.Helper()
	want := strings.Split(strings.ReplaceAll(s.want, "error: ", "error: dir/f: "), "\n")
	same := len(want) == len(got.lines)
	for i := 0; same && i < len(want); i++ {
		same = got.lines[i] == want[i] || strings.HasPrefix(want[i], "error: ") && strings.HasPrefix(got.lines[i], want[i])
	}
	if !same && got.String() != s.want { // a name may span lines
		t.Errorf("got:\n%s\nwant:\n%s", got, s.want)
	}
	for _, err := range got.errs {
		if tooLarge := strings.Contains(err.Error(), "63 bits") || strings.Contains(err.Error(), "the limit"); !tooLarge &&
			!errors.Is(err, format.ErrInvalid) || tooLarge && !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("the error is of the wrong class: %v", err)
		}
	}
	if !slices.EqualFunc(got.notes, strings.FieldsFunc(s.note, func(r rune) bool { return r == '\n' }), strings.Contains) {
		t.Errorf("notes %q, want %q", got.notes, s.note)
	}
}

func gzipped(text string) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.Bytes()
}
