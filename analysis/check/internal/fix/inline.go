package fix

import (
	"slices"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/analysis/refactor"
	"lrls/grammar"
)

const (
	// maxInlineRounds is how often inlining follows a choice that it only put off.
	maxInlineRounds = 3
	// maxInlineGrowth is the most rules that a fix may add.
	maxInlineGrowth = 40
)

// inline offers to write out the nonterminals that are reduced too early, so
// that the parser can put off the choice.
func (f *finder) inline() {
	file, cell := f.File, f.Set.Table.Conflicts[f.lead.Conflict]
	var edits []grammar.Edit
	var inlined []string
	for range maxInlineRounds {
		for _, name := range reducedNames(file.Grammar, cell) {
			symbol := slices.IndexFunc(file.Grammar.Symbols, func(s grammar.Symbol) bool { return s.Name == name })
			if symbol < 0 {
				return
			}
			step, err := refactor.Inline(f.ctx, file, grammar.SymbolID(symbol))
			if err != nil {
				return
			}
			edits, inlined = edit.Compose(f.File.Text, edits, step), append(inlined, name)
			file = file.Reparse(grammar.Apply(file.Text, step))
			if file.Broken() || len(file.Rules) > len(f.File.Rules)+maxInlineGrowth {
				return
			}
		}
		t := f.try(edits, f.Set.Table.Method)
		if t.cures(f.lead.Conflict) {
			f.offer("Inline "+wording.List(inlined, len(inlined))+", so that the parser can choose later", t)
		}
		if t == nil || len(t.added) == 0 {
			return
		}
		file, cell = t.file, t.set.Table.Conflicts[t.added[0]]
	}
}

// reducedNames returns the distinct left sides that a conflict reduces to.
func reducedNames(g *grammar.Grammar, c lr.Conflict) []string {
	var names []string
	for _, r := range c.Reduces {
		if name := g.Symbols[g.Rules[r].LHS].Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
