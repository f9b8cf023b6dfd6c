package method

import "slices"

// A Set is a choice of methods, stated as changes to the built-in ones. The zero Set holds those.
type Set struct {
	last *change // a pointer, so that options which hold a Set can be compared
}

// A change to an earlier set adds some methods, and drops those that it names, or all but those.
type change struct {
	earlier Set
	added   []Method
	names   []string
	only    bool
}

// With returns the set with more methods.
func (s Set) With(methods ...Method) Set {
	return Set{&change{earlier: s, added: slices.Clone(methods)}}
}

// Only returns the methods of the set that have these names.
func (s Set) Only(names ...string) Set {
	return Set{&change{earlier: s, names: slices.Clone(names), only: true}}
}

// Without returns the set less the methods of these names.
func (s Set) Without(names ...string) Set {
	if len(names) == 0 { // the zero Set stays one, which is how the stages know the default
		return s
	}
	return Set{&change{earlier: s, names: slices.Clone(names)}}
}

// From returns the methods of the set, given the built-in ones.
func (s Set) From(builtIn []Method) []Method {
	if s.last == nil {
		return slices.Clone(builtIn)
	}
	return append(slices.DeleteFunc(s.last.earlier.From(builtIn), s.last.drops), s.last.added...)
}

func (c *change) drops(m Method) bool { return slices.Contains(c.names, m.Name) != c.only }

// Spare returns the methods that Only has passed over, and that Without has not named. A method
// that [Method.Aspires] may still draw on those.
func (s Set) Spare(builtIn []Method) []Method {
	switch c := s.last; {
	case c == nil:
		return nil
	case c.only:
		return append(c.earlier.Spare(builtIn), c.earlier.Without(c.names...).From(builtIn)...)
	default:
		return slices.DeleteFunc(c.earlier.Spare(builtIn), c.drops)
	}
}

// Unknown returns the names given to Only or Without that no method of the set ever had.
// The stages refuse them, but for those of bounds: one list of names may serve both sets.
func (s Set) Unknown(builtIn []Method) (names []string) {
	for c := s.last; c != nil; c = c.earlier.last {
		names, builtIn = slices.Concat(c.names, names), slices.Concat(builtIn, c.added)
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return slices.ContainsFunc(builtIn, func(m Method) bool { return m.Name == name })
	})
}
