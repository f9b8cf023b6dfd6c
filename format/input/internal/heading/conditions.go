package heading

// A table has columns of all sorts. One that is wrongly taken for a condition gives a wrong
// answer that looks right, and so does a condition that is passed over. So there is one rule:
//
//	A column sets a condition only under a name in this file, or through Options.Columns.
//	A column that only looks like one raises a Suspicion, and is refused if its cells bear that out.
//
// Each name that is added here changes the problem in files that were read
// right before. Add to the words of the suspicions instead.

import (
	"slices"
	"strings"
)

// The names.
const (
	sureCountNames = " count counts quantity quantities qty copies multiplicity stock "
	countNames     = sureCountNames + "available pieces "
	mustNames      = " mandatory compulsory obligatory must "
	groupNames     = " category categories class classes position positions slot slots "
	requiresNames  = " requires needs prerequisite prerequisites predecessor predecessors depends dependency dependencies "
	excludesNames  = " excludes exclusion exclusions conflicts incompatible "
	// fillers may stand beside a name, as in "Must take? (y/n)" and "Max items".
	fillers = " is have take include item items project units number of pcs per y n yes no x true false 0 1 "
)

// conditionOf returns the meaning of a header that may set a condition, or ok
// for one that has such a word and must get no other meaning. The plain names of
// the count take units and qualifiers as a weight does, and are left to usualMeaningOf.
func conditionOf(header string, words []string) (m meaning, ok bool) {
	name := strings.Join(without(" item id name ", words), " ")
	link := strings.Join(without(" item items project projects name names id ids on with mutually ", words), " ")
	switch {
	case among(" group groups ", name):
		return meaning{Group, usual}, true
	case among(groupNames, name):
		return meaning{Group, fallback}, true
	case among(requiresNames, link):
		return meaning{Requires, usual}, true
	case among(excludesNames, link), among(" conflict exclusive ", link) && slices.Contains(words, "with"):
		return meaning{Excludes, usual}, true
	}
	rest := without(fillers+countNames, words)
	if len(rest) == 0 || len(without(mustNames+"required min minimum ", rest)) > 0 && len(without(" max maximum ", rest)) > 0 {
		return meaning{}, false
	}
	// "Max (°C)" and "Required (hours)" measure something.
	bracketed := Words(strings.NewReplacer("(", " ", "[", " ", "{", " ").Replace(header))
	measures := len(without(fillers+countNames, bracketed)) > len(rest) || strings.ContainsAny(header, "%$€£°")
	switch isMax := among(" max maximum ", rest[0]); {
	case isMax && hasAmong(countNames, words):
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

// A Claim says how far a column's name supports the condition that it sets. Such names have other uses
// too, as a MIN of minutes or a Required of dates shows, and then the cells must bear the claim out.
type Claim int

// The claims.
const (
	Settled  Claim = iota // the cells have no say
	Sure                  // the name needs no note
	Likely                // it does
	MayBeMin              // it may also be minutes, so even whole numbers can refute it
)

// judgeConditions weighs the claims, and gives the notes that the headers alone call for.
func (m *Match) judgeConditions() {
	chosen := &m.rules.Columns.Headers
	// Without a profit, checkProfit asks about each column of numbers.
	wantsCount := !m.rules.Unbounded && m.isOpen(Count) && !m.isOpen(Profit)
	for _, c := range m.Columns {
		switch {
		case c.Role == Count && chosen[Count] == "" && c.meaning.kind == usual:
			if !m.rules.Unbounded && (!c.has(sureCountNames) || strings.ContainsAny(c.Header, "([{") || c.has(" min ")) {
				m.note("%q is read as the number of copies; {Columns} count=- leaves it unread", c.Header)
			}
		case (c.Role == Count || c.Role == Required) && chosen[c.Role] == "":
			c.Claim = c.claim()
		case c.Role != Spare || c.IsIgnored:
		case c.meaning.role == Group && m.Has(Group):
			m.note("%q is a spare column, and %q has the groups; {PerGroup} HEADER=RANGE limits another's too", c.Header, m.Columns[m.Index(Group)].Header)
		case c.meaning.role == Group:
			m.note("%q is a spare column; to limit what is taken from each group, give {Groups}", c.Header)
		case wantsCount && c.has(countNames) && len(without(fillers+countNames+"in ", c.words)) == 0 && c.Suspicion == Innocent: // "Units available"
			c.Suspicion = Copies
		case wantsCount && c.has(countNames+"amount units max maximum limit bound ") && c.MayHoldNumbers() && !c.namesCapacity() && c.Suspicion == Innocent:
			m.note("%q is a spare column; {Columns} count=HEADER reads it as the number of copies", c.Header)
			wantsCount = false
		}
	}
}

func (c *Column) claim() Claim {
	switch {
	case c.has(mustNames) || c.has(" min minimum ") && c.has(sureCountNames):
		return Sure
	case c.meaning.kind == fallback:
		return MayBeMin
	}
	return Likely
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

func (m *Match) suspect(c *Column) Suspicion {
	const limits, links = " max maximum limit limits bound bounds min minimum lower upper allowed ", " exclusive exclusion conflict alternative "
	switch isStock := c.has(" stock available ") && c.has(lowerWords); {
	case c.IsIgnored || len(c.words) == 0 || isStock:
		return Innocent
	case c.has(" currency currencies ccy curr ") || c.Content == Currency:
		return Currencies
	case endsAmong(" unit units uom ", c.words) && !c.MayHoldNumbers():
		return Units
	case c.has(" parent parents "):
		return Parents
	case c.has(" group set club team"+groupNames) && c.has(limits+links+"budget cap quota "):
		return Sets
	case c.has(limits+"most least ") && !strings.ContainsAny(c.Header, "([{%$€£°") && !m.rules.Unbounded &&
		len(without(limits+fillers+countNames+"at most least order purchase person customer ", c.words)) == 0:
		return Copies
	case m.rules.Columns.Headers[Required] == "" && (c.words[0] == "required" && !strings.ContainsAny(c.Header, "([{") ||
		c.has(mustNames+"essential locked lock forced ")),
		c.has(" exclude excluded banned forbidden "):
		return Ticks
	}
	return Innocent
}

// assignLinks gives out the columns that name other items, and one of ids that they may name them by.
func (m *Match) assignLinks() {
	m.assign(Requires, meaning{Requires, usual})
	m.assign(Excludes, meaning{Excludes, usual})
	isLink := func(c *Column) bool {
		return c.Role == Requires || c.Role == Excludes || c.Role == Spare && c.Suspicion == Parents
	}
	ids := m.Where(func(c *Column) bool {
		return c.Role == Spare && c.Suspicion == Innocent && (c.Header == "#" || endsAmong(" id txid no nr number code ref key index ", c.words))
	})
	if len(ids) > 0 && slices.ContainsFunc(m.Columns, isLink) {
		ids[0].Role = Serial
	}
}

// StatesCondition judges a key of a JSON instance that is not read, with its value in lower case.
func StatesCondition(key, value string, isContainer bool) bool {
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
