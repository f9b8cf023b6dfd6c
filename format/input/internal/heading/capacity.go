package heading

import "knapipe/format/input/internal/source"

// MayNameCapacity rules out nearly all other labels, quickly and without allocating.
func MayNameCapacity(label []byte) bool {
	for i := 0; i+3 <= len(label); i++ {
		if label[i] == 0xef { // full-width letters
			return true
		}
		switch [3]byte{label[i] | 0x20, label[i+1] | 0x20, label[i+2] | 0x20} {
		case [3]byte{'c', 'a', 'p'}, [3]byte{'b', 'u', 'd'}, [3]byte{'t', 'a', 'r'}, [3]byte{'l', 'i', 'm'}, [3]byte{'m', 'a', 'x'}, [3]byte{'k', 'n', 'a'}:
			return true
		}
	}
	return false
}

func (m *Match) namesCapacity(column int) bool { return NamesCapacity(m.headers[column]) != No }

// assignCapacity takes the capacity from the spare column with the best claim to it.
func (m *Match) assignCapacity() error {
	for _, certainty := range [...]Certainty{Surely, Perhaps} {
		var found []int
		for i, header := range m.headers {
			if m.Roles[i] == Spare && m.rules.NeedsCapacity && NamesCapacity(header) == certainty {
				found = append(found, i)
			}
		}
		if len(found) > 1 {
			return m.errorf("both %s and %s could be the capacity, and a knapsack here has only one",
				source.Quote(m.headers[found[0]]), source.Quote(m.headers[found[1]]))
		}
		if len(found) == 1 {
			m.Roles[found[0]] = Capacity
			if certainty == Perhaps {
				m.note("%s is read as the capacity", source.Quote(m.headers[found[0]]))
			}
			break
		}
	}
	return nil
}
