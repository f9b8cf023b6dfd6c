package input

import (
	"errors"
	"io"
	"maps"
	"path"
	"strings"
	"testing"

	"knapipe/format"
)

// What a file states is kept to or refused. Each test here is one kind of statement.

const (
	truck     = "name,value,weight,volume\na,1,2,3\nb,4,5,6.5\n"
	truckRead = "a=1/2 b=4/5"
	volumes   = " 1:3 2:6.5"
)

func with(change func(*Options)) Options {
	options := nine
	change(&options)
	return options
}

func limited(limits ...string) Options { return with(func(o *Options) { o.Limit = limits }) }
func ignoring(name string) Options     { return with(func(o *Options) { o.Ignore = []string{name} }) }
func asIs(doubt string) Options        { return with(func(o *Options) { o.AsIs = []string{doubt} }) }

func TestStatedLimits(t *testing.T) {
	const kept, both = "is read as a limit on", "is read as a limit on\nis read as the capacity"
	want := "f 9: " + truckRead + "; volume ..7" + volumes
	check(t, []sample{
		{about: "above", text: "Max weight,9\nMax volume,7\n\n" + truck, want: want, note: both},
		{about: "in the other order", text: "Volume limit: 7\nCapacity: 9\n" + truck, want: want, note: kept},
		{about: "beside the option", text: "Max volume,7,m3\n" + truck, options: nine, want: want, note: kept},
		{about: "in a sentence", text: "Maximum volume 7 m3\n" + truck, options: nine, want: want, note: kept},
		{about: "under their labels", text: "Max weight,Max volume\n9,7\n\n" + truck, want: want, note: both},
		{about: "beside", text: "name,value,weight,volume,,,\na,1,2,3,,Capacity,9\nb,4,5,6.5,,Max volume,7\n", want: want, note: kept},
		{about: "below", text: truck + "\nMax volume,7\n", options: nine, want: want, note: "not as an item\n" + kept},
		{about: "under the columns", text: truck + "Limit,,9,7\n", want: want, note: "not as an item\n" + both},
		{about: "far below", text: "name,value,weight,m3\n" + strings.Repeat("a,1,2,3\n", 10_001) + "Max m3,7\n", options: nine,
			want: `error: line 10003, column 2: "Max m3" states a limit`, note: "not as an item"},
		{about: "a floor", text: "Min volume,7\n" + truck, options: nine, want: "f 9: " + truckRead + "; volume 7.." + volumes, note: kept},
		{about: "replaced", text: "Max volume,7\n" + truck, options: limited("volume=8"), want: "f 9: " + truckRead + "; volume ..8" + volumes},
		{about: "on no column", text: "Max height,7\n" + twoItems, options: nine, want: `error: line 1, column 2: "Max height" states a limit`},
		{about: "ignored", text: "Max height,7\n" + twoItems, options: ignoring("max height"), want: bothItems},
		{about: "on the profit", text: "Max value,3\n" + twoItems, options: nine, want: `error: line 1, column 2: "Max value" states a limit`},
		{about: "a header alone", text: "m3,7\nname,value,weight,m3\na,1,2,3\n", options: nine, want: `error: line 1, column 2: "m3" states a limit`},
		{about: "in a column", text: "name,value,weight,Max height\na,1,2,7\nb,3,4,\n", options: nine, want: `error: line 1: "Max height" states a limit`, note: "spare"},
		{about: "on items", text: "At most 1 item\n" + twoItems, options: nine, want: bothItems + "; items 0..1", note: "a limit on the number of items"},
		{about: "a team", text: "Team size,1\n" + twoItems, options: nine, want: `error: line 1, column 2: "Team size" states a limit`},
		{about: "two capacities", text: "Capacity,9\nBudget,8\n" + twoItems, options: nine, want: `error: line 2, column 2: "Budget" is "8", but "Capacity"`},
		{about: "a budget is for money", text: "Budget,7\nname,value,weight,price\na,1,2,3\n", options: nine, want: "f 9: a=1/2; price ..7 1:3", note: kept},
		{about: "a year is no budget", text: "Budget 2026\nBudget year,2026\n" + twoItems, options: nine, want: bothItems},
		{about: "other units", text: "Capacity,9 kg\nname,value,weight (g)\na,1,2\n", want: `error: line 1, column 2: "Capacity (kg)" is in kg`},
		{about: "a row of units", text: "Budget (k€),9\nname,value,cost\n,,€\na,1,2\n", want: `error: line 1, column 2: "Budget (k€)" is in k €`, note: "units\ncapacity"},
		{about: "one unit in two spellings", text: "Capacity (kilos),9\nname,value,weight_kg\na,1,2\n", want: "f 9: a=1/2"},
		{about: "a setting with a column", text: "Week,7\nname,value,weight,week\na,1,2,3\n", options: nine, want: "f 9: a=1/2"},
		{about: "a constraint on the weight", text: "Subject to weight <= 9\nvalue,cost\n1,2\n", want: "f 9: 1/2", note: "is read as the capacity"},
		{about: "the capacity by another word", text: "Max size,9\n" + twoItems, options: nine, want: bothItems},
		{about: "another limit by that word", text: "Max size,8\n" + twoItems, options: nine, want: `error: line 1, column 2: "Max size" states a limit`},
		{about: "settings", text: "Quarter,Size\n3,40\n\n" + twoItems, options: nine, want: bothItems},
	})
}

