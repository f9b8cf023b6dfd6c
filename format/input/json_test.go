package input

import (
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
		want: "error: line 1, column 37: item 1 has no profit, but item 2 has one"},
	{about: "a misspelt profit", text: `{"capacity":9,"items":[{"proft":1,"weight":1}]}`, want: `error: line 1, column 24: item 1: is "proft" the profit?`},
	{about: "a repeated weight", text: `{"capacity":9,"items":[{"weight":1,"weight":2}]}`, want: `error: line 1, column 24: item 1: both "weight" and "weight"`},
	{about: "a repeated capacity", text: `{"capacity":9,"capacity":8,"items":[]}`, want: `error: line 1, column 26: the key "capacity" is repeated`},
	{about: "no capacity", text: `{"items":[]}`, want: `error: line 1, column 1: the instance has no "capacity"`},
	{about: "items missing", text: `{"capacity":9}`, want: `error: line 1, column 1: the instance has neither an array "items"`},
	{about: "pairs for items", text: `{"capacity":9,"items":[[1,2]]}`, want: `error: line 1, column 24: expected an item, as an object`},
	{about: "a broken line among good ones", text: oneInstance + "\n{\"capacity\" 9}\n" + oneInstance,
		want: "f 9: 1/2\nerror: line 2, column 13: the JSON is broken\nf#3 9: 1/2"},
	{about: "a cut line among good ones", text: "{\"capacity\":9,\"items\":[{\"wei\n" + oneInstance,
		want: "error: line 1, column 25: the string that opens here is not closed\nf#2 9: 1/2"},
	{about: "a line cut after a value", text: "{\"capacity\":9\n" + oneInstance, want: "error: line 2, column 1: the JSON is broken\nf#2 9: 1/2"},
	{about: "cut", text: `{"capacity":9,"items":[{"weight":1`, want: "error: line 1, column 35: the JSON is cut short"},
	{about: "an array cut", text: "[" + oneInstance + ",", want: "f 9: 1/2\nerror: line 1, column 51: the JSON is cut short"},
	{about: "a bad escape", text: `{"name":"\q"}`, want: "error: line 1, column 10: the JSON is broken: invalid escape"},
	{about: "too deep", text: `{"x":` + strings.Repeat("[", 1000), want: "error: line 1, column 69: the JSON is nested too deeply"},
	{about: "an empty array", text: "[]", want: "error: no instance"},
	{about: "a stream", text: "{\"kn\":1,\"kind\":\"sorted\"}\n{\"kn\":1,\"kind\":\"end\"}\n", want: "error: this is a knapipe stream"},
}

func TestJSON(t *testing.T) { check(t, jsonSamples) }
