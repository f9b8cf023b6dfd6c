package input

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"knapipe/format"
)

func pick[T any](t *rapid.T, label string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, label)
}

// drawInstance draws named items whose names Windows-1252 can hold.
func drawInstance(t *rapid.T) *format.Instance {
	value := rapid.OneOf(rapid.Int64Range(0, 2000), rapid.Int64Range(-1e15, 1e15))
	names := rapid.StringOfN(rapid.RuneFrom([]rune("ab é€,;|\t\n\"'=")), 0, 6, -1)
	instance := &format.Instance{Name: "f", Capacity: value.Draw(t, "capacity")}
	instance.ProfitDecimals = rapid.IntRange(0, 4).Draw(t, "profit decimals")
	instance.WeightDecimals = rapid.IntRange(0, 4).Draw(t, "weight decimals")
	for range rapid.IntRange(1, 20).Draw(t, "items") {
		instance.Profit = append(instance.Profit, value.Draw(t, "profit"))
		instance.Weight = append(instance.Weight, value.Draw(t, "weight"))
		instance.Count = append(instance.Count, rapid.Int64Range(format.Unlimited, 5).Draw(t, "count"))
		instance.Names = append(instance.Names, "<"+names.Draw(t, "name")+">")
	}
	return instance
}

// plainCells returns an item's profit, weight and count as programs write them.
func plainCells(instance *format.Instance, i int) []string {
	return []string{
		spell(instance.Profit[i], instance.ProfitDecimals), spell(instance.Weight[i], instance.WeightDecimals),
		strings.Replace(fmt.Sprint(instance.Count[i]), "-1", "inf", 1),
	}
}

// readSaved saves text with some line end, encoding and compression, and reads it.
func readSaved(t *rapid.T, text string, options Options) outcome {
	text = strings.ReplaceAll(text, "\n", pick(t, "line end", "\n", "\r\n", "\r"))
	saved, err := pick[encoding.Encoding](t, "encoding", unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	).NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	if pick(t, "gzip", false, false, true) {
		saved = gzipped(string(saved))
	}
	return readAll(bytes.NewReader(saved), options)
}

func TestPlainFilesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance := drawInstance(t)
		instance.Names = nil
		blank, end := pick(t, "blank", " ", "\t", "   "), pick(t, "end", "\n", " \n", "\n\n", " # note\n")
		text := fmt.Sprint(instance.Len(), pick(t, "header", blank, end), spell(instance.Capacity, instance.WeightDecimals))
		for i := range instance.Len() {
			text += end + strings.Join(plainCells(instance, i), blank)
		}
		if got := readSaved(t, text+pick(t, "last end", "", end), Options{}); got.String() != describe(instance) {
			t.Fatalf("%q reads as\n%s", text, got)
		}
	})
}

// localise writes a plain number with another mark, groups and a currency.
func localise(plain, mark, group, currency string) string {
	sign, digits := "", plain
	if plain[0] == '-' {
		sign, digits = "-", plain[1:]
	}
	whole, fraction, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + group + whole[at:]
	}
	return sign + fmt.Sprintf(currency, strings.TrimSuffix(whole+mark+fraction, mark))
}

// A table is read right or refused as ambiguous, and then the flag settles it.
func TestTablesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance := drawInstance(t)
		mark := pick(t, "mark", "point", "comma")
		signs := map[string][2]string{"point": {".", ","}, "comma": {",", "."}}[mark]
		group, currency := pick(t, "group", "", signs[1], "\u00a0", "'"), pick(t, "currency", "%s", "%s €", "CHF %s")
		separator := pick(t, "separator", ',', ';', '\t', '|')
		if mark == "comma" && group == "." { // a spreadsheet that writes 1.200 for a thousand separates by these
			separator = pick(t, "separator", ';', '\t')
		}
		rows := [][]string{{pick(t, "profit", "Value", "benefit (€)"), pick(t, "weight", "WEIGHT", "size [l]"), "Qty", "name", "remarks"}}
		for i := range instance.Len() {
			cells := plainCells(instance, i)
			rows = append(rows, []string{
				localise(cells[0], signs[0], group, currency), localise(cells[1], signs[0], group, "%s"), cells[2], instance.Names[i], "ok",
			})
		}
		text := pick(t, "title", "", "My list\n\n", "sep="+string(separator)+"\n") + writeTable(t, rows, separator)
		options := Options{Capacity: fmt.Sprintf("%de-%d", instance.Capacity, instance.WeightDecimals)}
		got := readSaved(t, text, options)
		if strings.Contains(got.String(), "give --decimal-mark") {
			options.DecimalMark = mark
			got = readSaved(t, text, options)
		}
		if got.String() != describe(instance) {
			t.Fatalf("%q reads as\n%s", text, got)
		}
	})
}

// writeTable writes the rows with their columns shuffled.
func writeTable(t *rapid.T, rows [][]string, separator rune) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = separator
	order := rapid.Permutation([]int{0, 1, 2, 3, 4}).Draw(t, "order")
	for _, row := range rows {
		shuffled := slices.Clone(row)
		for to, from := range order {
			shuffled[to] = row[from]
		}
		if err := w.Write(shuffled); err != nil {
			t.Fatal(err)
		}
	}
	w.Flush()
	return text.String()
}

func TestJSONReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance := drawInstance(t)
		var items []map[string]any
		for i := range instance.Len() {
			instance.Names[i] = rapid.String().Draw(t, "any name")
			cells := plainCells(instance, i)
			items = append(items, map[string]any{
				"name": instance.Names[i], "profit": json.Number(cells[0]), "weight": json.Number(cells[1]), "count": cells[2],
			})
		}
		text, err := json.MarshalIndent(map[string]any{
			"items": items, "capacity": json.Number(spell(instance.Capacity, instance.WeightDecimals)),
		}, "", pick(t, "indent", "", "\t"))
		if got := readAll(bytes.NewReader(text), Options{}); err != nil || got.String() != describe(instance) {
			t.Fatalf("%s (%v) reads as\n%s", text, err, got)
		}
	})
}