func TestLimitOptions(t *testing.T) {
	alone := func(limits ...string) Options { return Options{Limit: limits} }
	diet := "name,cost,protein,fat\na,1,2,3\n"
	check(t, []sample{
		{about: "a range", text: truck, options: limited("VOLUME=-1..7.25"), want: "f 9: " + truckRead + "; volume -1..7.25" + volumes},
		{about: "the first is the weight", text: truck, options: alone("volume=7", "weight=9"), want: "f 7: a=1/3 b=4/6.5; weight ..9 1:2 2:5"},
		{about: "two in one", text: truck, options: alone("weight=1..9,volume=7"), want: "f 9: " + truckRead + "; weight 1.. 1:2 2:5; volume ..7" + volumes},
		{about: "only a floor", text: truck, options: alone("volume=7.."), want: "f 10: a=1/3 b=4/6.5; volume 7.." + volumes, note: "has only a floor"},
		{about: "a diet", text: diet, options: Options{Minimize: true, Limit: []string{"protein=5..", "fat=6.."}}, want: "f 5: a=1/2; fat 6.. 1:3"},
		{about: "years", text: "name,npv,2027,2028\na,1,2,3\n", options: alone("2027=5", "2028=6"), want: "f 5: a=1/2; 2028 ..6 1:3"},
		{about: "no such column", text: truck, options: limited("depth=1"), want: `error: line 1: --limit "depth": among`},
		{about: "on the profit", text: twoItems, options: limited("value=1"), want: `error: line 1: "value" has a limit`},
		{about: "an empty cell", text: truck + "c,1,1,\n", options: limited("volume=1"), want: `error: line 4, column 4: the number under "volume" is empty`},
		{about: "a second grouping", text: "group,club,weight\nx,p,1\nx,q,2\ny,P,3\n", options: with(func(o *Options) { o.PerGroup = []string{"1", "club=..1"} }),
			want: "f 9: 1/1@x 2/2@x 3/3@y; club p ..1 1:1 3:1; club q ..1 2:1"},
		{about: "the only grouping", text: "club,weight\np,1\n", options: with(func(o *Options) { o.PerGroup = []string{"club=..1"} }), want: "f 9: 1/1@p"},
	})
}

