package heading

import (
	"bytes"
	"slices"
	"strings"
)

// A file may put a label beside a number outside its items, as in "Max volume, 14". The
// label's words say whether the number is a limit, on which side, and on what.

// A Side is the direction in which a label limits something.
type Side int

// The sides.
const (
	NoLimit Side = iota
	Upper
	Lower
	Unclear // the label asks for something, as "Target volume" and "Team size" do
)

const (
	upperWords   = " max maximum maximal limit limits cap capacity capacities budget budgets most upper ceiling available allowed allowance "
	lowerWords   = " min minimum least lower floor "
	unclearWords = " target required demand quota quotas constraint constraints rhs exactly choose pick select cardinality bins knapsacks "
	// emptyWords add nothing to what a label is about.
	emptyWords = " at the of to in be is for total overall sum subject bound no more than number num "
	itemWords  = " item count piece copie player project selected chosen taken "
)

// A Label is the words beside such a number.
type Label struct {
	Text string
	// Under is the header of the column that the number stands under, if its place may say what it limits.
	Under string
	Side  Side
	// Certainty is that with which the label names the capacity.
	Certainty Certainty

	subject  []string // what the limit is on, in the singular
	isBudget bool
	isEither bool // the word is "capacity" or "target", whose side is that of the goal
}

// NewLabel reads a label.
func NewLabel(text []byte) Label {
	words := Words(text)
	l := Label{Text: string(bytes.TrimSpace(text)), Certainty: NamesCapacity(text), isBudget: hasAmong(" budget budgets ", words)}
	isUpper := hasAmong(upperWords, words) || bytes.ContainsAny(text, "<≤")
	if last := len(words) - 1; isUpper && last > 0 && words[last] == "min" { // minutes, as in "time_limit_min"
		words = words[:last]
	}
	switch phrase := strings.Join(words, " "); {
	case len(words) > 1 && among(" year code id date name owner type ", words[len(words)-1]) && !slices.Contains(words, "per"):
	case hasAmong(lowerWords, words) || bytes.ContainsAny(text, ">≥"):
		l.Side = Lower
	case isUpper:
		l.Side = Upper
	case hasAmong(unclearWords, words) || l.Certainty != No || phrase == "k" || among(" team squad roster lineup ", strings.TrimSuffix(phrase, " size")) && len(words) == 2:
		l.Side = Unclear
	}
	l.subject = subjectOf(without(upperWords+lowerWords+unclearWords, words))
	l.isEither = l.Certainty == Surely || l.Side == Unclear && l.Certainty == Perhaps
	return l
}

// subjectOf drops the words that say nothing, and a unit unless it stands alone, as in "Max hours".
func subjectOf(words []string) []string {
	words = without(emptyWords, words)
	if nouns := slices.DeleteFunc(slices.Clone(words), isQualifier); len(nouns) > 0 {
		words = nouns
	}
	for i, word := range words {
		words[i] = strings.TrimSuffix(word, "s")
	}
	return words
}

// IsCapacity reports whether the label, if it is about the weight, states the capacity of a goal with this side.
func (l Label) IsCapacity(goal Side) bool { return l.isEither || l.Side == goal }

// IsOutright reports whether the label says a maximum or a minimum of something, which no title would.
func (l Label) IsOutright() bool {
	return len(l.subject) > 0 && hasAmong(" max maximum min minimum most least limit ", Words([]byte(l.Text)))
}

// MayBeCapacity recognises "Truck capacity" and "Annual budget".
func (l Label) MayBeCapacity() bool { return hasAmong(" capacity budget ", Words([]byte(l.Text))) }

// CountsItems recognises "Max items" and "Minimum number of players". Items may also be called as their names' header is.
func (l Label) CountsItems(nameHeader string) bool {
	return len(l.subject) > 0 && (len(without(itemWords, l.subject)) == 0 || slices.Equal(l.subject, subjectOf(Words([]byte(nameHeader)))))
}

// Columns returns the columns of numbers that the label may be about: those that it names, or else
// the one that its number stands under, or else for a budget those that hold money.
func (l Label) Columns(headers [][]byte, holdsNumbers func(column int) bool) (found []int) {
	isOwn := func(header []byte) bool { return len(header) > 0 && string(bytes.TrimSpace(header)) == l.Text }
	isSpent := func(word string) bool { return guessOfWord(word).kind == money }
	for _, suits := range []func(header []byte) bool{
		func(header []byte) bool {
			return len(l.subject) > 0 && slices.Equal(subjectOf(Words(header)), l.subject) && (l.Side == NoLimit || !isOwn(header))
		},
		func(header []byte) bool {
			return l.Side != NoLimit && l.Under != "" && string(header) == l.Under && RoleOf(header) != Profit && RoleOf(header) != Count
		},
		func(header []byte) bool { // "Budget 2027" is about "Cost 2027"
			words := Words(header)
			return l.isBudget && slices.ContainsFunc(words, isSpent) && !slices.ContainsFunc(words, isRateWord) &&
				(len(l.subject) == 0 || slices.Equal(subjectOf(slices.DeleteFunc(words, isSpent)), l.subject))
		},
	} {
		for i, header := range headers {
			if holdsNumbers(i) && suits(header) {
				found = append(found, i)
			}
		}
		if len(found) > 0 {
			break
		}
	}
	return found
}

// A Certainty says how clearly a label names the capacity.
type Certainty int

// The certainties, from the least.
const (
	No      Certainty = iota
	Perhaps           // as "Budget" does
	Surely
)

// NamesCapacity judges a header, a key or the label of a row.
func NamesCapacity(label []byte) Certainty {
	if !MayLimit(label) {
		return No
	}
	if string(label) == "capacity" || meaningOf(label).role == Capacity {
		return Surely
	}
	words := slices.DeleteFunc(Words(label), func(word string) bool {
		return word == "total" || word == "available" || isQualifier(word) && word != "max" && word != "maximum"
	})
	switch strings.Join(words, " ") {
	case "knapsack capacity", "bag capacity", "weight capacity":
		return Surely
	case "budget", "max budget", "budget limit", "target", "target sum", "target amount", "salary cap",
		"cap", "knapsack size", "knapsack limit", "cost limit", "weight limit", "max weight", "maximum weight":
		return Perhaps
	}
	return No
}

// MayLimit rules out nearly all labels that name neither the capacity nor a limit on the items,
// quickly and without allocating.
func MayLimit(label []byte) bool {
	for i := 0; i+3 <= len(label); i++ {
		if label[i] == 0xef { // full-width letters
			return true
		}
		switch lower := [...]byte{label[i] | 0x20, label[i+1] | 0x20, label[i+2] | 0x20}; string(lower[:]) {
		case "cap", "bud", "tar", "lim", "max", "min", "kna":
			return true
		}
	}
	return false
}
