package summary

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Number spells n with its digits in groups of three.
func Number(n int64) string { return grouped(strconv.FormatInt(n, 10)) }

func grouped(digits string) string {
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Rough spells x in full below a billion, and from there on like 1.4e9.
func Rough(x float64) string {
	if math.Abs(x) < 1e9 {
		return Number(int64(math.Round(x)))
	}
	return strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(x, 'e', 1, 64))
}

// Delta spells a bound, which may have saturated.
func Delta(n int64) string {
	if n == math.MaxInt64 {
		return ">" + Rough(float64(n))
	}
	return Rough(float64(n))
}

// Counted spells n with the singular or the plural.
func Counted(n int64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Number(n) + " " + many
}

// Printable shortens text from a record to a line, and escapes whatever a
// terminal would obey and not show.
func Printable(text string) string {
	const longest = 120
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest-1]) + "…"
	}
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}

// Table lays out rows in indented columns. Each letter of align, l or r, says
// which side of a column is flush.
func Table(align string, rows [][]string) string {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var b strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			if align[i] == 'l' {
				line += "  " + cell + padding
			} else {
				line += "  " + padding + cell
			}
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}

// saturatingAdd adds two numbers that are not negative.
func saturatingAdd(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