func TestRules(t *testing.T) {
	table := func(header, a, b string) string {
		return "name,value,weight," + header + "\na,1,2," + a + "\nb,3,4," + b + "\n"
	}
	check(t, []sample{
		{about: "requires", text: table("Depends on", "B", "-"), options: nine, want: bothItems + "; a requires b ..0 1:1 2:-1"},
		{about: "excludes, said twice", text: table("Conflicts with", "b", "a"), options: nine, want: bothItems + "; a excludes b ..1 1:1 2:1"},
		{about: "parents", text: table("parents", "", "a"), options: nine, want: bothItems + "; b requires a ..0 1:-1 2:1", note: "each requires"},
		{about: "by id", text: "id,name,value,weight,requires\n7,a,1,2,8\n8,b,3,4,\n", options: nine, want: bothItems + "; a requires b ..0 1:1 2:-1"},
		{about: "a comma in a name", text: "name;weight;requires\nx, y;1;\nz;2;x, y\n", options: nine, want: "f 9: x, y=1/1 z=2/2; z requires x, y ..0 1:-1 2:1"},
		{about: "another header", text: table("after", "b", ""), options: nine, want: `error: line 1: the cells under "after" name other items`},
		{about: "a name twice", text: table("requires", "b", "") + "b,1,1,\n", options: nine, want: `error: line 1: item 1 ("a") has "b" under "requires", but several`},
		{about: "copies", text: table("qty,requires", "2,b", "1,"), options: nine, want: `error: line 1: item 1 ("a") has "b" under "requires", but such a rule`},
		{about: "empty", text: table("Requires", "", "none"), options: nine, want: bothItems},
		{about: "a parent that is no item", text: table("Parent", "Acme", "Acme"), options: nine, want: bothItems},
		{about: "a budget for each group", text: table("Category budget", "5", "6"), options: nine, want: `error: line 1: "Category budget" seems to say`},
		{about: "ruled out", text: table("Excluded", "no", "yes"), options: nine, want: `error: line 1: "Excluded" seems to say`},
	})
}

func TestOneOddCell(t *testing.T) {
	rows := func(header string, cells ...string) string {
		return "value,weight," + header + "\n1,2," + strings.Join(cells, "\n1,2,") + "\n"
	}
	check(t, []sample{
		{about: "a question mark", text: rows("required", "?", "", ""), options: nine, want: `error: line 2, column 3: the required number "?"`},
		{about: "a date among ticks", text: rows("required", "0", "1", "2026-01-01"), options: nine, want: "error: line 4, column 3"},
		{about: "a blank", text: rows("Max", "2", ""), options: nine, want: "error: line 3, column 3: the count is empty"},
		{about: "a decimal", text: rows("Max", "2", "2.5", "3"), options: nine, want: `error: line 3, column 3: the count "2.5"`},
		{about: "the first of a guessed profit", text: "name,salary,points\na,1,n/a\nb,2,3\n", options: nine, want: `error: line 1: "points" could be the profit`},
		{about: "the first of a guessed weight", text: "npv,investment,days\n1,TBD,2\n3,4,5\n", options: nine, want: `error: line 1: "investment" could be the weight`, note: "days"},
		{about: "the first of an unknown profit", text: "joy,weight\n?,1\n2,3\n4,5\n", options: nine, want: `error: line 1: is "joy" the profit?`},
		{about: "too many", text: rows("min", "0", "0", "12"), options: nine, want: "error: line 4, column 3: 12 copies are required"},
	})
}

func TestSubtotals(t *testing.T) {
	const north, south, read = "a,1,2\nb,3,5\n", "c,2,2\nd,7,1\n", "f 9: a=1/2 b=3/5 c=2/2 d=7/1"
	const header = "name,value,weight\n"
	check(t, []sample{
		{about: "labelled", text: header + north + "North Total,4,7\n" + south + "South Total,9,3\nGrand Total,13,10\n", options: nine, want: read,
			note: "line 4: left out\nline 7: left out\nline 8: left out"},
		{about: "below their blocks", text: header + north + "North,4,7\n" + south + "South,9,3\n", options: nine, want: `error: item 3 ("North") is the sum`},
		{about: "above their blocks", text: header + "North,4,7\n" + north + "South,9,3\n" + south, options: nine, want: `error: item 1 ("North") is the sum`},
		{about: "a pivot table", text: header + "North,4,7\n" + north + "South,9,3\n" + south + "Grand Total,13,10\n", options: with(func(o *Options) { o.LastRow = "totals" }),
			want: `error: item 1 ("North") is the sum`, note: "left out"},
		{about: "items after all", text: header + "all,6,9\n" + north + "c,2,2\n", options: asIs("sums"), want: "f 9: all=6/9 a=1/2 b=3/5 c=2/2"},
		{about: "left out by name", text: header + north + "North,4,7\n" + south, options: ignoring("North"), want: read},
		{about: "a film", text: header + "a,1,2\nTotal Recall,3,5\n" + south, options: nine, want: "f 9: a=1/2 Total Recall=3/5 c=2/2 d=7/1"},
		{about: "a subtotal that is no sum", text: header + north + "Subtotal,1,1\n" + south, options: nine, want: `error: line 4: "Subtotal" does not hold`},
	})
}

