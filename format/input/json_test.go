package input

import (
	"fmt"
	"strings"
	"testing"
)

const oneInstance = `{"capacity":9,"items":[{"profit":1,"weight":2}]}`

var jsonSamples = []sample{
	{about: "indented", text: "{\r\n \"items\": [\r\n  {\"weight\": 2.5, \"name\": \"rope\", \"profit\": 1e1}\r\n ],\r\n \"name\": \"trip\", \"capacity\": 9\r\n}",
		want: "trip 9: rope=10/2.5"},
	{about: "a line each", text: oneInstance + "\n\n" + oneInstance + oneInstance, want: "f 9: 1/2\nf#2 9: 1/2\nf#3 9: 1/2"},
	{about: "an array of instances", text: "[" + oneInstance + ",\n" + oneInstance + "]\n", want: "f 9: 1/2\nf#2 9: 1/2"},
	{about: "an array of items", text: ` [{"Value":1,"size":2,"qty":3}]`, options: nine, want: "f 9: 1/2x3"},
	{about: "no items", text: `{"capacity":9,"items":[]}`, want: "f 9:"},
	{about: "some names and counts",
		text: `{"capacity":9,"items":[{"weight":1},{"weight":2,"count":"inf","name":7},{"weight":3,"name":null},{"count":Infinity,"weight":"4"}]}`,
		want: "f 9: =1/1x1 7=2/2xinf =3/3x1 =4/4xinf"},
	{about: "exact numbers", text: `{"capacity":9007199254740993,"items":[{"profit":0.1,"weight":9007199254740993}]}`,
		want: "f 9007199254740993: 0.1/9007199254740993"},
	{about: "escapes", text: `{"capacity":9,"items":[{"name":"\"\u00e9\ud83d\ude00\ud83d\/\t","weight":2}]}`, want: "f 9: \"é😀\uFFFD/\t=2/2"},
	{about: "unknown keys", text: `{"x":{"items":[1,[true],{}]},"capacity":9,"items":[{"tags":["a"],"profit":1,"weight":2,"z":null}]}`, want: "f 9: 1/2"},
	{about: "comments and a last comma", text: "// trip\n{\"capacity\":9, // kg\n\"items\":[{\"weight\":2,},]}", want: "f 9: 2/2"},
	{about: "a fence", text: "```json\n" + oneInstance + "\n```\n", want: "f 9: 1/2"},
	{about: "chosen keys", text: `{"capacity":9,"items":[{"joy":1,"kg":2}]}`, options: Options{Columns: "profit=joy,weight=kg"}, want: "f 9: 1/2"},

	{about: "a word", text: "{\"capacity\":9,\"items\":[\n {\"weight\": \"heavy\"}]}", want: `error: line 2, column 13: the weight "heavy" is not a number`},
	{about: "null", text: `{"capacity":9,"items":[{"weight":null}]}`, want: "error: line 1, column 34: the weight is empty"},
	{about: "an array for a number", text: `{"capacity":9,"items":[{"weight":[9]}]}`, want: `error: line 1, column 34: the weight "[...]" is not a number`},
	{about: "no weight", text: `{"capacity":9,"items":[{"profit":1}]}`, want: `error: line 1, column 24: item 1: no weight among "profit"`},
	{about: "one profit missing", text: `{"capacity":9,"items":[{"weight":1},{"profit":1,"weight":1}]}`,
		want: "error: line 1, column 37: item 2: its profit, its weight or a limited number is missing"},
	{about: "a misspelt profit", text: `{"capacity":9,"items":[{"proft":1,"weight":1}]}`, want: `error: line 1, column 24: is "proft" the profit?`},
	{about: "a repeated weight", text: `{"capacity":9,"items":[{"weight":1,"weight":2}]}`, want: `error: line 1, column 24: item 1: both "weight" and "weight"`},
	{about: "a repeated capacity", text: `{"capacity":9,"capacity":8,"items":[]}`, want: `error: line 1, column 26: the key "capacity" is repeated`},
	{about: "no capacity", text: `{"items":[]}`, want: `error: line 1, column 1: no capacity`},
	{about: "items missing", text: `{"capacity":9}`, want: `error: line 1, column 1: the instance has neither an array "items"`},
	{about: "pairs for items", text: `{"capacity":9,"items":[[1,2]]}`, want: `error: line 1, column 24: expected an item, as an object`},
	{about: "a broken line among good ones", text: oneInstance + "\n{\"capacity\" 9}\n" + oneInstance,
		want: "f 9: 1/2\nerror: line 2, column 13: the JSON is broken\nf#3 9: 1/2"},
	{about: "stray lines among good ones", text: oneInstance + "\nfoo bar\n7\n\"a\n" + oneInstance,
		want: "f 9: 1/2\nerror: line 2, column 1: expected an instance\nerror: line 3, column 1: expected an instance\nerror: line 4, column 1: expected\nf#5 9: 1/2"},
	{about: "a cut line among good ones", text: "{\"capacity\":9,\"items\":[{\"wei\n" + oneInstance,
		want: "error: line 1, column 25: the JSON is broken: the string that opens here is not closed\nf#2 9: 1/2"},
	{about: "a line cut after a value", text: "{\"capacity\":9\n" + oneInstance, want: "error: line 2, column 1: the JSON is broken\nf#2 9: 1/2"},
	{about: "cut", text: `{"capacity":9,"items":[{"weight":1`, want: "error: line 1, column 35: the JSON is cut short"},
	{about: "an array cut", text: "[" + oneInstance + ",", want: "f 9: 1/2\nerror: line 1, column 51: the JSON is cut short"},
	{about: "a comma for a colon", text: `{"a", 1}`, want: "error: line 1, column 5: the JSON is broken"},
	{about: "a bad escape", text: `{"name":"\q"}`, want: "error: line 1, column 9: the JSON is broken: the string that opens here has an invalid escape"},
	{about: "too deep", text: `{"x":` + strings.Repeat("[", 1000), want: "error: line 1, column 69: the JSON is nested too deeply"},
	{about: "an empty array", text: "[]", want: "error: line 1, column 1: no instance"},
	{about: "a stream", text: "{\"kn\":1,\"kind\":\"sorted\"}\n{\"kn\":1,\"kind\":\"end\"}\n", want: "error: this is a knapipe stream"},
}

