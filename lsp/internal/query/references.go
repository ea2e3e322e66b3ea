package query

import (
	"slices"

	"lrls/grammar"
)

// Definitions returns where the thing at an offset is defined: each left side
// of a nonterminal, the declaration of a token, or for $2 the symbol in its rule.
func Definitions(f *grammar.File, offset int) []grammar.Span {
	if v, ok := valueAt(f, offset); ok && v.symbol != grammar.NoSymbol {
		return []grammar.Span{v.target.Span}
	}
	symbol, _, ok := SymbolAt(f, offset)
	if !ok || f.Grammar.Symbols[symbol].Origin == grammar.Undefined {
		return nil
	}
	var spans []grammar.Span
	for _, group := range f.Groups {
		// Where each rule repeats its left side, a run of them is one definition.
		if group.LHS == symbol && (len(spans) == 0 || !f.Traits.Syntax.RulePerGroup) {
			spans = append(spans, group.Name)
		}
	}
	if definition := f.Symbols[symbol].Definition; spans == nil && !definition.Empty() {
		return []grammar.Span{definition}
	}
	return spans
}

// Occurrence is one place where a symbol is named.
type Occurrence struct {
	Span    grammar.Span
	Defines bool
}

// References returns the places that name the symbol at an offset, in file order.
func References(f *grammar.File, offset int) []Occurrence {
	symbol, _, ok := SymbolAt(f, offset)
	if !ok {
		return nil
	}
	var found []Occurrence
	for _, m := range f.Mentions {
		if m.Symbol == symbol {
			found = append(found, Occurrence{m.Span, defines(f, m)})
		}
	}
	for r := range f.Rules {
		for _, ref := range f.Rules[r].Refs {
			if textOf(f, ref.Key) != f.Grammar.Symbols[symbol].Name {
				continue
			}
			if v := resolve(f, grammar.RuleID(r), ref); v.symbol == symbol && v.target.Label.Empty() {
				found = append(found, Occurrence{Span: ref.Key})
			}
		}
	}
	lookup := tokenLookup(f.Grammar)
	for word := range exampleWords(f) {
		if token, ok := lookup(word.Text); ok && token == symbol {
			found = append(found, Occurrence{Span: word.Span})
		}
	}
	slices.SortFunc(found, func(a, b Occurrence) int { return byStart(a.Span, b.Span) })
	return slices.Compact(found)
}

// defines does not count a later precedence line: it uses a declared token.
func defines(f *grammar.File, m grammar.Mention) bool {
	return m.Role == grammar.RoleLHS || m.Role == grammar.RoleDeclaration && m.Span == f.Symbols[m.Symbol].Definition
}

// Highlights is References, except on a reference such as $2. There it returns
// the one symbol of the rule, and every reference to it.
func Highlights(f *grammar.File, offset int) []Occurrence {
	at, ok := valueAt(f, offset)
	if !ok || at.symbol == grammar.NoSymbol {
		return References(f, offset)
	}
	found := []Occurrence{{at.target.Span, true}}
	for _, v := range valuesIn(f, f.Rules[at.rule].Extent) {
		if v.rule == at.rule && v.target == at.target {
			found = append(found, Occurrence{Span: v.Span})
		}
	}
	return found
}

// Use is the places where the rules of one symbol use another.
type Use struct {
	Symbol grammar.SymbolID // the other end: the user in Users, the used in Uses
	Spans  []grammar.Span
}

// Users returns the nonterminals whose rules hold a symbol.
func Users(f *grammar.File, symbol grammar.SymbolID) []Use {
	return collectUses(f, func(user, used grammar.SymbolID) (grammar.SymbolID, bool) { return user, used == symbol })
}

// Uses returns the symbols in the rules of a nonterminal.
func Uses(f *grammar.File, symbol grammar.SymbolID) []Use {
	return collectUses(f, func(user, used grammar.SymbolID) (grammar.SymbolID, bool) { return used, user == symbol })
}

func collectUses(f *grammar.File, pick func(user, used grammar.SymbolID) (grammar.SymbolID, bool)) []Use {
	var uses []Use
	index := map[grammar.SymbolID]int{}
	for _, m := range f.Mentions {
		if m.Role != grammar.RoleRHS {
			continue
		}
		group, inGroup := groupAt(f, m.Span.Start)
		other, picked := pick(group.LHS, m.Symbol)
		if !inGroup || !picked {
			continue
		}
		i, seen := index[other]
		if !seen {
			i = len(uses)
			index[other] = i
			uses = append(uses, Use{Symbol: other})
		}
		uses[i].Spans = append(uses[i].Spans, m.Span)
	}
	return uses
}