func TestMisleadingNumbers(t *testing.T) {
	check(t, []sample{
		{about: "a point beside whole numbers", text: "value,cost\n1,950\n2,1.200\n", options: nine, want: `error: line 3, column 2: the weight "1.200" may have thousands`},
		{about: "a capacity in thousands", text: "value,cost\n1,2.500\n2,1.200\n", options: Options{Capacity: "3000"}, want: `error: line 2, column 2: the weight "2.500" may`},
		{about: "three decimals throughout", text: "value,weight\n1,2.500\n2,1.200\n", options: nine, want: "f 9: 1/2.5 2/1.2"},
		{about: "a point in the option", text: twoItems, options: Options{Capacity: "1.200"}, want: "error: beside this file's numbers, --capacity 1.200"},
		{about: "a comma beside commas", text: "value;weight\n1,5;2\n", options: Options{Capacity: "6,5"}, want: "f 6.5: 1.5/2"},
		{about: "a column of currencies", text: "Amount,Ccy\n1,USD\n2,EUR\n", options: nine, want: `error: line 1: "Ccy" seems to say that the numbers are in two`},
		{about: "a capacity in dollars", text: "value,cost\n1,2 €\n", options: Options{Capacity: "$9"}, want: `error: the capacity "$9" is in another currency`},
		{about: "a column of units", text: "name,value,weight,unit\na,1,2,kg\nb,3,4,g\n", options: nine, want: `error: line 1: "unit" seems to say`},
		{about: "units of sale", text: "name,value,price,unit\na,1,2,kg\nb,3,4,l\n", options: nine, want: bothItems},
		{about: "outflows", text: "name,npv,cost\na,1,(2)\nb,3,-4\n", options: nine, want: `error: line 1: every number under "cost" is negative`, note: "negative"},
		{about: "outflows, turned", text: "name,npv,cost\na,1,(2)\nb,3,-4\n", options: nineWith("weight=-cost"), want: bothItems},
		{about: "debits to match", text: "Amount\n-2\n-4\n", options: Options{Capacity: "-6", Goal: format.Exact}, want: "f -6: -2/-2 -4/-4", note: "negative"},
		{about: "a row that is commented out", text: twoItems + "#c,1,1\n", options: nine, want: "error: line 4: this row starts with #"},
	})
}

func TestMisleadingGroups(t *testing.T) {
	named := func(names ...string) string { return "group,weight\n" + strings.Join(names, ",5\n") + ",5\n" }
	twins := func(a, b string) sample {
		return sample{about: b, text: named(a, b), options: grouped, want: `error: line 1: "` + a + `" and "` + b + `" would be two groups`}
	}
	check(t, []sample{
		twins("Mid-field", "Mid field"), twins("tent", "Tents"), twins("cafe", "café"), twins("1", "1.0"), twins("7", "07"),
		{about: "grades and versions", text: named("A+", "A-", "1.1", "11", "1.10"), options: grouped, want: "f 9: 5/5@A+ 5/5@A- 5/5@1.1 5/5@11 5/5@1.10"},
		{about: "two in a cell", text: named("C", "C/1B"), options: grouped, want: `error: line 1: "C/1B" under "group" names several`},
		{about: "a name for each block", text: named("x", "", "y", ""), options: grouped, want: `error: line 1: each group under "group" has one row`},
		{about: "some in none", text: named("x", "", "x", "y", ""), options: grouped, want: "f 9: 5/5@x 5/5 5/5@x 5/5@y 5/5"},
		{about: "no group left", text: named("x"), options: with(func(o *Options) { o.PerGroup, o.Quota = []string{"1"}, []string{"x=1"} }), want: "error: --per-group is left no group"},
	})
}