const twoLists = `"values":[1,3],"weights":[2,4]`

var jsonListSamples = []sample{
	{about: "values and weights", text: `{"capacity":9,` + twoLists + `}`, want: "f 9: 1/2 3/4"},
	{about: "as OR-Tools has them", text: `{"values":[1,3],"weights":[[2,4]],"capacities":[9]}`, want: "f 9: 1/2 3/4"},
	{about: "as a textbook has them", text: `{"n":2,"W":9,"val":[1,3],"wt":[2,4]}`, want: "f 9: 1/2 3/4", note: `"W" is read as the capacity`},
	{about: "all roles", text: `{"items":["a","b"],` + twoLists + `,"counts":[2,"inf"],"required":[true,0],"solution":[0,1]}`, options: nine,
		want: "f 9: a=1/2x2!1 b=3/4xinf!0", note: `"required" is read as what must be taken`},
	{about: "other plurals", text: `{"masses":[2],"utilities":[1]}`, options: nine, want: "f 9: 1/2", note: `"utilities" as the profit`},
	{about: "weights alone", text: `{"capacity":9,"weights":[2,4]}`, want: "f 9: 2/2 4/4"},
	{about: "chosen lists", text: `{"a":[1],"b":[2]}`, options: nineWith("profit=a,weight=b"), want: "f 9: 1/2"},
	{about: "an array of such instances", text: `[{"W":9,` + twoLists + `},{` + twoLists + `}]`, options: nine, want: "f 9: 1/2 3/4\nf#2 9: 1/2 3/4"},
	{about: "an array of items with lists", text: `[{"value":1,"weight":2,"prices":[7,8]},{"value":3,"weight":4}]`, options: nine, want: "f 9: 1/2 3/4"},
	{about: "an item with w and a list", text: `[{"w":2,"tags":["a"],"sizes":[7]},{"w":4}]`, options: nine, want: "f 9: 2/2 4/4"},
	{about: "a chosen key beside a list", text: `[{"kg":2,"limit":"a","prices":[7]}]`, options: nineWith("weight=kg"), want: "f 9: 2/2"},
	{about: "items with the capacity", text: `[{"value":1,"weight":2,"capacity":9}]`, want: "f 9: 1/2"},
	{about: "a count of null", text: `{"capacity":9,"items":[{"weight":1,"count":null},{"weight":2,"count":3}]}`, want: "f 9: 1/1x1 2/2x3", note: "null"},
	{about: "a second limit", text: `{"capacity":9,"max_volume":3,` + twoLists + `}`, want: `error: line 1, column 28: "max_volume" states a limit`},
	{about: "a limit on items", text: `{"capacity":9,"max_items":1,` + twoLists + `}`, want: "f 9: 1/2 3/4; items 0..1"},

	{about: "unequal lengths", text: `{"values":[1],"weights":[2,4]}`, options: nine, want: `error: line 1, column 11: "values" has 1 element, but "weights" has 2`},
	{about: "two dimensions", text: `{"weights":[[2,4],[1,1]],"capacities":[9,1]}`, want: "f 9: 2/2 4/4; weight 2 ..1 1:1 2:1"},
	{about: "two knapsacks", text: `{"capacities":[9,1],"weights":[2]}`, want: "error: line 1, column 15: 1 list of weights and 2 capacities"},
	{about: "values that are no list", text: `{"values":{"a":1},"weights":[2]}`, options: nine, want: `error: line 1, column 11: "weights" and "values" are not both lists`},
	{about: "an unknown list", text: `{"joy":[null,1],"weights":[2,4]}`, options: nine, want: `error: line 1, column 1: is "joy" the profit?`},
	{about: "no weights", text: `{"numbers":[2]}`, options: nine, want: `error: line 1, column 1: no weight among "numbers"`},
	{about: "a place in an indented list", text: "{\r\n \"weights\": [\r\n  2,\r\n  \"x\"\r\n ]\r\n}", options: nine, want: `error: line 4, column 3: the weight "x"`},
}

func TestAnErrorNamesItsInstance(t *testing.T) {
	var names []string
	for _, err := range readAll(strings.NewReader(`{"items":[{"weight":"x"}],"name":"trip"}`+"\n{}\n"), nine).errs {
		names = append(names, err.(interface{ InstanceName() string }).InstanceName())
	}
	if got := strings.Join(names, " "); got != "trip f#2" {
		t.Errorf("the errors are about %s", got)
	}
}

func TestJSON(t *testing.T)      { check(t, jsonSamples) }
func TestJSONLists(t *testing.T) { check(t, jsonListSamples) }

// A data frame by its index has a key for each row, and so more keys than an instance may have lists.
func TestLongDataFrameByIndex(t *testing.T) {
	const rows = 20_000
	var members []byte
	for i := range rows {
		members = fmt.Appendf(members, `"%d":{"w":2},`, i)
	}
	if got := readAll(strings.NewReader("{"+string(members)+"}"), nine); len(got.instances) != 1 || got.instances[0].Len() != rows {
		t.Errorf("got %v", got.errs)
	}
}
