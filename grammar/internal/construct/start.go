package construct

import (
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// CodeStartSymbol is for the note that the start symbol is not the first.
const CodeStartSymbol = "start-symbol"

// Start is a nonterminal that suits as the start symbol better than the first.
type Start struct {
	model.Group
	// UsesFirst says that it reaches the first nonterminal.
	UsesFirst bool
}

// BetterStart finds the start symbol of a file that, like many a standard,
// begins with its letters and digits: the nonterminal that reaches the
// most, if that is over twice what the first reaches.
func BetterStart(b *build.Builder) (start Start, found bool) {
	const mostCandidates = 100
	groups := b.File.Groups
	if len(b.Starts) > 0 || len(b.Rules) == 0 {
		return start, false
	}
	uses, used := make([][]model.SymbolID, len(b.Symbols)), make([]bool, len(b.Symbols))
	for _, r := range b.Rules[1:] {
		for _, s := range r.RHS {
			if b.Symbols[s].Class == build.Nonterminal && s != r.LHS {
				uses[r.LHS] = append(uses[r.LHS], s)
				used[s] = true
			}
		}
	}
	ofFirst, count := reachable(uses, groups[0].LHS)
	most := 2 * count
	// The unused come first, to win a tie with one that its own parts use again.
	for _, excluded := range [][]bool{used, ofFirst} {
		tried := 0
		for _, g := range groups[1:] {
			if most >= len(b.Symbols) || tried == mostCandidates {
				break
			}
			if excluded[g.LHS] {
				continue
			}
			tried++
			if seen, n := reachable(uses, g.LHS); n > most {
				start, found, most = Start{Group: g, UsesFirst: seen[groups[0].LHS]}, true, n
			}
		}
	}
	return start, found
}

// Take makes it the start symbol and says so. how tells the way to choose another.
func (s Start) Take(b *build.Builder, how string, fix func(name string) model.Edit) {
	name := b.Symbols[s.LHS].Name
	b.Starts = []model.SymbolID{s.LHS}
	b.Report(model.Problem{
		Span: s.Name, Severity: model.Hint, Code: CodeStartSymbol,
		Message: name + " is taken as the start symbol, since the first rule reaches little of the grammar\n" + how,
		Fixes:   []model.Fix{{Title: "Declare " + name + " as the start symbol", Edits: []model.Edit{fix(name)}}},
	})
}

func reachable(uses [][]model.SymbolID, from model.SymbolID) (seen []bool, count int) {
	seen, work := make([]bool, len(uses)), []model.SymbolID{from}
	seen[from] = true
	for i := 0; i < len(work); i++ {
		for _, s := range uses[work[i]] {
			if !seen[s] {
				seen[s] = true
				work = append(work, s)
			}
		}
	}
	return seen, len(work)
}
