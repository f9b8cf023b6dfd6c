package heading

import (
	"bytes"
	"slices"
	"strings"

	"knapipe/format/input/internal/source"
)

// A table has columns of all sorts, and one that is wrongly taken for a condition
// gives a wrong answer that looks right. So there is one rule:
//
//	A column sets a condition only under a name in this file, or through
//	Options.Columns. A note then says so, unless the name leaves no doubt.
//	A column that looks like a condition, and sets none, gets a note too.
//
// Each name that is added here changes the problem in files that were read
// right before. Add to the words that get a note instead.

// The names. A list of words has a space on either side of each.
const (
	countNames    = " count counts quantity quantities qty copies multiplicity stock "
	mayCountNames = " available pieces "
	mustNames     = " mandatory compulsory obligatory must "
	groupNames    = " category categories class classes position positions slot slots "
	// fillers may stand beside a name, as in "Must take? (y/n)" and "Max items".
	fillers = " is have take include item items project units number of pcs per y n yes no x true false 0 1 "
)

func among(words, word string) bool { return strings.Contains(words, " "+word+" ") }

func hasAmong(list string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return among(list, word) })
}

func without(list string, words []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return among(list, word) })
}

// conditionOf returns the meaning of a header that may set a condition, or ok
// for one that has such a word and must get no other meaning. The plain names of
// the count take units and qualifiers as a weight does, and are left to usualMeaningOf.
func conditionOf(header []byte, words []string) (m meaning, ok bool) {
	switch name := strings.Join(without(" item id name ", words), " "); {
	case name == "group" || name == "groups":
		return meaning{Group, usual}, true
	case among(groupNames, name) && !strings.Contains(name, " "):
		return meaning{Group, fallback}, true
	}
	words = without(fillers, words)
	rest := without(countNames+mayCountNames, words)
	if len(rest) == 0 || len(without(mustNames+"required min minimum ", rest)) > 0 && len(without(" max maximum ", rest)) > 0 {
		return meaning{}, false
	}
	// "Max (°C)" and "Required (hours)" measure something.
	bracketed := Words(bytes.Map(func(r rune) rune {
		if strings.ContainsRune("([{}])", r) {
			return ' '
		}
		return r
	}, header))
	measures := len(without(fillers+countNames+mayCountNames, bracketed)) > len(rest) || bytes.ContainsAny(header, "%$€£°")
	switch isMax := among(" max maximum ", rest[0]); {
	case isMax && len(words) > len(rest):
		return meaning{Count, usual}, true
	case hasAmong(mustNames, rest):
		return meaning{Required, usual}, true
	case measures || hasAmong(" stock available ", words): // a minimum stock is what stays on the shelf
		return meaning{}, true
	case isMax:
		return meaning{Count, fallback}, true
	case slices.Contains(rest, "required"):
		return meaning{Required, usual}, true
	}
	return meaning{Required, fallback}, true
}

// LimitsCopies recognises a header such as "Mandatory" or "max items".
func LimitsCopies(header []byte) bool {
	m, ok := conditionOf(header, Words(header))
	return ok && m.role != Group
}

// A Certainty says how clearly a label names a condition.
type Certainty int

// The certainties, from the least.
const (
	No      Certainty = iota
	Perhaps           // as "Budget" does
	Surely
)

// NamesCapacity judges a header, a key or the label of a row.
func NamesCapacity(label []byte) Certainty {
	if !MayNameCapacity(label) {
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

// A Claim is a column that sets a condition by a name with other uses too, as a
// MIN of minutes or a Required of dates shows. It counts only if its cells bear it out.
type Claim struct {
	Header string // quoted
	Sure   bool   // then the name leaves no doubt
}

// ClaimTo returns the claim of the column with the role, if that is open to doubt.
func (m *Match) ClaimTo(r Role) (claim Claim, ok bool) {
	i := slices.Index(m.Roles, r)
	if i < 0 || m.rules.Columns.Headers[r] != "" || r == Count && m.meanings[i].kind != fallback {
		return Claim{}, false
	}
	words := Words(m.headers[i])
	sure := hasAmong(mustNames, words) || hasAmong(" min minimum ", words) && hasAmong(countNames, words)
	return Claim{source.Quote(m.headers[i]), sure}, true
}

// noteConditions gives the notes that the headers alone call for. Those on a
// Claim wait for its cells.
func (m *Match) noteConditions() {
	// Without a profit, CheckSubsetSum asks about each column of numbers.
	countNoted := m.rules.Unbounded || m.rules.Columns.Headers[Count] != "" || m.isOpen(Profit)
	for i, header := range m.headers {
		words, quoted := Words(header), source.Quote(header)
		switch {
		case m.Roles[i] == Count && m.meanings[i].kind == usual && m.rules.Columns.Headers[Count] == "":
			if !m.rules.Unbounded && (!hasAmong(countNames, words) || bytes.ContainsAny(header, "([{") || slices.Contains(words, "min")) {
				m.note("%s is read as the number of copies; {Columns} count=- leaves it unread", quoted)
			}
		case m.Roles[i] != Spare || m.isTurnedOff(i):
		case m.meanings[i].role == Group && m.rules.Groups:
			m.note("%s sets no limit: an item is in one group, and that is under %s", quoted, m.headerOf(Group))
		case m.meanings[i].role == Group:
			m.note("%s sets no limit: to limit what is taken from each group, give {Groups}", quoted)
		case mayLinkItems(words):
			m.note("%s is not read: one item cannot depend on another, but for a limit on their group", quoted)
		case m.rules.Columns.Headers[Required] == "" && mayBeRequired(words):
			m.note("%s is not read: if it says what must be taken, give {Columns} min=HEADER", quoted)
		case countNoted || !m.mayHoldNumbers(i) || m.namesCapacity(i):
		case m.meanings[i] == meaning{Count, fallback}, m.isOpen(Count) && mayBeCount(words):
			m.note("%s is not read: if it is the number of copies, give {Columns} count=HEADER", quoted)
			countNoted = true
		}
	}
}

// The words that look like a condition. They never bring more than a note.

func mayBeCount(words []string) bool {
	return hasAmong(countNames+mayCountNames+"amount units max maximum limit bound ", words)
}

func mayBeRequired(words []string) bool {
	return len(words) > 0 && among(" required min minimum ", words[0]) || hasAmong(mustNames+"essential locked lock forced lower ", words)
}

func mayLinkItems(words []string) bool {
	return hasAmong(" requires needs prerequisite prerequisites predecessor predecessors depends dependency dependencies "+
		"excludes exclude excluded exclusive exclusion exclusions conflict conflicts incompatible ", words)
}
