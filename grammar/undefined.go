package grammar

import (
	"fmt"
	"iter"
	"strings"
)

// maxSuggestions is how many undefined symbols of a file get a "did you mean",
// each of which reads every name.
const maxSuggestions = 25

// reportUndefined reports each use of a symbol that is neither a token nor a
// nonterminal. A reader calls it last. describe completes the problem with its
// message and the dialect's own fixes; a Severity of 0 drops it.
func (b *builder) reportUndefined(describe func(p *Problem, m Mention)) {
	var suggestions map[SymbolID]string
	for _, m := range b.file.Mentions {
		s := &b.symbols[m.Symbol]
		if s.class != unclassified || s.sameAs != NoSymbol {
			continue
		}
		if len(b.file.Problems) >= maxProblems {
			b.droppedProblems++
			continue
		}
		p := Problem{
			Span: m.Span, Severity: Error, Code: codeUndefined,
			Message: s.Name + " is not a declared token and has no rules",
		}
		if describe(&p, m); p.Severity == 0 {
			continue
		}
		meant, known := suggestions[m.Symbol]
		if !known && len(suggestions) < maxSuggestions {
			if suggestions == nil {
				suggestions = map[SymbolID]string{}
			}
			meant = Closest(s.Name, b.definedNames)
			suggestions[m.Symbol] = meant
		}
		suggest(&p, meant)
		b.report(p)
	}
}

// suggest adds "did you mean" to a problem, and the fix before its others.
func suggest(p *Problem, meant string) {
	if meant != "" {
		p.Message += fmt.Sprintf("; did you mean %s?", meant)
		p.Fixes = append([]Fix{replacement("Change to "+meant, p.Span, meant)}, p.Fixes...)
	}
}

func (b *builder) definedNames(yield func(string) bool) {
	for i := range b.symbols {
		s := &b.symbols[i]
		if s.class != unclassified && (s.Origin == Written || SymbolID(i) == b.errorToken) && !yield(s.Name) {
			return
		}
	}
}

// Closest returns the first of the candidates that name is most likely a slip
// for, or "".
func Closest(name string, candidates iter.Seq[string]) string {
	best, bound := "", min(len(name)/3, 3)
	for c := range candidates {
		if strings.EqualFold(c, name) {
			return c
		}
		if d := distance(name, c, bound); d <= bound {
			best, bound = c, d-1
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps between two
// names, whatever their case. Past bound it returns some greater number.
func distance(a, b string, bound int) int {
	const longest = 63
	if max(len(a)-len(b), len(b)-len(a)) > bound || len(b) > longest {
		return bound + 1
	}
	same := func(i, j int) bool { return a[i-1]|0x20 == b[j-1]|0x20 }
	var rows [3][longest + 1]uint8
	for j := range len(b) + 1 {
		rows[0][j] = uint8(j)
	}
	for i := 1; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		row[0] = uint8(i)
		least := row[0]
		for j := 1; j <= len(b); j++ {
			row[j] = min(above[j], row[j-1], above[j-1]) + 1
			if same(i, j) {
				row[j] = above[j-1]
			} else if i > 1 && j > 1 && same(i, j-1) && same(i-1, j) {
				row[j] = min(row[j], twoAbove[j-2]+1)
			}
			least = min(least, row[j])
		}
		if int(least) > bound {
			return bound + 1
		}
	}
	return int(rows[len(a)%3][len(b)])
}
