package query

import (
	"strings"

	"lrls/grammar"
)

// pragmaHelp describes what an "lrls:" comment may hold.
var pragmaHelp = []grammar.Help{
	{Name: "method", Text: "Chooses how lrls builds the parser for this file.", Values: []grammar.Help{
		{Name: "lr0", Text: "LR(0): no lookahead."},
		{Name: "slr1", Text: "SLR(1): reduces on FOLLOW of the left side."},
		{Name: "lalr1", Text: "LALR(1): what yacc builds."},
		{Name: "ielr1", Text: "IELR(1): the power of LR(1) at about the size of LALR(1)."},
		{Name: "lr1", Text: "Canonical LR(1)."},
		{Name: "lalr2", Text: "LALR(2): two tokens of lookahead."},
		{Name: "lr2", Text: "Canonical LR(2)."},
	}},
	{Name: "dialect", Text: "Names the generator or notation, in place of detecting it.", Values: dialectHelp()},
	{Name: "encoding", Text: "Names the code page of a file that is not in UTF-8, such as GBK."},
	{Name: "lexer", Text: "Names the grammar's lexer by a path from its folder, or says none."},
	{Name: "off", Text: "Turns off the diagnostics with these codes for this file."},
	{Name: "accept", Text: "Checks on every edit that the grammar accepts these tokens."},
	{Name: "reject", Text: "Checks on every edit that the grammar rejects these tokens."},
	{Name: "accept-text", Text: "Checks on every edit that the lexer and the grammar accept this text, in double quotes."},
	{Name: "reject-text", Text: "Checks on every edit that the lexer and the grammar reject this text, in double quotes."},
}

func dialectHelp() (values []grammar.Help) {
	for _, name := range grammar.Dialects() {
		values = append(values, grammar.Help{Name: name})
	}
	return values
}

func isExample(key string) bool { return key == "accept" || key == "reject" }

// pragmaCandidates completes the last word of what follows "lrls:".
func pragmaCandidates(f *grammar.File, pragma string) (candidates []Candidate, typed string) {
	typed = pragma[strings.LastIndexAny(pragma, " \t")+1:]
	for word := range strings.FieldsSeq(strings.TrimSuffix(pragma, typed)) {
		if word == "accept-text" || word == "reject-text" {
			return nil, typed
		}
		if isExample(word) {
			for _, c := range symbolCandidates(f, grammar.Span{}, func(grammar.Symbol) bool { return true }) {
				if c.Kind == Terminal {
					candidates = append(candidates, c)
				}
			}
			return candidates, typed
		}
	}
	if key, value, found := strings.Cut(typed, "="); found {
		return keywordCandidates(grammar.Help{Values: pragmaHelp}, []string{key}), value
	}
	return keywordCandidates(grammar.Help{Values: pragmaHelp}, nil), typed
}
