package yacc

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// listedToken is one entry of %token.
type listedToken struct {
	id   model.SymbolID
	span model.Span // with its number and alias
	tag  string
}

// tokenDeclarationFix declares a name beside the token that is most like it,
// and with that one's type.
func (l *lowering) tokenDeclarationFix(id model.SymbolID) (model.Fix, bool) {
	name, lineBreak := l.Symbols[id].Name, syntax.LineBreakOf(l.Text)
	title := "Declare the token " + name
	before, ok := strings.CutSuffix(l.Text[:l.File.RuleSection.Start], "%%")
	if !ok {
		return model.Fix{}, false
	}
	kin, found := l.closestToken(id)
	if !found {
		return build.Replacement(title, model.Span{Start: len(before), End: len(before)}, "%token "+name+lineBreak), true
	}
	if kin.tag != "" {
		title += " with the type <" + kin.tag + ">"
	}
	at, text := kin.span.End, " "+name
	if lead, end, alone := l.lineOf(kin); alone {
		at, text = end, lineBreak+lead+name
	}
	return build.Replacement(title, model.Span{Start: at, End: at}, text), true
}

// lineOf returns what precedes an entry on its line, and the end of that line,
// if a copy of the line would declare one more token alike.
func (l *lowering) lineOf(entry listedToken) (lead string, end int, alone bool) {
	start := syntax.LineStart(l.Text, entry.span.Start)
	lead, end = l.Text[start:entry.span.Start], syntax.LineEnd(l.Text, entry.span.End)
	rest := strings.TrimSpace(l.Text[entry.span.End:end])
	isComment := strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") && strings.Index(rest, "*/") == len(rest)-len("*/")
	words := strings.Join(strings.Fields(lead), "")
	return lead, end, (rest == "" || isComment) && slices.Contains([]string{"", "%token", "%token<" + entry.tag + ">"}, words)
}

// closestToken finds the declared token that is named like a symbol, or that
// stands in its place in another alternative. Failing that, it is one without a type.
func (l *lowering) closestToken(id model.SymbolID) (best listedToken, found bool) {
	if len(l.File.Problems) > build.MaxSuggestions {
		return best, false
	}
	name, siblings := l.Symbols[id].Name, l.siblingsOf(id)
	bestScore := -1
	for _, entry := range l.listedTokens {
		other := l.Symbols[entry.id].Name
		score := 4 * sharedAffixes(name, other)
		if siblings[entry.id] {
			score += 6
		}
		if entry.span.Start > l.File.RuleSection.Start || entry.id == model.End || score == 0 && entry.tag != "" {
			continue
		}
		if hasLower(name) == hasLower(other) {
			score++
		}
		// In a sorted list, the last that sorts before the name wins.
		if score > bestScore || score == bestScore && cmp.Less(other, name) {
			best, bestScore = entry, score
		}
	}
	return best, bestScore >= 0
}

// siblingsOf returns the symbols that stand where one does, in alternatives of
// the same nonterminal that are otherwise alike.
func (l *lowering) siblingsOf(id model.SymbolID) map[model.SymbolID]bool {
	siblings := map[model.SymbolID]bool{}
	first := slices.IndexFunc(l.Rules, func(r model.Rule) bool { return slices.Contains(r.RHS, id) })
	use := l.Rules[max(first, 0)]
	at := slices.Index(use.RHS, id)
	for _, r := range l.Rules {
		if at >= 0 && r.LHS == use.LHS && len(r.RHS) == len(use.RHS) && slices.Equal(r.RHS[:at], use.RHS[:at]) && slices.Equal(r.RHS[at+1:], use.RHS[at+1:]) {
			siblings[r.RHS[at]] = true
		}
	}
	return siblings
}

// sharedAffixes counts 1 for the same first word, as in KW_IF and KW_ELSE, and
// 2 for the same last word, which says more: T_INT_LITERAL and T_REAL_LITERAL.
func sharedAffixes(a, b string) int {
	const shortest = 4 // of an ending that is no word of its own: ICONST and FCONST
	shared := 0
	if first, _, found := strings.Cut(a, "_"); found && strings.HasPrefix(b, first+"_") {
		shared++
	}
	ending := a[max(len(a)-shortest, 0):]
	if i := strings.LastIndexByte(a, '_'); i > 0 {
		ending = a[i:]
	}
	if len(a) > len(ending) && strings.HasSuffix(b, ending) {
		shared += 2
	}
	return shared
}

func hasLower(name string) bool { return strings.ContainsFunc(name, unicode.IsLower) }
