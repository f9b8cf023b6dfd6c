//go:build unix

package tests

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// cbcSays returns the optimum of model.lp, or "infeasible".
func cbcSays(t *testing.T, folder string) string {
	t.Helper()
	first := expect(t, pipeline(folder, "cbc model.lp solve solu out >/dev/null && head -1 out"), 0)
	if strings.Contains(strings.ToLower(first), "infeasible") {
		return "infeasible"
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimPrefix(first, "Optimal - objective value")), 64)
	check(t, err)
	return strconv.FormatFloat(value+0, 'f', -1, 64)
}

// A kind of instance is some optional columns, and the flags.
type kind struct{ columns, flags string }

var everyKind = []kind{
	{"", ""}, {"", "--exact"}, {"", "--at-least"}, {"", "--minimize"},
	{"max", ""}, {"max", "--axis profit"}, {"max", "--exact --minimize"}, {"max inf", ""}, {"max inf", "--at-least"},
	{"min max", ""}, {"min max", "--exact"}, {"min max", "--at-least"},
	{"", "--items 4"}, {"min max", "--max-items 3"}, {"max", "--min-items 6 --exact"}, {"min max", "--items 5 --at-least"},
	{"max", "--items 4 --minimize"},
	{"group", "--per-group 1"}, {"group min max", "--per-group ..2 --exact"}, {"group max", "--quota a=1..,b=2 --items 4"},
	{"group min max", "--per-group 1..3 --at-least"}, {"group max", "--per-group 1..2 --minimize"},
	{"volume", "--limit volume=4.5"}, {"volume min max", "--limit volume=2..6.5 --at-least"}, {"volume max", "--limit volume=3.. --minimize"},
	{"club max", "--per-group club=..2"}, {"group club", "--per-group club=1..2 --quota a=1"},
	{"requires", ""}, {"excludes", "--at-least"}, {"requires excludes volume group", "--limit volume=7 --per-group ..2"},
}

// A table is the cells of a CSV file, by column.
type table map[string][]string

const tableRows = 9

// drawTable makes weights that are even, so that the sort stage divides them. With signs, some of them are negative.
func drawTable(random *rand.Rand, k kind, signs bool) table {
	name := func(row int) string { return fmt.Sprintf("\"row %d\nEnd \\\"", row%tableRows) }
	cells := table{}
	for row := range tableRows {
		profit, weight := 1+random.IntN(80), 2+2*random.IntN(12)
		if signs {
			profit, weight = profit-15, weight-6
		}
		all := map[string]any{"group": string(rune('a' + row%3)), "club": string(rune('x' + row/5)), "min": random.IntN(9) / 8,
			"max": 1 + random.IntN(3), "volume": float64(random.IntN(30)-4) / 10, "requires": "", "excludes": "",
			"name": name(row), "value": float64(profit) / 2, "weight": float64(weight) / 10}
		if strings.Contains(k.columns, "inf") && min(profit, weight) > 0 {
			all["max"] = "inf"
		}
		all[[]string{"requires", "excludes"}[row%2]] = []string{"", name(row + 1 + random.IntN(tableRows-1))}[random.IntN(2)]
		for column, cell := range all {
			if strings.Contains("name value weight "+k.columns, column) {
				cells[column] = append(cells[column], fmt.Sprint(cell))
			}
		}
	}
	return cells
}

func (cells table) write(t *testing.T, path string) {
	t.Helper()
	lines := make([]string, 1+tableRows)
	for _, column := range strings.Fields("name value weight group club volume requires excludes min max") {
		if cells[column] != nil {
			for i, cell := range append([]string{column}, cells[column]...) {
				lines[i] += "," + cell
			}
		}
	}
	writeFile(t, path, strings.ReplaceAll("\n"+strings.Join(lines, "\n"), "\n,", "\n")[1:]+"\n")
}

// confirm holds the optimum of a model against that of kn-solve, and returns the answer of kn-solve.
func confirm(t *testing.T, folder, source, model string) (optimum string, taken []struct{ Index, Count int }) {
	t.Helper()
	said, _ := pipeline(folder, "kn-solve --error-lines "+source).Output()
	var answer struct {
		Status string
		Profit float64
		Items  []struct{ Index, Count int }
	}
	check(t, json.Unmarshal(said, &answer))
	if optimum = answer.Status; optimum == "optimal" {
		optimum = strconv.FormatFloat(answer.Profit, 'f', -1, 64)
	}
	writeFile(t, folder+"/model.lp", model)
	if got := cbcSays(t, folder); got != optimum {
		t.Errorf("%s: cbc finds %s, and kn-solve %s\n%s", source, got, said, model)
	}
	return optimum, answer.Items
}

// A constraint on a named row must do what the same bound does in the input, whatever the stages make of the rows.
// It forbids a copy that the optimum takes, so a constraint that lands on another row shows.
func TestCBCConfirmsTheInputWithAConstraintOnANamedRow(t *testing.T) {
	need(t, "cbc")
	folder, random, infeasible := t.TempDir(), rand.New(rand.NewPCG(1, 2)), 0
	for _, k := range everyKind {
		moved := 0
		for seed := range 4 {
			cells := drawTable(random, k, seed%2 == 1)
			cells.write(t, folder+"/in.csv")
			source := fmt.Sprintf("in.csv --capacity %.1f %s 2>/dev/null", float64(50+2*random.IntN(15)+seed/3)/10, k.flags)
			stages := []string{"cat", "kn-reduce | kn-partition | { kn-combine --output msgpack; true; }"}[seed/2]
			model := expect(t, pipeline(folder, "kn-sort "+source+" | "+stages+" | kn-inspect --lp"), 0)
			before, taken := confirm(t, folder, source, model)
			if before == "infeasible" {
				infeasible++
			}
			for _, item := range taken {
				row := item.Index - 1
				if cells["min"] != nil && cells["min"][row] == strconv.Itoa(item.Count) {
					continue
				}
				variable := regexp.MustCompile(fmt.Sprintf(`(?m)^\\ (x\d+): "row %d`, row)).FindStringSubmatch(model)
				if variable == nil {
					t.Fatalf("no variable has the name of row %d:\n%s", row, model)
				}
				if cells["max"] == nil {
					cells["max"] = strings.Fields(strings.Repeat("1 ", tableRows))
				}
				cells["max"][row] = strconv.Itoa(item.Count - 1)
				cells.write(t, folder+"/in.csv")
				mine := fmt.Sprintf("\nSubject To\n mine: %s <= %d\n", variable[1], item.Count-1)
				if after, _ := confirm(t, folder, source, strings.Replace(model, "\nSubject To\n", mine, 1)); after != before {
					moved++
				}
				break
			}
		}
		if moved == 0 {
			t.Errorf("%v: no constraint has moved an optimum", k)
		}
	}
	if infeasible == 0 {
		t.Error("no instance is infeasible")
	}
}
