package heading

// Some headers name the weight or the profit only in their own trade: a budget
// has an investment, a team has salaries and points. They are a last resort,
// taken only if no usual header fills the role and no second one could.

import (
	"slices"
	"strings"
)

// guessOfWord knows such words, and the usual ones in the plural or in a longer phrase.
func guessOfWord(word string) meaning {
	switch strings.TrimSuffix(word, "s") {
	case "investment", "salary", "salarie", "wage", "spend", "expense", "expenditure", "outlay", "capex", "capital", "fee", "cost", "price":
		return meaning{Weight, money}
	case "effort", "duration", "time", "hour", "minute", "day", "length", "space", "byte", "kg", "weight", "size", "volume", "mas", "masse":
		return meaning{Weight, guess}
	case "amount", "amt", "sum", "total", "payment", "budget":
		return meaning{Weight, vague}
	case "point", "pt", "fpt", "fppg", "projection", "vote", "rating", "return", "payoff", "saving", "income", "impact", "importance",
		"profit", "value", "benefit", "utility", "utilitie", "gain", "reward", "score", "revenue", "npv":
		return meaning{Profit, guess}
	}
	return meaning{}
}

// rateWords mark what is no item's own number, as in "return on investment" and "cumulative cost".
const rateWords = " per on to cumulative running remaining "

// guessOf goes by the noun that heads the phrase: "Initial investment" and
// "Amount due" count, "Payment date" does not.
func guessOf(words []string) (found meaning) {
	switch phrase := strings.Join(words, " "); {
	case phrase == "story points":
		return meaning{Weight, guess}
	case strings.HasSuffix(phrase, "points per game"):
		return meaning{Profit, guess}
	case hasAmong(rateWords, words), isMoment(words):
		return meaning{}
	case strings.HasSuffix(phrase, "amount value"): // as banks export it, beside the amount's currency
		return meaning{Weight, vague}
	}
	for _, word := range slices.Backward(words) {
		switch m := guessOfWord(word); {
		case m.role != Spare && among(qualifiers, word): // the unit in "Effort hours", unless it stands alone
			found = m
		case m.kind == vague && found.role != Spare: // "Total points"
			return found
		case m.role != Spare:
			return m
		case !among(qualifiers+"required needed requested due paid outstanding ", word):
			return found
		}
	}
	return found
}

// isMoment tells a point in time, such as "BookingDateTime" or "Start day", from a length of time.
func isMoment(words []string) bool {
	return endsAmong(" time day hour minute datetime timestamp stamp ", words) &&
		hasAmong(" date datetime timestamp stamp start end created updated modified booking booked posting posted transaction arrival departure unix epoch utc ", words)
}

// isSerial recognises a column that only numbers or names the rows.
func (c *Column) isSerial() bool {
	const serials = " id index idx i no nr number row sku code key num ref reference invoice cheque check " +
		"transaction account order receipt voucher rank date year "
	return strings.HasSuffix(c.Header, "#") || endsAmong(serials, c.words) || isMoment(c.words) || c.meaning.role == Name
}

// guessRoles fills the weight and the profit where the usual words did not.
func (m *Match) guessRoles() {
	m.assign(Weight, meaning{Weight, money}, meaning{Weight, guess})
	m.assign(Profit, meaning{Profit, guess})
	// The columns that the file limits are read even without another role, and the first of them may be the weight.
	for _, c := range m.Where(func(c *Column) bool { return c.isStated && c.Role == Spare }) {
		c.Role = Limited
		if m.isOpen(Weight) {
			c.Role = Weight
		}
	}
	if m.Err == nil && !m.Has(Weight) {
		m.guessVaguely()
	}
	// One odd cell in the first row must not pass a role on to another guess, or to none.
	for _, c := range m.Where(func(c *Column) bool {
		return c.Role == Spare && c.meaning.kind >= money && !c.MayHoldNumbers() && c.Content != Lists
	}) {
		if r := c.meaning.role; m.isOpen(r) || m.Has(r) && m.Columns[m.Index(r)].IsGuessed() {
			c.IfNumbers = m.rules.Names.Errorf("%q could be the %s, but its first cell is no number: mend that, or give {Ignore} %[1]q", c.Header, r)
		}
	}
	// A table with one column of numbers leaves nothing to doubt.
	switch weight, profit := m.Index(Weight), m.Index(Profit); {
	case weight < 0:
	case profit >= 0 && (m.Columns[weight].IsGuessed() || m.Columns[profit].IsGuessed()):
		m.note("%q is read as the weight, and %q as the profit", m.Columns[weight].Header, m.Columns[profit].Header)
	case m.Columns[weight].IsGuessed() && m.Has(Count):
		m.note("%q is read as the weight of one copy", m.Columns[weight].Header)
	}
}

// guessVaguely takes an amount for the weight. It may as well be a count, so it must be
// the only column of numbers left. "Budget" is the weight only if no other column can be.
func (m *Match) guessVaguely() {
	amounts := m.candidates(meaning{Weight, vague}).Where(func(c *Column) bool { return !c.isSerial() }).butNot((*Column).namesCapacity)
	if len(amounts) == 0 {
		return
	}
	left := m.Where(func(c *Column) bool {
		return c.Role == Spare && c.MayHoldNumbers() && !c.isSerial() && !c.IsIgnored && (!c.namesCapacity() || amounts[0].namesCapacity())
	})
	amounts[0].Role = Weight
	if len(left) > 1 {
		m.failSeveral(Weight, left)
	}
}

// GuessName takes the first spare column of text for the names, if no header claims them. Some are
// better than others: a short name or a player says more than a position, and anything more than a date.
func (m *Match) GuessName() {
	weight := m.Columns[m.Index(Weight)]
	merit := func(c *Column) int {
		isText, isDate := c.Content == Text, c.has(" date year ")
		switch {
		case c.Role != Spare && c.Role != Serial || c.meaning.role == Required || c.Suspicion != Innocent:
			return 0
		case weight.meaning.kind == vague && c.isSerial() && !isDate, isText && endsAmong(" name ", c.words),
			isText && weight.IsGuessed() && c.has(" player nickname "):
			return 3
		case !isText:
			return 0
		case isDate || isMoment(c.words):
			return 1
		}
		return 2
	}
	if best := slices.MaxFunc(m.Columns, func(a, b *Column) int { return merit(a) - merit(b) }); merit(best) > 0 && m.isOpen(Name) {
		best.Role = Name
	}
}
