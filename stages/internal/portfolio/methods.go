package portfolio

// The built-in methods, and the choice among the pieces.

import (
	"slices"
	"sync"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/method/branch"
	"knapipe/stages/internal/method/clusters"
	"knapipe/stages/internal/method/counts"
	"knapipe/stages/internal/method/dp"
	"knapipe/stages/internal/method/few"
	"knapipe/stages/internal/method/halves"
	"knapipe/stages/internal/method/paper"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/maxplus"
	"knapipe/stages/method"
)

// Methods returns the built-in methods, with Algorithm 4 on a convolution or on its own if that is
// nil. Of two with equal claims, the earlier goes first.
func Methods(convolution maxplus.Convolution) []method.Method {
	return []method.Method{
		dp.ByLoss(),
		dp.ByCardinality(),
		dp.BySize(),
		aspirationMethod(),
		halves.Method(),
		few.Method(),
		counts.Method(),
		branch.Method(),
		clusters.Method(),
		paper.Method(convolution),
		limited.TreeMethod(),
		limited.ListsMethod(),
	}
}

// Pieces is what a search is made of. Nothing changes the lists, so searches may share them.
type Pieces struct {
	Bounds  []bound.Bound
	Methods []method.Method
	early   []method.Method // those that the reduce stage uses
	steep   []method.Method // those that aspiration uses
}

// builtIn is made once: a stream of small instances asks for it very often.
var builtIn = sync.OnceValue(func() *Pieces { return newPieces(bound.Set{}.All(), Methods(nil), nil) })

// Choose returns the pieces of the sets, or an error if they cannot be had as asked for.
func Choose(bounds bound.Set, methods method.Set, convolution maxplus.Convolution) (*Pieces, error) {
	if bounds == (bound.Set{}) && methods == (method.Set{}) && convolution == nil {
		return builtIn(), nil
	}
	all := Methods(convolution)
	p := newPieces(bounds.All(), methods.From(all), methods.Spare(all))
	// A name is misspelt if neither set knows it.
	names := slices.Concat(bounds.Unknown(), methods.Unknown(all))
	for _, name := range methods.Without(names...).Unknown(all) {
		if slices.Contains(bounds.Without(name).Unknown(), name) {
			return nil, format.Errorf(format.ErrInvalid, "the options name %q, which is neither a bound nor a method", name)
		}
	}
	if p.steep != nil {
		return p, nil
	}
	// Aspiration has nothing to search with. That matters only if it is all there is.
	others := slices.DeleteFunc(slices.Clone(p.Methods), aspires)
	if len(others) == 0 && len(p.Methods) > 0 {
		return nil, format.Errorf(format.ErrInvalid, "%s is a strategy for other methods, such as dp, and the options leave it none", p.Methods[0].Name)
	}
	return newPieces(p.Bounds, others, nil), nil
}

// Borrow returns an arena for a search, or nil unless the pieces are the built-in ones: a caller's
// own might keep a core beyond the stage's end.
func (p *Pieces) Borrow() *scratch.Arena {
	if !p.IsBuiltIn() {
		return nil
	}
	return scratch.Borrow()
}

// Plain returns the pieces without the methods that search a record with limits themselves, or nil if no other is left.
func (p *Pieces) Plain() *Pieces {
	plain := *p
	if plain.Methods = slices.DeleteFunc(slices.Clone(p.Methods), func(m method.Method) bool { return limited.IsOwn(m.Name) }); len(plain.Methods) == 0 {
		return nil
	}
	return &plain
}

// HasBound reports whether a bound of this name is among the pieces.
func (p *Pieces) HasBound(name string) bool {
	return slices.ContainsFunc(p.Bounds, func(b bound.Bound) bool { return b.Name == name })
}

// HasMethod is HasBound for a method.
func (p *Pieces) HasMethod(name string) bool {
	return slices.ContainsFunc(p.Methods, func(m method.Method) bool { return m.Name == name })
}

// IsBuiltIn reports whether these are the default pieces, which keep nothing of a search.
func (p *Pieces) IsBuiltIn() bool { return p == builtIn() }

// Published returns Algorithm 4, and nothing else.
func Published(convolution maxplus.Convolution) *Pieces {
	return &Pieces{Methods: []method.Method{paper.Method(convolution)}}
}

// isSteep reports whether aspiration runs the method.
func isSteep(m method.Method) bool { return m.Steep && !m.Aspires && !m.Late }

func aspires(m method.Method) bool { return m.Aspires }

func newPieces(bounds []bound.Bound, methods, spare []method.Method) *Pieces {
	p := &Pieces{Bounds: bounds, Methods: methods}
	for _, m := range methods {
		if !m.Late {
			p.early = append(p.early, m)
		}
		if isSteep(m) {
			p.steep = append(p.steep, m)
		}
	}
	if i := slices.IndexFunc(spare, isSteep); p.steep == nil && i >= 0 {
		p.steep = spare[i : i+1]
	}
	return p
}
