package abnf

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/model"
)

// maxRanges is how many different ranges of characters a file may have. The
// work of cutting them into terminals is at worst quadratic.
const maxRanges = 4000

// maxOverlaps is how many terminals all the ranges together may be cut into.
// Each is a rule.
const maxOverlaps = 100_000

// literal is a value with the text that first spells it.
type literal struct {
	text  string
	value value
}

// terminal is a string, or a set of characters that no literal tells apart.
type terminal struct {
	name  string
	value value
}

// alphabet cuts the literals of a file into terminals that do not overlap, so
// that every text is one sequence of terminals, or none.
//
// With DIGIT, "0" and "if", the terminals are "0", %x31-39 and "if". With ALPHA
// too, "if" might be two letters, so it becomes "i" and "f".
type alphabet struct {
	terminals []terminal
	whole     map[string]int   // the terminal of a string that is not cut, by its key
	parts     map[string][]int // the terminals of a set, by its key
	names     map[string]string
}

func keyOf(v ...model.CharacterSet) string {
	var key []byte
	for _, set := range v {
		for _, r := range set {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(r.First)), int64(r.Last))
		}
		key = binary.AppendVarint(key, -1)
	}
	return string(key)
}

// newAlphabet returns nil past [maxRanges] or [maxOverlaps].
func newAlphabet(literals []literal) *alphabet {
	a := &alphabet{whole: map[string]int{}, parts: map[string][]int{}, names: map[string]string{}}
	var sets []model.CharacterSet
	var words []value
	for _, l := range literals {
		key := keyOf(l.value...)
		_, seen := a.names[key]
		// A core rule's name says more than its numbers.
		if !seen || coreRules[l.text] != nil {
			a.names[key] = l.text
		}
		switch {
		case seen:
		case len(l.value) == 1:
			sets = append(sets, l.value[0])
		case len(l.value) > 1:
			words = append(words, l.value)
		}
	}
	if len(sets)+len(words) > maxRanges {
		return nil
	}
	words, sets = keepWhole(words, sets)
	if len(sets) > maxRanges {
		return nil
	}
	for _, w := range words {
		a.whole[keyOf(w...)] = len(a.terminals)
		a.terminals = append(a.terminals, terminal{a.names[keyOf(w...)], w})
	}
	if !a.partition(sets) {
		return nil
	}
	return a
}

// keepWhole returns the strings that start like no other literal, and the sets
// with those of the other strings' characters.
func keepWhole(words []value, sets []model.CharacterSet) ([]value, []model.CharacterSet) {
	known := map[string]bool{}
	for _, set := range sets {
		known[keyOf(set)] = true
	}
	cut := make([]bool, len(words))
	cutUp := func(i int) {
		cut[i] = true
		for _, set := range words[i] {
			if key := keyOf(set); !known[key] {
				known[key] = true
				sets = append(sets, set)
			}
		}
	}
	for i, w := range words {
		for j, other := range words[:i] {
			if model.SharePrefix(w, other) {
				cutUp(i)
				cutUp(j)
				break
			}
		}
	}
	for next := 0; next < len(sets) && next <= maxRanges; next++ {
		for i, w := range words {
			if !cut[i] && w[0].Overlaps(sets[next]) {
				cutUp(i)
			}
		}
	}
	var whole []value
	for i, w := range words {
		if !cut[i] {
			whole = append(whole, w)
		}
	}
	return whole, sets
}

// partition makes a terminal of the characters that are in the same sets. It
// reports false past [maxOverlaps].
func (a *alphabet) partition(sets []model.CharacterSet) bool {
	var cuts []rune
	for _, r := range slices.Concat(sets...) {
		cuts = append(cuts, r.First, r.Last+1)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	first, byMembers := len(a.terminals), map[string]int{}
	overlaps := 0
	var narrowest []model.CharacterSet // of each new terminal
	for i := 1; i < len(cuts); i++ {
		var key []byte
		var members []model.CharacterSet
		for n, set := range sets {
			if set.Has(cuts[i-1]) {
				key = binary.AppendUvarint(key, uint64(n))
				members = append(members, set)
			}
		}
		if members == nil {
			continue
		}
		id, known := byMembers[string(key)]
		if !known {
			overlaps += len(members)
			if overlaps > maxOverlaps {
				return false
			}
			id = len(a.terminals)
			byMembers[string(key)] = id
			a.terminals = append(a.terminals, terminal{value: value{nil}})
			narrowest = append(narrowest, slices.MinFunc(members, func(s, t model.CharacterSet) int { return size(s) - size(t) }))
			for _, set := range members {
				a.parts[keyOf(set)] = append(a.parts[keyOf(set)], id)
			}
		}
		set := &a.terminals[id].value[0]
		*set = append(*set, between(cuts[i-1], cuts[i]-1)...)
	}
	a.name(a.terminals[first:], narrowest)
	return true
}

func size(set model.CharacterSet) int {
	n := 0
	for _, r := range set {
		n += int(r.Last-r.First) + 1
	}
	return n
}

// name calls each terminal as the file does, else as ABNF would, else after the
// narrowest set that it is the rest of.
func (a *alphabet) name(terminals []terminal, narrowest []model.CharacterSet) {
	taken := map[string]bool{}
	for i := range terminals {
		t := &terminals[i]
		t.name = a.nameOf(t.value[0])
		if t.name == "" {
			t.name = "<other-" + a.nameOf(narrowest[i]) + ">"
		}
		if taken[t.name] {
			t.name = fmt.Sprintf("%s-from-%%x%02X>", strings.TrimSuffix(t.name, ">"), t.value[0][0].First)
		}
		taken[t.name] = true
	}
}

func (a *alphabet) nameOf(set model.CharacterSet) string {
	if name, written := a.names[keyOf(set)]; written {
		return name
	}
	return spell(set)
}
