package heading

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Some headers name the weight or the profit only in their own trade: a budget
// has an investment, a team has salaries and points. They are a last resort,
// taken only if no usual header fills the role and no second one could.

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

// guessOf goes by the noun that heads the phrase: "Initial investment" and
// "Amount due" count, "Payment date" does not.
func guessOf(words []string) (found meaning) {
	switch phrase := strings.Join(words, " "); {
	case phrase == "story points":
		return meaning{Weight, guess}
	case strings.HasSuffix(phrase, "points per game"):
		return meaning{Profit, guess}
	case slices.ContainsFunc(words, isRateWord), isMoment(words):
		return meaning{}
	case strings.HasSuffix(phrase, "amount value"): // as banks export it, beside the amount's currency
		return meaning{Weight, vague}
	}
	for _, word := range slices.Backward(words) {
		switch m := guessOfWord(word); {
		case m.role != Spare && isQualifier(word): // the unit in "Effort hours", unless it stands alone
			found = m
		case m.role != Spare:
			if m.kind == vague && found.role != Spare { // "Total points"
				return found
			}
			return m
		case !isQualifier(word) && !slices.Contains([]string{"required", "needed", "requested", "due", "paid", "outstanding"}, word):
			return found
		}
	}
	return found
}

// isRateWord marks what is no item's own number, as in "return on investment" and "cumulative cost".
func isRateWord(word string) bool {
	return slices.Contains([]string{"per", "on", "to", "cumulative", "running", "remaining"}, word)
}

// isMoment tells a point in time, such as "BookingDateTime" or "Start day", from a length of time.
func isMoment(words []string) bool {
	return len(words) > 0 && among(" time day hour minute datetime timestamp stamp ", words[len(words)-1]) &&
		hasAmong(" date datetime timestamp stamp start end created updated modified booking booked posting posted transaction arrival departure unix epoch utc ", words)
}

// guessRoles fills the weight and the profit where the usual words did not.
func (m *Match) guessRoles() error {
	for i, header := range m.headers {
		if m.meanings[i].kind >= money && m.Has(Count) && slices.Contains(Words(header), "total") {
			m.meanings[i] = meaning{} // that of all copies
		}
	}
	err := cmp.Or(
		m.assign(Weight, meaning{Weight, money}, meaning{Weight, guess}),
		m.assign(Profit, meaning{Profit, guess}),
	)
	if m.assignStated(); err == nil && !m.Has(Weight) {
		err = m.guessVaguely()
	}
	// A table with one column of numbers leaves nothing to doubt.
	switch weight, profit := slices.Index(m.Roles, Weight), slices.Index(m.Roles, Profit); {
	case weight < 0:
	case profit >= 0 && (m.IsGuessed(weight) || m.IsGuessed(profit)):
		m.note("%s is read as the weight, and %s as the profit", source.Quote(m.headers[weight]), source.Quote(m.headers[profit]))
	case m.IsGuessed(weight) && m.Has(Count):
		m.note("%s is read as the weight of one copy", source.Quote(m.headers[weight]))
	}
	return err
}

// guessVaguely takes an amount for the weight. It may as well be a count, so it
// must be the only column of numbers left.
func (m *Match) guessVaguely() error {
	isVague := func(i int) bool { return m.meanings[i].kind == vague }
	var left []int
	for i, r := range m.Roles {
		if r == Spare && m.mayHoldNumbers(i) && !isSerial(m.headers[i]) && !m.isTurnedOff(i) {
			left = append(left, i)
		}
	}
	// "Budget" is the weight only if no other column can be.
	if others := slices.DeleteFunc(slices.Clone(left), m.namesCapacity); slices.ContainsFunc(others, isVague) {
		left = others
	}
	k := slices.IndexFunc(left, isVague)
	if k < 0 {
		return nil
	}
	m.Roles[left[k]] = Weight
	if len(left) > 1 {
		return m.errSeveral(Weight, left)
	}
	return nil
}

// IsGuessed reports whether a column has its role only for want of a better.
func (m *Match) IsGuessed(column int) bool {
	return m.meanings[column].kind >= money && m.Roles[column] < Roles && m.rules.Columns.Headers[m.Roles[column]] == "" &&
		!m.stated[column] && !slices.ContainsFunc(m.rules.Limits, func(l Limit) bool { return Find(l.Header, m.headers) == column })
}

// mayHoldNumbers goes by the first item, if there is one.
func (m *Match) mayHoldNumbers(column int) bool {
	return m.first == nil || column < len(m.first) && (number.Read(m.first[column]).Valid() || number.IsDash(m.first[column]))
}
