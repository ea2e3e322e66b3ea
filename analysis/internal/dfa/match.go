package dfa

import (
	"iter"
	"slices"
)

// Match is a rule, and how many bytes its action gets.
type Match struct{ Rule, Length int }

// Matches yields the rules that match a start of text, in the order in which
// REJECT tries them: the longest first, trailing context included. It adds to
// work the number of bytes that it reads.
func (a *Automaton) Matches(start State, text string, work *int) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		var room [64]State
		path := append(room[:0], start)
		for i := 0; i < len(text) && path[i] != Dead; i++ {
			path = append(path, a.Next(path[i], text[i]))
		}
		*work += len(path)
		for n := len(path) - 1; n > 0; n-- {
			for _, rule := range a.accepts[path[n]] {
				if !yield(Match{int(rule), a.headLength(rule, path[:n+1])}) {
					return
				}
			}
		}
	}
}

// headLength returns the length of a match less its trailing context. Where
// both vary, flex takes the last place at which the head could end.
func (a *Automaton) headLength(id int32, path []State) int {
	rule, whole := &a.rules[id], len(path)-1
	if rule.Trail == nil {
		return whole
	}
	if rule.VariableTrail {
		for whole > 0 && !slices.Contains(a.heads[path[whole]], id) {
			whole--
		}
		return whole
	}
	if n, fixed := rule.Head.FixedLength(); fixed && n > 0 {
		return n
	}
	n, _ := rule.Trail.FixedLength()
	return whole - n
}

// Reached says by state whether a text that is not empty leads to it.
func (a *Automaton) Reached() []bool { return a.reached }

// Firsts returns the bytes with which a match of a rule can start, in
// conditions, if the rule wins it.
func (a *Automaton) Firsts(rule int, conditions []int) []byte {
	// leads says by state whether the rule wins there or later.
	leads := make([]bool, a.States())
	for s, rules := range a.accepts {
		leads[s] = len(rules) > 0 && int(rules[0]) == rule
	}
	for changed := true; changed; {
		changed = false
		for s := len(leads) - 1; s > 0; s-- {
			if !leads[s] && slices.ContainsFunc(a.moves[s*a.classes:][:a.classes], func(t State) bool { return leads[t] }) {
				leads[s], changed = true, true
			}
		}
	}
	var firsts []byte
	for c := range 256 {
		starts := func(condition int) bool {
			return leads[a.Next(a.starts[condition][0], byte(c))] || leads[a.Next(a.starts[condition][1], byte(c))]
		}
		if slices.ContainsFunc(conditions, starts) {
			firsts = append(firsts, byte(c))
		}
	}
	return firsts
}
