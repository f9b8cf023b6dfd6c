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

	subject []string // what the limit is on, in the singular
}

// NewLabel reads a label.
func NewLabel(text string) Label {
	words := Words(text)
	l := Label{Text: strings.TrimSpace(text), Certainty: NamesCapacity(text)}
	isUpper := hasAmong(upperWords, words) || strings.ContainsAny(text, "<≤")
	if last := len(words) - 1; isUpper && last > 0 && words[last] == "min" { // minutes, as in "time_limit_min"
		words = words[:last]
	}
	switch phrase := strings.Join(words, " "); {
	case len(words) > 1 && endsAmong(" year code id date name owner type ", words) && !slices.Contains(words, "per"):
	case hasAmong(lowerWords, words) || strings.ContainsAny(text, ">≥"):
		l.Side = Lower
	case isUpper:
		l.Side = Upper
	case hasAmong(unclearWords, words) || l.Certainty != No || phrase == "k" || among(" team squad roster lineup ", strings.TrimSuffix(phrase, " size")) && len(words) == 2:
		l.Side = Unclear
	}
	l.subject = subjectOf(without(upperWords+lowerWords+unclearWords, words))
	if l.Side == Upper && slices.Equal(l.subject, []string{"weight"}) { // "Subject to weight <=" says what "Max weight" does
		l.Certainty = max(l.Certainty, Perhaps)
	}
	return l
}

// subjectOf drops the words that say nothing, and a unit unless it stands alone, as in "Max hours".
func subjectOf(words []string) []string {
	words = without(emptyWords, words)
	if nouns := without(qualifiers, words); len(nouns) > 0 {
		words = nouns
	}
	for i, word := range words {
		words[i] = strings.TrimSuffix(word, "s")
	}
	return words
}

// HasSide reports whether the label is plainly that of an upper or of a lower limit.
func (l Label) HasSide() bool { return l.Side == Upper || l.Side == Lower }

// IsCapacity reports whether the label, if it is about the weight, states the capacity of a goal
// with this side. A "capacity" or a "target" does under any goal.
func (l Label) IsCapacity(goal Side) bool {
	return l.Side == goal || l.Certainty == Surely || l.Side == Unclear && l.Certainty == Perhaps
}

// IsOutright reports whether the label says a maximum or a minimum of something, which no title would.
func (l Label) IsOutright() bool {
	return len(l.subject) > 0 && hasAmong(" max maximum min minimum most least limit ", Words(l.Text))
}

// MayBeCapacity recognises "Truck capacity", "Annual budget" and "Max size".
func (l Label) MayBeCapacity() bool {
	return hasAmong(" capacity budget ", Words(l.Text)) || l.Side == Upper && RoleOf(strings.Join(l.subject, " ")) == Weight
}

// CountsItems recognises "Max items" and "Minimum number of players". Items may also be called as their names' header is.
func (l Label) CountsItems(nameHeader string) bool {
	return len(l.subject) > 0 && (len(without(itemWords, l.subject)) == 0 || slices.Equal(l.subject, subjectOf(Words(nameHeader))))
}

// Subjects returns those of some columns of numbers that the label may be about: those that it names,
// or else the one that its number stands under, or else for a budget those that hold money.
func (l Label) Subjects(numeric Columns) Columns {
	found := numeric.Where(func(c *Column) bool {
		isSetting := l.Side == NoLimit && (c.isSerial() || c.has(" week month quarter season period version ")) // nobody limits a sum of years
		isOwn := l.Side != NoLimit && strings.TrimSpace(c.Header) == l.Text
		return len(l.subject) > 0 && slices.Equal(subjectOf(Words(c.Header)), l.subject) && !isSetting && !isOwn
	})
	if role := RoleOf(l.Under); len(found) == 0 && l.Side != NoLimit && l.Under != "" && role != Profit && role != Count {
		found = numeric.Where(func(c *Column) bool { return c.Header == l.Under })
	}
	if len(found) > 0 || !hasAmong(" budget budgets ", Words(l.Text)) {
		return found
	}
	isSpent := func(word string) bool { return guessOfWord(word).kind == money }
	return numeric.Where(func(c *Column) bool { // "Budget 2027" is about "Cost 2027"
		words := Words(c.Header)
		return slices.ContainsFunc(words, isSpent) && !hasAmong(rateWords, words) &&
			(len(l.subject) == 0 || slices.Equal(subjectOf(slices.DeleteFunc(words, isSpent)), l.subject))
	})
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
func NamesCapacity(label string) Certainty {
	if !MayLimit([]byte(label)) {
		return No
	}
	if RoleOf(label) == Capacity {
		return Surely
	}
	words := slices.DeleteFunc(Words(label), func(word string) bool {
		return among(qualifiers+"total available ", word) && word != "max" && word != "maximum"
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

// MayLimit rules out nearly all labels that name neither the capacity nor a limit on the items. One with full-width letters may.
func MayLimit(label []byte) bool {
	return limitSyllables.areIn(label) || bytes.IndexByte(label, 0xef) >= 0
}

const totalsWords = " total totals subtotal subtotals sum summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis somme totale totaal suma summa "

// SpeaksOfTotals recognises "North Total" too.
func SpeaksOfTotals(label []byte) bool {
	return totalsSyllables.areIn(label) && hasAmong(totalsWords, Words(string(label)))
}

// IsTotals recognises a label that speaks of totals, and of nothing else.
func IsTotals(label []byte) bool {
	return SpeaksOfTotals(label) && len(without(totalsWords+"grand sub ", Words(string(label)))) == 0
}

// Each row's label is searched for such words, so a quick search for their syllables comes first.
var (
	limitSyllables  = newSyllables("cap" + "bud" + "tar" + "lim" + "max" + "min" + "kna")
	totalsSyllables = newSyllables("tot" + "sum" + "som" + "ges" + "erg")
)

// syllables of three letters each stand side by side, and each byte has a bit for every place that holds it.
type syllables [256]uint32

func newSyllables(letters string) (s syllables) {
	for place, letter := range []byte(letters) {
		s[letter] |= 1 << place
	}
	return s
}

// areIn is the shift-and search: after each byte, a bit marks every syllable's letter up to which it matches.
func (s *syllables) areIn(label []byte) bool {
	const firstLetters = 0o1111111111
	var matched, ever uint32
	for _, c := range label {
		matched = (matched<<1 | firstLetters) & s[c|0x20]
		ever |= matched
	}
	return ever&(firstLetters<<2) != 0
}
