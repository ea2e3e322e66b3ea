// Package tokenset holds sets of terminals, and the graph through which FIRST,
// FOLLOW and lookaheads flow.
package tokenset

import (
	"iter"
	"math/bits"
	"slices"

	"lrls/grammar"
)

// Set is an immutable set of terminals. Each word holds a block number in its
// high half and that block's 32 members in its low half, in rising order.
// Leaving out the empty blocks keeps the cost of a grammar linear in its size.
// The nil Set is empty.
type Set []uint64

func block(word uint64) uint32   { return uint32(word >> 32) }
func members(word uint64) uint32 { return uint32(word) }

// Of returns the set of one token.
func Of(token grammar.SymbolID) Set { return Set{single(token)} }

func single(token grammar.SymbolID) uint64 { return uint64(token>>5)<<32 | 1<<(token&31) }

// Singletons returns the set of each terminal alone, in a slice with room for
// the sets of the other symbols.
func Singletons(g *grammar.Grammar) []Set {
	words, sets := make([]uint64, g.Terminals), make([]Set, g.Terminals, len(g.Symbols))
	for t := range words {
		words[t] = single(grammar.SymbolID(t))
		sets[t] = words[t : t+1 : t+1]
	}
	return sets
}

// Full returns the set of the first n terminals.
func Full(n int) Set {
	var s Set
	for b := 0; b*32 < n; b++ {
		s = append(s, uint64(b)<<32|(1<<min(32, n-b*32)-1))
	}
	return s
}

// Has reports whether token is in the set.
func (s Set) Has(token grammar.SymbolID) bool {
	want := uint32(token >> 5)
	lo, hi := 0, len(s)
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		switch b := block(s[mid]); {
		case b < want:
			lo = mid + 1
		case b > want:
			hi = mid
		default:
			return s[mid]&(1<<(token&31)) != 0
		}
	}
	return false
}

// Len returns the number of tokens.
func (s Set) Len() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount32(members(word))
	}
	return n
}

// All yields the tokens in rising order.
func (s Set) All() iter.Seq[grammar.SymbolID] {
	return func(yield func(grammar.SymbolID) bool) {
		for _, word := range s {
			for rest := members(word); rest != 0; rest &= rest - 1 {
				if !yield(grammar.SymbolID(int(block(word))<<5 | bits.TrailingZeros32(rest))) {
					return
				}
			}
		}
	}
}

// Meets reports whether the sets have a token in common.
func (s Set) Meets(other Set) bool {
	for i, j := 0, 0; i < len(s) && j < len(other); {
		switch a, b := block(s[i]), block(other[j]); {
		case a < b:
			i++
		case a > b:
			j++
		case members(s[i]&other[j]) != 0:
			return true
		default:
			i, j = i+1, j+1
		}
	}
	return false
}

// Only returns the token that the sets have in common, if there is exactly one.
func (s Set) Only(other Set) (token grammar.SymbolID, alone bool) {
	var room [4]uint64
	common := s.filter(room[:0], other, 0)
	if len(common) != 1 || bits.OnesCount32(members(common[0])) != 1 {
		return grammar.NoSymbol, false
	}
	return grammar.SymbolID(int(block(common[0]))<<5 | bits.TrailingZeros32(members(common[0]))), true
}

// Union returns the tokens that are in either set.
func (s Set) Union(other Set) Set {
	union := make(Set, 0, max(len(s), len(other)))
	for len(s) > 0 && len(other) > 0 {
		switch a, b := block(s[0]), block(other[0]); {
		case a < b:
			union, s = append(union, s[0]), s[1:]
		case a > b:
			union, other = append(union, other[0]), other[1:]
		default:
			union, s, other = append(union, s[0]|other[0]), s[1:], other[1:]
		}
	}
	return append(append(union, s...), other...)
}

// Intersect returns the tokens that are in both sets.
func (s Set) Intersect(other Set) Set { return s.filtered(other, 0) }

// Minus returns the tokens that are not in other.
func (s Set) Minus(other Set) Set {
	if !s.Meets(other) {
		return s
	}
	return s.filtered(other, 1<<32-1)
}

// filtered allocates only for a result that is neither empty nor one of the sets.
func (s Set) filtered(other Set, invert uint32) Set {
	var room [32]uint64
	switch kept := s.filter(room[:0], other, invert); {
	case len(kept) == 0:
		return nil
	case slices.Equal(kept, s):
		return s
	case slices.Equal(kept, other):
		return other
	default:
		return append(make(Set, 0, len(kept)), kept...)
	}
}

// filter appends the tokens of s that are in other, once other is flipped by invert.
func (s Set) filter(kept, other Set, invert uint32) Set {
	j := 0
	for _, word := range s {
		for j < len(other) && block(other[j]) < block(word) {
			j++
		}
		mask := invert
		if j < len(other) && block(other[j]) == block(word) {
			mask ^= members(other[j])
		}
		if members(word)&mask != 0 {
			kept = append(kept, word&^uint64(^mask))
		}
	}
	return kept
}

// Hash returns a number that equal sets share.
func (s Set) Hash() uint64 {
	var h uint64
	for _, word := range s {
		h = (bits.RotateLeft64(h, 29) ^ word) * 0x9e3779b97f4a7c15
	}
	return h ^ h>>32
}

// Append adds a token that is above all in s, as the built-in append would.
func Append(s Set, token grammar.SymbolID) Set {
	if last := len(s) - 1; last >= 0 && block(s[last]) == uint32(token>>5) {
		s[last] |= 1 << (token & 31)
		return s
	}
	return append(s, single(token))
}

// Builder gathers a union. Emptying it costs no more than filling it did.
type Builder struct {
	dense   []uint32
	touched []uint32
}

// NewBuilder returns an empty Builder for tokens below terminals.
func NewBuilder(terminals int) *Builder { return &Builder{dense: make([]uint32, terminals/32+1)} }

func (b *Builder) addWord(word uint64) {
	at := block(word)
	if b.dense[at] == 0 {
		b.touched = append(b.touched, at)
	}
	b.dense[at] |= members(word)
}

// Add adds one token.
func (b *Builder) Add(token grammar.SymbolID) { b.addWord(single(token)) }

// AddSet adds every token of s.
func (b *Builder) AddSet(s Set) {
	for _, word := range s {
		b.addWord(word)
	}
}

// AddCommon adds the tokens of s that seen holds.
func (b *Builder) AddCommon(s Set, seen *Builder) {
	for _, word := range s {
		if common := members(word) & seen.dense[block(word)]; common != 0 {
			b.addWord(uint64(block(word))<<32 | uint64(common))
		}
	}
}

// Take appends the union to buffer, which may be nil, and empties the Builder.
func (b *Builder) Take(buffer Set) Set {
	slices.Sort(b.touched)
	for _, at := range b.touched {
		buffer = append(buffer, uint64(at)<<32|uint64(b.dense[at]))
	}
	b.Reset()
	return buffer
}

// Reset empties the Builder.
func (b *Builder) Reset() {
	for _, at := range b.touched {
		b.dense[at] = 0
	}
	b.touched = b.touched[:0]
}
