package query

import (
	"regexp"
	"strings"

	"lrls/grammar"
)

var (
	// lexerPiece matches a comment that is not a part of a pattern, or else a
	// statement that hands over a token: a return, or a macro such as RETURN_TOKEN(…).
	lexerPiece = regexp.MustCompile(`(?:^|[\s;{}])(?:/\*(?s:.*?)\*/|//.*)|\b(?:return\b|RETURN\w*\s*\()((?:'(?:\\.|[^'\\\n])+'|[^;}])*)`)
	lexerWord  = regexp.MustCompile(`'(?:\\.|[^'\\\n])+'|"(?:\\.|[^"\\\n])*"|\w+`)
	// tokenPrefix is Bison's setting that puts a prefix on each token's name in code.
	tokenPrefix = regexp.MustCompile(`^%define\s+api\.token\.prefix\s*[{"]?\s*(\w+)`)
)

// Returns finds where the text of a lex scanner returns a token, by its name or
// through the make_NAME constructor of a C++ parser.
func Returns(f *grammar.File, token grammar.SymbolID, scanner string) []grammar.Span {
	name, prefix := f.Grammar.Symbols[token].Name, ""
	if !strings.Contains(scanner, name) {
		return nil
	}
	for _, directive := range f.Directives {
		if match := tokenPrefix.FindStringSubmatch(textOf(f, directive.Span)); match != nil {
			prefix = match[1]
		}
	}
	var spans []grammar.Span
	for _, piece := range lexerPiece.FindAllStringSubmatchIndex(scanner, -1) {
		start, end := piece[2], piece[3]
		if start < 0 {
			continue
		}
		for _, at := range lexerWord.FindAllStringIndex(scanner[start:end], -1) {
			span := grammar.Span{Start: start + at[0], End: start + at[1]}
			if word := scanner[span.Start:span.End]; word == name || word == prefix+name || word == "make_"+name {
				spans = append(spans, span)
			}
		}
	}
	return spans
}

// TokenAt returns the token at an offset, if it is one that a scanner returns.
func TokenAt(f *grammar.File, offset int) (grammar.SymbolID, bool) {
	m, ok := f.MentionAt(offset)
	return m.Symbol, ok && f.Grammar != nil && f.Grammar.IsTerminal(m.Symbol) && f.Grammar.Symbols[m.Symbol].Origin != grammar.Builtin
}
