package input

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A sideReading is what becomes of a column beside the name, the value and the weight.
type sideReading int

const (
	isUnread sideReading = iota
	isCount
	isRequired
	isRefused // with the flag that leaves it unread
)

var smallCells, largeCells, tickCells, bitCells = []string{"0", "1", "2", "3"}, []string{"28", "31", "40"}, []string{"x", "", "no"}, []string{"0", "1"}

var sideColumns = []struct {
	header  string
	cells   []string // to draw from
	reading sideReading
}{
	{"", []string{""}, isUnread}, {"Notes", []string{"", "new"}, isUnread}, {"SKU", largeCells, isUnread}, {"Year", largeCells, isUnread},
	{"Amount", smallCells, isUnread}, {"Max speed", largeCells, isUnread}, {"Time (min)", largeCells, isUnread},
	{"Group", []string{"a", "b"}, isUnread}, {"Position", smallCells, isUnread}, {"Budget", largeCells, isUnread}, {"Capacity", largeCells, isUnread},
	{"MIN", largeCells, isUnread}, {"Required", []string{"2026-03-01", "2026-04-01"}, isUnread}, {"Max", []string{"36.6", "38.5"}, isUnread},
	{"Max (°C)", largeCells, isUnread}, {"Required (hours)", bitCells, isUnread}, {"Minimum stock", bitCells, isUnread}, {"Min stock", bitCells, isUnread},
	{"Qty", smallCells, isCount}, {"Qty on hand", smallCells, isCount}, {"Max. qty", smallCells, isCount}, {"Stock (boxes)", smallCells, isCount},
	{"Available", smallCells, isCount}, {"Pieces", smallCells, isCount}, {"Item count", smallCells, isCount}, {"Max", smallCells, isCount},
	{"Mandatory", tickCells, isRequired}, {"Required?", tickCells, isRequired}, {"min", bitCells, isRequired},
	{"Min order", []string{"1", "2", "3"}, isRefused}, {"Requires", []string{"1", "2", "3"}, isRefused},
}

// Tables as people have them, with titles, settings and a further column, are read under a capacity that agrees with all they say.
func TestSideColumnsAndPreambles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for i := range 60 * len(sideColumns) {
		side, separator, order := sideColumns[i%len(sideColumns)], pick(",", ";", "\t"), random.Perm(4)
		text := pick("", "", "Packing list\n", "Capital budget\n2026\n", "Year"+separator+"Budget\n2026"+separator+"50\n\n", "# a comment\n",
			"Maximise the value\nSubject to weight <= 50\n", "Version: [2]\n", "Total value\n")
		addRow := func(cells ...string) {
			text += strings.Join([]string{cells[order[0]], cells[order[1]], cells[order[2]], cells[order[3]]}, separator) + "\n"
		}
		addRow(pick("name", "Item"), pick("value", "Profit ($)", "NPV"), pick("weight", "Cost", "Size (kg)"), side.header)
		want := "f 50:"
		for row := range 3 + random.IntN(20) {
			name, value, weight, cell := fmt.Sprint("n", row), fmt.Sprint(1+random.IntN(99), pick("", ".5")), fmt.Sprint(1+random.IntN(9)), pick(side.cells...)
			addRow(name, value, weight, cell)
			switch want += " " + name + "=" + value + "/" + weight; {
			case side.reading == isCount:
				want += "x" + cell
			case side.reading == isRequired && (cell == "x" || cell == "1"):
				want += "!1"
			}
		}
		got := readAll(strings.NewReader(text), Options{Capacity: "50"})
		if side.reading == isRefused {
			if advice := fmt.Sprintf("--ignore %q", side.header); !strings.Contains(got.String(), advice) {
				t.Errorf("no refusal with %s, but %s:\n%s", advice, got, text)
			}
			got = readAll(strings.NewReader(text), Options{Capacity: "50", Ignore: []string{side.header}})
		}
		if strings.ReplaceAll(got.String(), "!0", "") != want {
			t.Errorf("got %s\nwant %s\nfrom\n%s", got, want, text)
		}
	}
}
