package refactor

import (
	"fmt"
	"regexp"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
	"lrls/grammar/codescan"
)

// quotedReturns returns where a lexer inside the file has "return 'NAME'" for a token.
func quotedReturns(src *edit.Source, s grammar.SymbolID) (names []grammar.Span) {
	if !src.Traits.Names.ReturnedQuoted || !src.Grammar.IsTerminal(s) {
		return nil
	}
	returned := regexp.MustCompile(`\breturn[\s(]*['"](` + regexp.QuoteMeta(strings.ToValidUTF8(src.Name(s), "")) + `)['"]`)
	for _, region := range src.File.Regions {
		if region.Kind != grammar.Code || region.Span.Start > src.File.RuleSection.Start {
			continue
		}
		for _, at := range returned.FindAllStringSubmatchIndex(src.Text(region.Span), -1) {
			names = append(names, edit.Between(region.Span.Start+at[2], region.Span.Start+at[3]))
		}
	}
	return names
}

// renameInCode renames what the generator names after a symbol, and that cannot
// mean anything else: its kind, as in YYSYMBOL_expr.
func renameInCode(src *edit.Source, s grammar.SymbolID, name string) ([]grammar.Edit, error) {
	prefix := src.File.Target.SymbolPrefix
	var edits []grammar.Edit
	for _, at := range quotedReturns(src, s) {
		edits = append(edits, grammar.Edit{Span: at, Text: name})
	}
	if prefix == "" {
		return edits, nil
	}
	for _, at := range src.UsesInCode(prefix, src.Name(s)) {
		edits = append(edits, grammar.Edit{Span: at, Text: name})
	}
	if len(edits) > 0 && codescan.WordEnd(name, 0) < len(name) {
		return nil, fmt.Errorf("the code of this file uses %s%s, and %[1]s%[3]s would be no name there", prefix, src.Name(s), name)
	}
	return edits, nil
}

// renameWarning says what else the user must change, outside the grammar.
func renameWarning(src *edit.Source, s grammar.SymbolID, name string) string {
	old, prefix := src.Name(s), src.File.Target.TokenPrefix
	hasSeveralStarts := src.Grammar.IsTerminal(src.Grammar.Rules[0].RHS[0])
	switch {
	case src.Traits.IsTextbook() || src.Traits.Names.Local || src.Grammar.Symbols[s].Origin != grammar.Written:
		return ""
	case src.Traits.Names.StartsAreFunctions && !src.Grammar.IsTerminal(s) && src.IsStart(s):
		return fmt.Sprintf("%s is a start symbol, and so a function of the parser: change its calls to %s", old, name)
	case hasSeveralStarts && !src.Grammar.IsTerminal(s) && src.IsStart(s):
		return fmt.Sprintf("%s is one of several start symbols: change the calls of yyparse_%[1]s to yyparse_%s", old, name)
	case !src.Grammar.IsTerminal(s), len(quotedReturns(src, s)) > 0:
		return ""
	}
	warning := fmt.Sprintf("%s is a token, so the lexer names it too: change it to %s there", old, name)
	if prefix != "" {
		warning = fmt.Sprintf("%s is a token, so the lexer names it too: change %s%[1]s to %[2]s%s there", old, prefix, name)
	}
	// C++ and D have a function that makes each token, which has no prefix.
	if len(src.UsesInCode(prefix, old)) > 0 || len(src.UsesInCode("make_", old)) > 0 {
		warning += ", and in the code of this file, which was left as it is"
	}
	return warning
}
