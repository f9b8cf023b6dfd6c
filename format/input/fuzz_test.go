package input

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"knapipe/format"
)

// FuzzAuto reaches every reader through detection. The others each hold one
// reader to its format, so that it also meets what detection would divert.
func FuzzAuto(f *testing.F) {
	f.Add(gzipped("1 9\n1 2\n"), byte(0))
	f.Add([]byte("\xff\xfew\x00\n\x007\x00"), byte(1))
	fuzzFormat(f, "auto", plainSamples, scaleSamples, dialectSamples, headerSamples, notationSamples, totalsSamples, jsonSamples, requiredSamples,
		capacityFirstSamples, listSamples, guessSamples, capacitySamples, blankSamples, jsonListSamples, pabulibSamples, modelSamples,
		conditionSamples, groupSamples, publicSamples)
}

func FuzzPlain(f *testing.F)    { fuzzFormat(f, "plain", plainSamples, scaleSamples) }
func FuzzKplib(f *testing.F)    { fuzzFormat(f, "kplib", plainSamples) }
func FuzzJooken(f *testing.F)   { fuzzFormat(f, "jooken", plainSamples) }
func FuzzPisinger(f *testing.F) { fuzzFormat(f, "pisinger", plainSamples) }
func FuzzUKP(f *testing.F)      { fuzzFormat(f, "ukp", plainSamples) }
func FuzzJSON(f *testing.F)     { fuzzFormat(f, "json", jsonSamples, jsonListSamples) }
func FuzzList(f *testing.F)     { fuzzFormat(f, "list", listSamples) }
func FuzzPabulib(f *testing.F)  { fuzzFormat(f, "pabulib", pabulibSamples) }

func FuzzORLibrary(f *testing.F) {
	fuzzFormat(f, "orlib", []sample{{text: "1\n2 2 0\n1 2\n3 4\n5 6\n7 8\n"}, {text: "problem a\n+++\n1 2\n1 2\n9\n3 4\n3\n"}})
}

func FuzzDiscounted(f *testing.F)    { fuzzFormat(f, "discounted", publicSamples) }
func FuzzCapacityFirst(f *testing.F) { fuzzFormat(f, "capacity-first", capacityFirstSamples) }

func FuzzTable(f *testing.F) {
	fuzzFormat(f, "table", dialectSamples, headerSamples, notationSamples, totalsSamples, guessSamples, capacitySamples, blankSamples)
}

// fuzzFormat checks that any input gives sound instances or errors of a known
// class, and the same ones however it arrives and however many threads read it.
func fuzzFormat(f *testing.F, name string, seeds ...[]sample) {
	f.Helper()
	lowerThresholds(f)
	for _, s := range slices.Concat(seeds...) {
		f.Add([]byte(s.text[:min(len(s.text), 500)]), byte(1))
	}
	f.Add([]byte("40 9\n"+strings.Repeat("12 345\n", 40)), byte(0))
	f.Fuzz(func(t *testing.T, text []byte, flags byte) {
		options := optionsOf(flags)
		options.Format, options.Threads = name, 3
		got := readAll(bytes.NewReader(text), options)
		checkSound(t, got)
		options.Threads = 1
		slow := readAll(byteWise(string(text)), options)
		if len(got.lines) == 0 || slow.String() != got.String() {
			t.Fatalf("a byte at a time:\n%s\nbut whole:\n%s", slow, got)
		}
	})
}

func checkSound(t *testing.T, got outcome) {
	t.Helper()
	for _, err := range got.errs {
		if !errors.Is(err, format.ErrInvalid) && !errors.Is(err, format.ErrTooLarge) || strings.ContainsAny(err.Error(), "\n\r\x1b") {
			t.Fatalf("a malformed error: %q", err)
		}
	}
	for _, instance := range got.instances {
		if !isSound(instance) {
			t.Fatalf("an unsound instance: %+v", instance)
		}
	}
}

func optionsOf(flags byte) Options {
	return Options{
		Capacity:    []string{"", "9.5"}[flags&1],
		Columns:     []string{"", "name,weight,profit", "weight=2,profit=-", "count=a"}[flags>>1&3],
		DecimalMark: []string{"", "comma"}[flags>>3&1],
		Decimals:    []*int{nil, new(2)}[flags>>4&1],
		Goal:        []format.Goal{"", format.AtMost, format.AtLeast, format.Exact}[flags>>5&3],
		Unbounded:   flags>>7 == 1,
		Groups:      flags>>5 == 1,
		Limit:       [][]string{nil, {"volume=1..7"}}[flags>>6&flags>>2&1],
	}
}

func isSound(in *format.Instance) bool {
	n := in.Len()
	return len(in.Profit) == n && (in.Count == nil || len(in.Count) == n) && (in.Names == nil || len(in.Names) == n) &&
		!slices.Contains(slices.Concat(in.Profit, in.Weight), math.MinInt64) &&
		!slices.ContainsFunc(in.Count, func(copies int64) bool { return copies < format.Unlimited }) &&
		(in.Groups == nil || len(in.Groups.Of) == n && len(in.Groups.Quota) == len(in.Groups.Names)) &&
		utf8.ValidString(in.Name+" "+strings.Join(in.Names, " ")) && max(in.ProfitDecimals, in.WeightDecimals) <= format.MaxDecimals && in.ValidateLimits() == nil
}