func TestKeysOfJSON(t *testing.T) {
	instance := func(members string) string {
		return `{"capacity":9,"items":[{"name":"a","value":1,"weight":2,"volume":3,"kind":"x"}],` + members + "}"
	}
	volume := with(func(o *Options) { o.Columns = "weight=weight" })
	check(t, []sample{
		{about: "limits after the items", text: instance(`"limits":{"volume":[1,7]},"maxItems":1`), want: "f 9: a=1/2; volume 1..7 1:3; items 0..1"},
		{about: "a key for a column", text: instance(`"max_volume":7`), want: "f 9: a=1/2; volume ..7 1:3", note: "is read as a limit"},
		{about: "switches", text: instance(`"minimize":true,"unbounded":true,"exact":false`), options: volume, want: "f 9: a=-1/2xinf negated"},
		{about: "groups", text: instance(`"per_group":{"kind":"..1"}`), options: volume, want: "f 9: a=1/2@x"},
		{about: "from call to call", text: `{"weights":[2],"items":1}` + "\n" + `{"weights":[2]}`, options: nine, want: "f 9: 2/2; items 1..1\nf#2 9: 2/2"},
		{about: "against a flag", text: instance(`"goal":"at-least"`), options: Options{Goal: format.Exact}, want: `error: line 1, column 88: "goal": it disagrees`},
		{about: "nested", text: instance(`"settings":{"max_items":1}`), options: volume, want: `error: line 1, column 105: "max_items" seems to change`},
		{about: "conflicts", text: instance(`"conflicts":[[0,1]]`), options: volume, want: `error: line 1, column 93: "conflicts" seems to change`},
		{about: "a sense", text: instance(`"objective":"minimize"`), options: volume, want: `error: line 1, column 93: "objective" seems to change`},
		{about: "a question", text: instance(`"above":3`), options: volume, want: `error: line 1, column 89: "above": only kn-solve`},
		{about: "facts", text: instance(`"optimum":1,"n":1,"source":{"year":2020}`), options: volume, want: "f 9: a=1/2"},
		{about: "a list of requirements", text: `[{"name":"a","value":1,"weight":2,"requires":["b"]},{"name":"b","value":3,"weight":4}]`, options: nine,
			want: bothItems + "; a requires b ..0 1:1 2:-1"},
	})
}

func TestShapesOfJSON(t *testing.T) {
	const a, b = `{"name":"a","value":1,"weight":2}`, `{"name":"b","value":3,"weight":4}`
	for about, text := range map[string]string{
		"an item on each line": a + "\n" + b + "\n",
		"another key":          `{"updated":"May","riders":[` + a + "," + b + "]}",
		"columns":              `{"name":{"0":"a","1":"b"},"value":{"1":3,"0":1},"weight":{"0":2,"1":4}}`,
		"columns by name":      `{"value":{"a":1,"b":3},"weight":{"a":2,"b":4}}`,
		"index":                `{"0":` + a + `,"1":` + b + "}",
		"items by name":        `{"items":{"a":{"value":1,"weight":2},"b":{"value":3,"weight":4}}}`,
		"split":                `{"columns":["name","value","weight"],"index":[0,1],"data":[["a",1,2],["b",3,4]]}`,
		"table":                `{"schema":{"fields":[{"name":"value","type":"integer"}]},"data":[` + a + "," + b + "]}",
	} {
		check(t, []sample{{about: about, text: text, options: nine, want: bothItems}})
	}
}

