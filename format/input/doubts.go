package input

import (
	"fmt"
	"slices"

	"knapipe/format"
)

// checkCost refuses to guess whether a cost is what --at-least minimises, or
// what it must reach.
func (m *match) checkCost() error {
	i := slices.Index(m.roles, weight)
	if m.settings.Goal != format.AtLeast || !isMoney(m.headers[i]) || !m.has(profit) ||
		m.settings.columns.headers[weight] != "" || m.settings.columns.headers[profit] != "" {
		return nil
	}
	return fmt.Errorf("under --at-least, %s could be what to minimise or what to reach: "+
		"choose with --columns profit=HEADER,weight=HEADER", quote(m.headers[i]))
}

// checkSubsetSum refuses to do without a profit while an unknown column of
// numbers could be it. It judges each column by its first value.
func (m *match) checkSubsetSum(values [][]byte) error {
	for i, value := range values[:min(len(values), len(m.unjudged))] {
		if !m.unjudged[i] || len(value) == 0 {
			continue
		}
		m.unjudged[i] = false
		header := m.headers[i]
		serial := isSerial(header) || len(headerWords(header)) == 0 && (string(value) == "0" || string(value) == "1")
		turnedOff := m.settings.columns.headers[m.meanings[i].role] == noColumn
		if m.roles[i] == spare && !serial && !turnedOff && readNumber(value).valid() {
			return fmt.Errorf("is %s the profit? Say so with --columns profit=HEADER, or ask for subset sum with --columns profit=-",
				quote(header))
		}
	}
	return nil
}

// noteUnread points out the spare columns that may be meant to limit the copies.
// The values are those of the first item.
func (m *match) noteUnread(b *builder, at place, values [][]byte) {
	countNoted := b.unbounded || m.settings.columns.headers[count] != ""
	for i, header := range m.headers {
		switch {
		case m.roles[i] != spare:
		case m.isOpen(required) && mayBeRequired(header):
			b.note(at, quote(header)+" is not read: if it says what must be taken, give --columns min=HEADER")
		case countNoted || i >= len(values) || !readNumber(values[i]).valid():
		case m.meanings[i] == meaning{count, fallback}, m.isOpen(count) && mayBeCount(header):
			b.note(at, quote(header)+" is not read: if it is the number of copies, give --columns count=HEADER")
			countNoted = true
		}
	}
}
