package input

import (
	"errors"
	"strings"
	"testing"

	"knapipe/format"
)

func TestWrongOptions(t *testing.T) {
	for want, options := range map[string]Options{
		`--format "xml" is not one of auto, plain,`:     {Format: "xml"},
		`--decimal-mark "," is not one of point, comma`: {DecimalMark: ","},
		`--last-row "x" is not one of`:                  {LastRow: "x"},
		`the goal "most" is not one of`:                 {Goal: "most"},
		"--decimals 19 is not between":                  rounded(19, ""),
		"--decimals -1 is not between":                  rounded(-1, ""),
		"--threads -1":                                  {Threads: -1},
		`--capacity "50kg" is not a number`:             {Capacity: "50kg"},
		`--capacity "1,200" may have thousands`:         {Capacity: "1,200"},
		`--columns does not know "joy"`:                 {Columns: "joy,weight"},
		`--columns does not know "fun"`:                 {Columns: "fun=joy"},
		`--columns does not know "name"`:                {Columns: "name,weight=kg"},
		"--columns names the weight twice":              {Columns: "weight,cost"},
		"--columns names the profit twice":              {Columns: "profit=a,value=b"},
		`--columns "profit" has no weight`:              {Columns: "profit"},
		"--columns gives no column for the weight":      {Columns: "weight=-"},
	} {
		options.OptionName = flagName
		err := options.Validate()
		if !errors.Is(err, format.ErrInvalid) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		} else if got := readAll(strings.NewReader("0 7\n"), options); got.String() != "error: "+err.Error() {
			t.Errorf("with options that fail as %v, Next gives %s", err, got)
		}
	}
}

func TestNameAndGoal(t *testing.T) {
	for path, want := range map[string]string{"": "stdin", "-": "stdin", "a/b/ks_4_0": "ks_4_0", "caf\xe9.txt": "caf\uFFFD.txt"} {
		instance, err := NewReader(strings.NewReader("0 7\n"), path, Options{Goal: format.Exact}).Next()
		if err != nil || instance.Name != want || instance.Goal != format.Exact {
			t.Errorf("%q gives %+v, %v", path, instance, err)
		}
	}
}

func TestMessagesNameFieldsUnlessToldOtherwise(t *testing.T) {
	for text, want := range map[string]string{
		"weight\n1\n":           "f: no capacity: give it with Options.Capacity",
		"1 9\n{Capacity}%d 1\n": `f: line 2, column 1: the profit "{Capacity}%d" is not a number`,
	} {
		if _, err := NewReader(strings.NewReader(text), "f", Options{}).Next(); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
