package wording

import (
	"slices"
	"strings"

	"lrls/analysis/explain"
	"lrls/analysis/lexer"
	"lrls/grammar"
)

// Speller finds the text that a lexer turns into some tokens, or returns nil.
// The nil Speller is that of a grammar without a lexer.
type Speller func(tokens []grammar.SymbolID) *lexer.Text

var visibleBreaks = strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`)

// show writes a form that is cut from an input around its dot: as real text if
// there is some, and else by the tokens' aliases.
func (sp Speller) show(g *grammar.Grammar, tokens []grammar.SymbolID, dot int, f form) string {
	mark := slices.Index(f, dotMark)
	isToken := func(s grammar.SymbolID) bool { return s >= 0 && s != grammar.End && g.IsTerminal(s) }
	isOther := func(s grammar.SymbolID) bool { return !isToken(s) }
	before, after := slices.DeleteFunc(slices.Clone(f[:mark]), isOther), slices.DeleteFunc(slices.Clone(f[mark+1:]), isOther)
	from, to := dot-len(before), dot+len(after)
	folded := slices.ContainsFunc(f, func(s grammar.SymbolID) bool {
		return s >= 0 && !g.IsTerminal(s) || s < 0 && s != dotMark && s != gapMark
	})
	var text *lexer.Text
	if sp != nil && !folded && from >= 0 && to <= len(tokens) && slices.Equal(tokens[from:to], slices.Concat(before, after)) {
		text = sp(tokens)
	}
	if text == nil {
		return f.spellAliases(g)
	}
	var words []string
	stretch := func(from, to int) string {
		return visibleBreaks.Replace(text.Text[text.Spans[from].Start:text.Spans[to-1].End])
	}
	if f[0] == gapMark {
		words = append(words, "…")
	}
	if from < dot {
		words = append(words, stretch(from, dot))
	}
	words = append(words, "•")
	if dot < to {
		words = append(words, stretch(dot, to))
	}
	if last := f[len(f)-1]; last == gapMark || last == grammar.End {
		words = append(words, form{last}.spell(g))
	}
	return strings.Join(words, " ")
}

// spellAliases is [form.spell] with each token's alias in place of its name.
func (f form) spellAliases(g *grammar.Grammar) string {
	if !slices.ContainsFunc(f, func(s grammar.SymbolID) bool { return s > grammar.End && g.Symbols[s].Alias != "" }) {
		return f.spell(g)
	}
	words := make([]string, len(f))
	for i, s := range f {
		words[i] = form{s}.spell(g)
		if s > grammar.End && g.Symbols[s].Alias != "" {
			words[i] = g.Symbols[s].Alias
		}
	}
	return strings.Join(words, " ")
}

// show writes a form that is cut from an example.
func (c *Case) show(e *explain.Example, f form) string {
	return c.Speller.show(c.grammar(), e.Tokens, e.Dot, f)
}
