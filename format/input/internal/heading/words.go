package heading

import (
	"slices"
	"strings"
	"unicode"

	"knapipe/format/input/internal/number"
)

// Words returns the words outside brackets, in lower case. A slash is "per".
func Words(header string) []string {
	const longest = 200
	if len(header) > longest {
		return nil
	}
	var spaced strings.Builder
	depth, last := 0, ' '
	for _, r := range string(number.AppendFolded(nil, []byte(header))) {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth = max(depth-1, 0)
		case r == '/' && depth == 0:
			spaced.WriteString(" per")
		case unicode.IsUpper(r) && unicode.IsLower(last):
			spaced.WriteByte(' ')
		}
		last = r
		if depth > 0 || !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		spaced.WriteRune(unicode.ToLower(r))
	}
	return strings.Fields(spaced.String())
}

// among reports whether a word is in a list, which has a space on either side of each. A phrase is in none.
func among(list, word string) bool {
	for rest := list; word != ""; {
		at := strings.Index(rest[1:], word)
		if at < 0 {
			break
		}
		if rest[at] == ' ' && strings.HasPrefix(rest[at+1+len(word):], " ") {
			return !strings.Contains(word, " ")
		}
		rest = rest[at+1:]
	}
	return false
}

func hasAmong(list string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return among(list, word) })
}

func endsAmong(list string, words []string) bool {
	return len(words) > 0 && among(list, words[len(words)-1])
}

func without(list string, words []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return among(list, word) })
}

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

// qualifiers leave a header's meaning as it is.
const qualifiers = " unit each in of on hand file max maximum net gross expected estimated est " +
	"kg g mg t lb lbs oz grams tons tonnes l ml m cm mm m3 b kb mb gb tb kib mib gib bytes h hours days min minutes s " +
	"pcs pts points usd eur gbp jpy chf dollars euros "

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
	if among(countNames, word) {
		return meaning{Count, usual}
	}
	return meaning{}
}

// meaningOf reads a header such as "Weight (kg)", "item_name" or "unitCost". Where the
// profit is minimised, it may be called as something that people want less of.
func meaningOf(header string, minimises bool) meaning {
	words := Words(header)
	if minimises && endsAmong(" loss losses error errors risk risks penalty penalties distortion ", words) {
		return meaning{Profit, usual}
	}
	if m, ok := conditionOf(header, words); ok {
		return m
	}
	if m := usualMeaningOf(words); m.role != Spare {
		return m
	}
	return guessOf(words)
}

// RoleOf returns the role that a header suggests by itself.
func RoleOf(header string) Role { return meaningOf(header, false).role }

func usualMeaningOf(words []string) (found meaning) {
	if per := slices.Index(words, "per"); per >= 0 {
		if !among(" unit item piece copy ", strings.Join(words[per+1:], " ")) {
			return meaning{} // a rate, such as the value per kg
		}
		words = words[:per]
	}
	for _, word := range without(qualifiers+"total ", words) {
		switch m := meaningOfWord(word); {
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

// IsMoney recognises a cost, a price or the like.
func IsMoney(header string) bool {
	kind := meaningOf(header, false).kind
	return kind == money || kind == vague || hasAmong(" cost costs price prices ", Words(header))
}
