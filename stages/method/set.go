package method

import "slices"

// A Set is a choice of methods, stated as changes to the built-in ones. The zero Set holds those.
type Set struct {
	change *func([]Method) []Method // a pointer, so that options which hold a Set can be compared
}

// From returns the methods of the set, given the built-in ones.
func (s Set) From(builtIn []Method) []Method {
	if s.change == nil {
		return slices.Clone(builtIn)
	}
	return (*s.change)(builtIn)
}

// With returns the set with more methods.
func (s Set) With(methods ...Method) Set {
	methods = slices.Clone(methods)
	return Set{new(func(builtIn []Method) []Method { return append(s.From(builtIn), methods...) })}
}

// Without returns the set less the methods of these names.
func (s Set) Without(names ...string) Set { return s.filter(slices.Clone(names), false) }

// Only returns the methods of the set that have these names.
func (s Set) Only(names ...string) Set { return s.filter(slices.Clone(names), true) }

func (s Set) filter(names []string, keep bool) Set {
	return Set{new(func(builtIn []Method) []Method {
		return slices.DeleteFunc(s.From(builtIn), func(m Method) bool { return slices.Contains(names, m.Name) != keep })
	})}
}
