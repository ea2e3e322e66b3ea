package dfa

import (
	"slices"
	"strings"
)

// preferred lists the bytes of samples, the most readable first.
const preferred = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_ +-*/=<>!&|%^~?:;,.()[]{}#@$\"'`\\\n\t\r"

// byReadability is every byte, in the order of preferred and then of value.
var byReadability = func() []byte {
	order := []byte(preferred)
	for c := range 256 {
		if strings.IndexByte(preferred, byte(c)) < 0 {
			order = append(order, byte(c))
		}
	}
	return order
}()

// Cost says how hard a text is to read. Each byte adds to it.
func Cost(text string) int {
	sum := 0
	for i := range len(text) {
		sum += cost(text[i])
	}
	return sum
}

func cost(c byte) int {
	switch {
	case 'a' <= c && c <= 'z' || '0' <= c && c <= '9':
		return 2
	case ' ' <= c && c <= '~':
		return 3
	case c == '\n':
		return 4
	default:
		return 12
	}
}

// kindOf is the same for bytes that make much the same sample.
func kindOf(c byte) byte {
	switch {
	case 'a' <= c && c <= 'z':
		return 'a'
	case 'A' <= c && c <= 'Z':
		return 'A'
	case '0' <= c && c <= '9':
		return '0'
	case c > '~' || c < '\t':
		return 0
	default:
		return c
	}
}

// Samples returns, by rule, up to n readable texts on which the rule wins from
// a state, the best first. It tries up to variety kinds of byte for each move.
func (a *Automaton) Samples(start State, n, variety int) [][]string {
	type visit struct {
		state State
		last  byte
		from  *visit
	}
	samples, visits := make([][]string, len(a.rules)), make([]int, a.States())
	// Costs are small numbers, so a list for each makes the priority queue.
	byCost := [][]*visit{{{state: start}}}
	for total := 0; total < len(byCost); total++ {
		for _, v := range byCost[total] {
			if visits[v.state] >= n {
				continue
			}
			visits[v.state]++
			if rules := a.accepts[v.state]; len(rules) > 0 && v.from != nil && len(samples[rules[0]]) < n {
				var text []byte
				for at := v; at.from != nil; at = at.from {
					text = append(text, at.last)
				}
				slices.Reverse(text)
				samples[rules[0]] = append(samples[rules[0]], string(text))
			}
			for _, c := range a.choices(v.state, v.last, variety) {
				next := total + cost(c)
				for len(byCost) <= next {
					byCost = append(byCost, nil)
				}
				byCost[next] = append(byCost[next], &visit{a.Next(v.state, c), c, v})
			}
		}
		byCost[total] = nil
	}
	return samples
}

// Varied returns up to n wanted texts that an automaton of one pattern matches,
// the most readable first. It prefers those that differ in their kinds of byte, so
// that a number's pattern shows "1", "1.1" and "1e1", and not only digits.
func (a *Automaton) Varied(n int, wanted func(string) bool) []string {
	const variety, surplus = 5, 8
	var fresh, others []string
	seen := map[string]bool{}
	for _, text := range a.Samples(a.Start(0, false), n*surplus, variety)[0] {
		if !wanted(text) {
			continue
		}
		kinds := []byte(text)
		for i, c := range kinds {
			kinds[i] = kindOf(c)
		}
		slices.Sort(kinds)
		if shape := string(slices.Compact(kinds)); seen[shape] {
			others = append(others, text)
		} else {
			seen[shape], fresh = true, append(fresh, text)
		}
	}
	const fewest = 3
	texts := slices.Concat(fresh, others[:min(max(fewest-len(fresh), 0), len(others))])
	return texts[:min(len(texts), n)]
}

// choices returns the bytes worth trying in a state. It goes on from the last
// letter or digit if it can, to make "abc" and "12" of "aaa" and "11".
func (a *Automaton) choices(s State, last byte, variety int) []byte {
	var chosen []byte
	for _, c := range byReadability {
		target := a.Next(s, c)
		if target == Dead {
			continue
		}
		same, alike := 0, false
		for _, other := range chosen {
			if a.Next(s, other) == target {
				same++
				alike = alike || kindOf(other) == kindOf(c)
			}
		}
		if same >= variety || alike {
			continue
		}
		if kindOf(last) != last || last == 'a' || last == 'A' {
			if next := last + 1; kindOf(next) == kindOf(c) && a.Next(s, next) == target {
				c = next
			}
		}
		chosen = append(chosen, c)
	}
	return chosen
}
