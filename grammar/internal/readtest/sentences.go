package readtest

import (
	"unicode/utf8"

	"lrls/grammar"
)

// ShortSentences returns the sentences of up to some terminals. Each is a string
// with one rune for a terminal, its id.
func ShortSentences(g *grammar.Grammar, longest int) map[string]bool {
	derives := make([]map[string]bool, len(g.Symbols))
	for id := range g.Symbols {
		derives[id] = map[string]bool{}
		if id < g.Terminals {
			derives[id][string(rune(id))] = true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, r := range g.Rules {
			prefixes := map[string]bool{"": true}
			for _, s := range r.RHS {
				prefixes = concatenations(prefixes, derives[s], longest)
			}
			for w := range prefixes {
				changed = changed || !derives[r.LHS][w]
				derives[r.LHS][w] = true
			}
		}
	}
	return derives[g.Start]
}

func concatenations(heads, tails map[string]bool, longest int) map[string]bool {
	all := map[string]bool{}
	for head := range heads {
		for tail := range tails {
			if utf8.RuneCountInString(head)+utf8.RuneCountInString(tail) <= longest {
				all[head+tail] = true
			}
		}
	}
	return all
}
