// Package stringset holds sets of strings of at most k tokens, and the graph
// through which they flow.
//
// A set is a trie in which equal subtries are one node, and tokens that lead to
// the same subtrie are one branch. A few hundred keywords in each of three
// places are thus three nodes, not millions of strings, and equal sets of one
// [Store] are equal pointers.
package stringset

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/grammar"
)

// Set is an immutable set of strings. The nil *Set is empty.
type Set struct {
	branches []branch     // by the ID of their rest; no token is in two
	first    tokenset.Set // the tokens of all branches
	sameHash *Set
	count    int
	id       int32
	// shortest is the length of the shortest string that is not empty and can
	// be continued; longest counts the end of the input as one more token.
	shortest, longest int32
	nullable          bool
}

type branch struct {
	tokens tokenset.Set
	rest   *Set
}

// endless is the length of a string that does not exist.
const endless = math.MaxInt32 / 2

var (
	// Epsilon holds the empty string alone.
	Epsilon = &Set{id: 1, count: 1, shortest: endless, nullable: true}
	// closed is what follows $end: the empty string, which nothing continues.
	closed = &Set{id: 2, count: 1, shortest: endless, longest: 1}
)

// ID returns a number that no other set of the same Store has.
func (s *Set) ID() int32 {
	if s == nil {
		return 0
	}
	return s.id
}

// Len returns the number of strings, or math.MaxInt if there are more.
func (s *Set) Len() int {
	if s == nil {
		return 0
	}
	return s.count
}

// Nullable reports whether the empty string is in the set.
func (s *Set) Nullable() bool { return s != nil && s.nullable }

// First returns the tokens that begin a string.
func (s *Set) First() tokenset.Set {
	if s == nil {
		return nil
	}
	return s.first
}

// After returns the rest of the strings that begin with token.
func (s *Set) After(token grammar.SymbolID) *Set {
	if s != nil {
		for _, b := range s.branches {
			if b.tokens.Has(token) {
				return b.rest
			}
		}
	}
	return nil
}

// Begins reports whether input begins with a string that no other continues.
// Those are all the strings of a set of lookaheads.
func (s *Set) Begins(input []grammar.SymbolID) bool {
	for ; s != nil && len(s.branches) > 0 && len(input) > 0; input = input[1:] {
		s = s.After(input[0])
	}
	return s != nil && len(s.branches) == 0
}

// All yields the strings in dictionary order, each in a slice of its own.
func (s *Set) All() iter.Seq[[]grammar.SymbolID] {
	return func(yield func([]grammar.SymbolID) bool) {
		if s != nil {
			s.walk(make([]grammar.SymbolID, 0, s.longest), yield)
		}
	}
}

func (s *Set) walk(prefix []grammar.SymbolID, yield func([]grammar.SymbolID) bool) bool {
	if (s.nullable || s == closed) && !yield(append(make([]grammar.SymbolID, 0, len(prefix)), prefix...)) {
		return false
	}
	for token := range s.first.All() {
		if !s.After(token).walk(append(prefix, token), yield) {
			return false
		}
	}
	return true
}

// Least returns the first string in dictionary order of a set that is not empty.
func (s *Set) Least() []grammar.SymbolID {
	for least := range s.All() {
		return least
	}
	return nil
}

// open returns the length of the shortest string that can be continued.
func (s *Set) open() int32 {
	if s.nullable {
		return 0
	}
	return s.shortest
}

// measure fills in what follows from the branches.
func (s *Set) measure() {
	s.shortest = endless
	if s.nullable {
		s.count = 1
	}
	for _, b := range s.branches {
		s.shortest, s.longest = min(s.shortest, b.rest.open()+1), max(s.longest, b.rest.longest+1)
		if tokens := b.tokens.Len(); b.rest.count > (math.MaxInt-s.count)/tokens {
			s.count = math.MaxInt
		} else {
			s.count += tokens * b.rest.count
		}
	}
}

func sortBranches(branches []branch) {
	slices.SortFunc(branches, func(a, b branch) int { return cmp.Compare(a.rest.id, b.rest.id) })
}

func sameBranch(a, b branch) bool { return a.rest == b.rest && slices.Equal(a.tokens, b.tokens) }
