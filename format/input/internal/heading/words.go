package heading

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"knapipe/format/input/internal/number"
)

// A meaning is what the words of a header suggest.
type meaning struct {
	role Role
	kind headerKind
}

type headerKind int

const (
	usual    headerKind = iota
	cost                // a weight, but the profit where cost is minimised
	price               // the profit or the weight, whichever has no column
	total               // the profit or the weight, if no other is and there are no counts
	fallback            // has its role unless another column has a better claim

	// The rest are guesses.
	money // a weight that is spent
	guess // a weight or a profit
	vague // an amount of anything
)

// meaningOfWord knows the usual synonyms.
func meaningOfWord(word string) meaning {
	switch word {
	case "profit", "profits", "value", "values", "val", "benefit", "benefits", "utility", "gain", "reward", "worth",
		"score", "revenue", "npv", "p", "v":
		return meaning{Profit, usual}
	case "weight", "weights", "wt", "size", "sizes", "mass", "volume", "w":
		return meaning{Weight, usual}
	case "cost", "costs":
		return meaning{Weight, cost}
	case "price", "prices":
		return meaning{Weight, price}
	case "name", "names":
		return meaning{Name, usual}
	case "item", "items", "label", "title", "product", "project", "description", "article", "object":
		return meaning{Name, fallback}
	case "capacity", "capacities":
		return meaning{Capacity, usual}
	}
	if among(countNames+mayCountNames, word) {
		return meaning{Count, usual}
	}
	return meaning{}
}

// isQualifier knows the words that leave a header's meaning as it is.
func isQualifier(word string) bool {
	switch word {
	case "unit", "each", "in", "of", "on", "hand", "file", "max", "maximum", "net", "gross", "expected", "estimated", "est",
		"kg", "g", "mg", "t", "lb", "lbs", "oz", "grams", "tons", "tonnes", "l", "ml", "m", "cm", "mm", "m3",
		"b", "kb", "mb", "gb", "tb", "kib", "mib", "gib", "bytes", "h", "hours", "days", "min", "minutes", "s", "pcs", "pts", "points",
		"usd", "eur", "gbp", "jpy", "chf", "dollars", "euros":
		return true
	}
	return false
}

// meaningOf reads a header such as "Weight (kg)", "item_name" or "unitCost".
func meaningOf(header []byte) meaning {
	words := Words(header)
	if m, ok := conditionOf(header, words); ok {
		return m
	}
	if r := linkOf(words); r != Spare {
		return meaning{r, usual}
	}
	if m := usualMeaningOf(words); m.role != Spare {
		return m
	}
	return guessOf(words)
}

// RoleOf returns the role that a header suggests by itself.
func RoleOf(header []byte) Role { return meaningOf(header).role }

func usualMeaningOf(words []string) (found meaning) {
	if per := slices.Index(words, "per"); per >= 0 {
		if !slices.Contains([]string{"unit", "item", "piece", "copy"}, strings.Join(words[per+1:], " ")) {
			return meaning{} // a rate, such as the value per kg
		}
		words = words[:per]
	}
	for _, word := range words {
		switch m := meaningOfWord(word); {
		case word == "total":
		case m.role == Spare && isQualifier(word):
		case m.role == Spare:
			return meaning{}
		case found.role == Spare || found.kind == fallback:
			found = m
		case m.kind != fallback && m.role != found.role:
			return meaning{}
		}
	}
	if slices.Contains(words, "total") && found.role != Capacity {
		found.kind = total
	}
	return found
}

// Words returns the words outside brackets, in lower case. A slash is "per".
func Words(header []byte) []string {
	const longest = 200
	if len(header) > longest {
		return nil
	}
	var spaced []rune
	depth, last := 0, ' '
	for _, r := range bytes.Runes(number.AppendFolded(nil, header)) {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth = max(depth-1, 0)
		}
		if r == '/' && depth == 0 {
			spaced = append(spaced, []rune(" per")...)
		}
		if unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced = append(spaced, ' ')
		}
		last = r
		if depth > 0 || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		spaced = append(spaced, unicode.ToLower(r))
	}
	return strings.Fields(string(spaced))
}

// IsMoney recognises a cost, a price or the like.
func IsMoney(header []byte) bool {
	m := meaningOf(header)
	return m.kind == money || m.kind == vague || slices.ContainsFunc(Words(header), func(word string) bool {
		kind := meaningOfWord(word).kind
		return kind == cost || kind == price
	})
}

// isSerial recognises the header of a column that only numbers the rows.
func isSerial(header []byte) bool {
	words := Words(header)
	serial := []string{"id", "index", "idx", "i", "no", "nr", "number", "row", "sku", "code", "key",
		"num", "ref", "reference", "invoice", "cheque", "check", "transaction", "account", "order", "receipt", "voucher", "rank", "date", "year"}
	return bytes.HasSuffix(header, []byte("#")) || len(words) > 0 && slices.Contains(serial, words[len(words)-1]) ||
		isMoment(words) || meaningOf(header).role == Name
}

// isLoss recognises the header of something that people want less of.
func isLoss(header []byte) bool {
	words := Words(header)
	return len(words) > 0 && among(" loss losses error errors risk risks penalty penalties distortion ", words[len(words)-1])
}
