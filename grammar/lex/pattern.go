package lex

// Pattern is a regular expression over bytes, with its definitions expanded
// and its flags applied.
type Pattern struct {
	Kind  PatternKind
	Set   ByteSet    // of OneOf
	Parts []*Pattern // Repeat has one
	// Min and Max bound a Repeat. A negative Max is no bound.
	Min, Max int
}

// PatternKind is the operator at the root of a pattern.
type PatternKind uint8

// The kinds of pattern.
const (
	OneOf PatternKind = iota // one byte of a set
	Sequence
	Choice
	Repeat
)

// FixedLength returns the length of every match. Like flex, it reports false
// for any choice or repetition, even for "a|b" and "a{2}".
func (p *Pattern) FixedLength() (int, bool) {
	if p.Kind != Sequence {
		return 1, p.Kind == OneOf
	}
	sum := 0
	for _, part := range p.Parts {
		n, fixed := part.FixedLength()
		if !fixed {
			return 0, false
		}
		sum += n
	}
	return sum, true
}

// positions counts the bytes and classes of a pattern with its repetitions
// written out, up to a little more than maxPositions.
func (p *Pattern) positions() int {
	if p == nil {
		return 0
	}
	sum := 0
	for _, part := range p.Parts {
		sum += part.positions()
	}
	if p.Kind == Repeat {
		sum *= max(p.Min, p.Max, 1)
	}
	return min(max(sum, 1), maxPositions+1)
}

// ByteSet is a set of bytes.
type ByteSet [4]uint64

// Has reports whether c is in the set.
func (s *ByteSet) Has(c byte) bool { return s[c/64]&(1<<(c%64)) != 0 }

func (s *ByteSet) add(c byte) { s[c/64] |= 1 << (c % 64) }

func (s *ByteSet) addRange(low, high byte) {
	for c := int(low); c <= int(high); c++ {
		s.add(byte(c))
	}
}

func (s ByteSet) union(t ByteSet) ByteSet {
	return ByteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s ByteSet) complement() ByteSet { return ByteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

func (s ByteSet) without(t ByteSet) ByteSet { return s.complement().union(t).complement() }

// ranges returns the set of some pairs of bounds, such as "azAZ".
func ranges(bounds string) ByteSet {
	var s ByteSet
	for i := 0; i < len(bounds); i += 2 {
		s.addRange(bounds[i], bounds[i+1])
	}
	return s
}