func TestRoundingToFit(t *testing.T) {
	const floats = "value,weight\n0.1234567890123456,100.12345678901234\n7000.123456789012,0.12345678901234568\n"
	check(t, []sample{
		{about: "safe directions", text: floats, options: Options{Capacity: "100.99999999999999999"},
			want: "f 100.999999999999999: 0.1234567890123/100.12345678901234 7000.123456789012/0.123456789012346 rounded", note: "15 decimals\n13 decimals"},
		{about: "a cover", text: floats, options: Options{Capacity: "100", Goal: format.AtLeast},
			want: "f 100: 0.1234567890123/100.12345678901234 7000.123456789012/0.123456789012345 rounded", note: "15 decimals\n13 decimals"},
		{about: "an exact fill", text: floats, options: Options{Capacity: "100", Goal: format.Exact}, want: `error: line 1: the weight is too large`},
		{about: "more than noise", text: "2 9\n1e18 1\n0.25 1\n", want: "error: the profit is too large"},
		{about: "a zero with noise", text: "2 9\n2.5 1\n5.551115123125783e-17 1\n", want: "f 9: 2.5/1 0.00000000000000006/1 rounded", note: "17 decimals"},
		{about: "a wrong guess", text: "1 9\n1e-8 1\n", options: rounded(6, ""), want: "error: --decimals 6 rounds every profit to 0"},
	})
}

func TestNotesStayWithTheirInstance(t *testing.T) {
	got := readAll(strings.NewReader(`{"budget":9,"weights":[2]}`+"\n"+oneInstance), Options{})
	if notes := got.instances[0].Notes; len(notes) != 1 || notes[0] != `line 1, column 11: "budget" is read as the capacity` || got.instances[1].Notes != nil {
		t.Errorf("the notes are %q and %q", notes, got.instances[1].Notes)
	}
}

func TestWorkbookViews(t *testing.T) {
	sheets := workbookParts("May", rowsOf("size\n1"), "June", rowsOf("size\n2"))
	sheets["xl/workbook.xml"] = strings.Replace(sheets["xl/workbook.xml"], "<sheets>", `<bookViews><workbookView activeTab="1"/></bookViews><sheets>`, 1)
	hidden := workbook("Data", rowsOf("size\n1")+`<row hidden="1"><c><v>2</v></c></row>`)
	totals := workbookParts("Data", rowsOf("name|size\na|1\nb|2\nMittel|1.5"))
	for name := range maps.Clone(totals) {
		if folder, sheet := path.Split(name); strings.Contains(totals[name], "<sheetData>") {
			totals[folder+"_rels/"+sheet+".rels"] = `<Relationships><Relationship Id="t" Type="x/table" Target="/xl/table.xml"/></Relationships>`
			totals["xl/table.xml"] = `<table ref="A1:B4" totalsRowCount="1"/>`
		}
	}
	check(t, []sample{
		{about: "another sheet is active", text: zipped(sheets), options: nine, want: `error: the first sheet with a table is "May", but the active one is "June"`},
		{about: "hidden rows, skipped", text: hidden, options: with(func(o *Options) { o.HiddenRows = "skip" }), want: "f 9: 1/1"},
		{about: "hidden rows, read", text: hidden, options: with(func(o *Options) { o.HiddenRows = "read" }), want: "f 9: 1/1 2/2"},
		{about: "declared totals", text: zipped(totals), options: nine, want: "f 9: a=1/1 b=2/2", note: "row 4: left out"},
	})
}

// A caller that waits for a reply to each line gets one, whatever the first line is.
func TestOneLineInGivesOneOut(t *testing.T) {
	for _, line := range []string{"[]", "null", "hello", "hello, world", "42", "[1,2]", "{", "[", `{"capacity":5`, `{"weight":1}`, `"a"`, "}"} {
		in, out := io.Pipe()
		reader := NewReader(in, "f", Options{Lines: true})
		for _, text := range []string{line, oneInstance, line, line, oneInstance} {
			go func() { _, _ = io.WriteString(out, text+"\n") }()
			if _, err := reader.Next(); (err == nil) != (text == oneInstance) || errors.Is(err, io.EOF) {
				t.Fatalf("after %s, the line %s gives %v", line, text, err)
			}
		}
	}
}

func FuzzOptions(f *testing.F) {
	f.Add("volume=1..7,weight=3", "club=..3", "a,b=1", "profit=-value")
	f.Fuzz(func(t *testing.T, limit, perGroup, quota, columns string) {
		checkSound(t, readAll(strings.NewReader(truck), Options{Limit: []string{limit}, Columns: columns}))
		checkSound(t, readAll(strings.NewReader(truck), Options{Capacity: limit, PerGroup: []string{perGroup}, Quota: []string{quota}}))
	})
}
