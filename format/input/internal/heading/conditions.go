package heading

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A table has columns of all sorts. One that is wrongly taken for a condition gives a wrong
// answer that looks right, and so does a condition that is passed over. So there is one rule:
//
//	A column sets a condition only under a name in this file, or through Options.Columns.
//	A column that only looks like one raises a Suspicion, and is refused if its cells bear that out.
//
// Each name that is added here changes the problem in files that were read
// right before. Add to the words of the suspicions instead.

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

// linkOf returns the role of a column that names other items, or Spare.
func linkOf(words []string) Role {
	name := strings.Join(without(" item items project projects name names id ids on with mutually ", words), " ")
	switch {
	case strings.Contains(name, " "):
	case among(" requires needs prerequisite prerequisites predecessor predecessors depends dependency dependencies ", name):
		return Requires
	case among(" excludes exclusion exclusions conflicts incompatible ", name), among(" conflict exclusive ", name) && slices.Contains(words, "with"):
		return Excludes
	}
	return Spare
}

// A Claim is a column that sets a condition by a name with other uses too, as a
// MIN of minutes or a Required of dates shows. It counts only if its cells bear it out.
type Claim struct {
	Header string // quoted
	Sure   bool   // then the name leaves no doubt
	// MayBeMinutes says that whole numbers too may show the column to be something else.
	MayBeMinutes bool
}

// ClaimTo returns the claim of the column with the role, if that is open to doubt.
func (m *Match) ClaimTo(r Role) (claim Claim, ok bool) {
	i := slices.Index(m.Roles, r)
	if i < 0 || r != Count && r != Required || m.rules.Columns.Headers[r] != "" || r == Count && m.meanings[i].kind != fallback {
		return Claim{}, false
	}
	words := Words(m.headers[i])
	sure := hasAmong(mustNames, words) || hasAmong(" min minimum ", words) && hasAmong(countNames, words)
	return Claim{source.Quote(m.headers[i]), sure, !sure && m.meanings[i].kind == fallback}, true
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
			m.note("%s is a spare column, and %s has the groups; {PerGroup} HEADER=RANGE limits another's too", quoted, m.headerOf(Group))
		case m.meanings[i].role == Group:
			m.note("%s is a spare column; to limit what is taken from each group, give {Groups}", quoted)
		case countNoted || !m.mayHoldNumbers(i) || m.namesCapacity(i) || m.Suspicion(i) != Innocent:
		case m.isOpen(Count) && mayBeCount(words):
			m.note("%s is a spare column; {Columns} count=HEADER reads it as the number of copies", quoted)
			countNoted = true
		}
	}
}

func mayBeCount(words []string) bool {
	return hasAmong(countNames+mayCountNames+"amount units max maximum limit bound ", words)
}

// A Suspicion is the condition that a spare column's header suggests.
type Suspicion int

// The suspicions.
const (
	Innocent   Suspicion = iota
	Ticks                // "Locked": items must be taken, or must not
	Copies               // "Max per order": numbers limit the copies
	Sets                 // "Category budget", "Conflict group": any cell puts a limit on a set of items
	Parents              // the items that another needs, if the cells name any
	Currencies           // the numbers add up only if the cells agree
	Units                // likewise, if the cells are units of the weight
)

// Suspicion judges a spare column.
func (m *Match) Suspicion(column int) Suspicion { return m.suspicions[column] }

func (m *Match) suspect(column int) Suspicion {
	header := m.headers[column]
	words := Words(header)
	const limits, links = " max maximum limit limits bound bounds min minimum lower upper allowed ", " exclusive exclusion conflict alternative "
	switch isStock := hasAmong(" stock available ", words) && hasAmong(lowerWords, words); {
	case m.isTurnedOff(column) || len(words) == 0 || isStock:
		return Innocent
	case hasAmong(" currency currencies ccy curr ", words), column < len(m.first) && number.IsCurrency(m.first[column]):
		return Currencies
	case among(" unit units uom ", words[len(words)-1]) && !m.mayHoldNumbers(column):
		return Units
	case hasAmong(" parent parents ", words):
		return Parents
	case hasAmong(" group set club team"+groupNames, words) && hasAmong(limits+links+"budget cap quota ", words):
		return Sets
	case hasAmong(limits, words) && !bytes.ContainsAny(header, "([{%$€£°") && !m.rules.Unbounded &&
		len(without(limits+fillers+countNames+mayCountNames+"order purchase person customer ", words)) == 0:
		return Copies
	case m.rules.Columns.Headers[Required] == "" && (words[0] == "required" && !bytes.ContainsAny(header, "([{") || hasAmong(mustNames+"essential locked lock forced ", words)),
		hasAmong(" exclude excluded banned forbidden ", words):
		return Ticks
	}
	return Innocent
}

// assignLinks gives out the columns that name other items, and one of ids that they may name them by.
func (m *Match) assignLinks() error {
	err := cmp.Or(m.assign(Requires, meaning{Requires, usual}), m.assign(Excludes, meaning{Excludes, usual}))
	isLinked := m.Has(Requires) || m.Has(Excludes)
	for i := range m.headers {
		isLinked = isLinked || m.Roles[i] == Spare && m.Suspicion(i) == Parents
	}
	for i, header := range m.headers {
		if words := Words(header); isLinked && m.Roles[i] == Spare && m.isOpen(Serial) && m.Suspicion(i) == Innocent &&
			(string(header) == "#" || len(words) > 0 && among(" id txid no nr number code ref key index ", words[len(words)-1])) {
			m.Roles[i] = Serial
		}
	}
	return err
}

// StatesCondition judges a key of a JSON instance that is not read, with its value in lower case.
func StatesCondition(key []byte, value string, isContainer bool) bool {
	words, r := Words(key), RoleOf(key)
	switch {
	case NewLabel(key).Side != NoLimit, r == Required, r == Requires, r == Excludes, isContainer && (r == Count || r == Group):
		return true
	case hasAmong(" objective sense direction mode type variant problem ", words):
		return strings.HasPrefix(value, "min") || among(" unbounded fractional exact cover ", value)
	case hasAmong(" maximize maximise ", words):
		return value == "false"
	}
	return hasAmong(mustNames+"requires conflict conflicts exclude excluded exclusive forbidden banned locked forced "+
		"unbounded unlimited repeat repeats repetition repetitions fractional divisible ", words)
}
