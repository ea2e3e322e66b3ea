package wording

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// Input spells a whole input for a sentence, as real text if there is some. A long
// one is cut down to the tokens around its dot.
func (sp Speller) Input(g *grammar.Grammar, tokens []grammar.SymbolID, dot int) string {
	if len(tokens) == 0 {
		return "the empty input"
	}
	before, after, _ := strings.Cut(sp.show(g, tokens, dot, dotted(tokens, dot).around(inputReach/2, inputReach/2)), "•")
	return "`" + strings.TrimSpace(before+strings.TrimPrefix(after, " ")) + "`"
}

// Bracketed spells an input with brackets around the tokens [from, to).
func Bracketed(g *grammar.Grammar, tokens []grammar.SymbolID, from, to int) string {
	return slices.Concat(tokens[:from], form{openMark}, tokens[from:to], form{closeMark}, tokens[to:]).spell(g)
}

// rejection is the end of a first line, for an input that the default costs.
func (sp Speller) rejection(g *grammar.Grammar, loss *compare.Loss) string {
	return "the parser rejects " + sp.show(g, loss.Input, loss.Dot, dotted(loss.Input, loss.Dot).around(formBefore, formBefore))
}

// cost says what the default action of a diagnostic's conflicts does to the user's inputs.
func cost(s Setting) string {
	effect := "rejects no valid input"
	if s.Ambiguous {
		effect = "only chooses between readings"
	}
	switch {
	case s.Verdict.Loss != nil:
		return ", which loses valid input"
	case s.Verdict.Exhausted:
		return ", which " + effect + " (every way on from here was tried)"
	case s.Verdict.Searched:
		return ", which " + effect + " as far as a bounded search shows"
	}
	return ""
}

// LostInput is the message about a sentence of the rules that precedence rejects.
func (sp Speller) LostInput(g *grammar.Grammar, loss *compare.Loss) string {
	token := Quoted(g, loss.Cell.Token)
	action := func(a lr.Action) string {
		if a.Kind == lr.Shift {
			return "shift " + token
		}
		return "reduce " + Item(g, a.Rule, len(g.Rules[a.Rule].RHS))
	}
	return fmt.Sprintf("precedence hides a conflict on %s, and %s\nThe rules derive this input, but it needs the parser to %s\nPrecedence has it %s instead.",
		token, sp.rejection(g, loss), action(loss.Needed), action(loss.Taken))
}
