package query

import (
	"regexp"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lazy"
	"lrls/grammar/lex"
)

// Each of these matches the line before the cursor, and its group is what is being typed.
var (
	typedLexDirective = lazy.Regexp(`^(%\w*)$`)
	typedOption       = lazy.Regexp(`^%option\s(?:[^"]|"[^"]*")*?([\w+-]*)$`)
	typedConditions   = lazy.Regexp(`^\s*<(?:[\w-]+,)*([\w-]*)$`)
	typedDefinition   = lazy.Regexp(`(?:^|[^\\%])\{([A-Za-z_][\w-]*|)$`)
	typedEntered      = lazy.Regexp(`\b(?:BEGIN\s+|(?:BEGIN|yy_push_state)\s*\(\s*)(\w*)$`)
	typedMade         = lazy.Regexp(`\b(make_\w*)$`)
	typedMember       = lazy.Regexp(`lval\s*(?:\.|->)\s*(\w*)$`)
	typedReturned     = lazy.Regexp(`\breturn[\s(]+(\w*)$`)
	typedName         = lazy.Regexp(`(?:^|[^\w.>])([A-Za-z_]\w*)$`)
)

// completion is the candidates for what a pattern finds being typed.
type completion struct {
	typed      func() *regexp.Regexp
	candidates func(Lexer) []Candidate
}

var (
	outsideCode = []completion{
		{typedLexDirective, func(Lexer) []Candidate { return keywordCandidates(grammar.Help{Values: lex.Directives()}, nil) }},
		{typedOption, optionCandidates},
		{typedConditions, Lexer.conditionCandidates},
		{typedDefinition, Lexer.definitionCandidates},
	}
	insideCode = []completion{
		{typedEntered, Lexer.conditionCandidates},
		{typedMade, Lexer.constructorCandidates},
		{typedMember, Lexer.memberCandidates},
		{typedReturned, Lexer.tokenCandidates},
		{typedName, func(l Lexer) []Candidate {
			return append(keywordCandidates(grammar.Help{Values: lex.ActionNames()}, nil), l.tokenCandidates()...)
		}},
	}
)

// Complete returns what may be typed at an offset, and the text that it replaces.
func (l Lexer) Complete(offset int) ([]Candidate, grammar.Span) {
	line, completions := lineBefore(l.File.Text, offset), outsideCode
	if code, ok := l.codeAt(offset); ok {
		completions = insideCode
		if endsInText(l.File.Text[code.Start:offset]) {
			completions = nil
		}
	} else if t, ok := l.leafAt(offset - 1); l.File.Foreign != "" || ok && (t.Kind == lex.Comment || t.Kind == lex.String || t.Kind == lex.Class) && offset < t.Span.End {
		completions = nil
	}
	for _, c := range completions {
		if match := c.typed().FindStringSubmatch(line); match != nil {
			return c.candidates(l), grammar.Span{Start: offset - len(match[1]), End: offset}
		}
	}
	return nil, grammar.Span{Start: offset, End: offset}
}

// codeAt returns the code that a cursor is in, or that only blanks part it from.
func (l Lexer) codeAt(offset int) (grammar.Span, bool) {
	last := len(strings.TrimRight(l.File.Text[:offset], " \t"))
	for _, code := range l.File.Code {
		if code.Span.Start < offset && last <= code.Span.End {
			return code.Span, true
		}
	}
	return grammar.Span{}, false
}

// endsInText reports whether a letter typed after some code would be in a comment or a literal.
func endsInText(code string) bool {
	var last codescan.Token
	for t := range codescan.Tokens(code+"x", codescan.C) {
		last = t
	}
	return last.Kind == codescan.Comment || last.Kind == codescan.Literal
}

func optionCandidates(Lexer) []Candidate {
	var candidates []Candidate
	for _, name := range lex.OptionNames() {
		help := lex.OptionHelp(strings.TrimSuffix(name, "="))
		candidates = append(candidates, Candidate{name, Keyword, help})
		if !strings.HasSuffix(name, "=") {
			candidates = append(candidates, Candidate{"no" + name, Keyword, join(" ", "Turns off "+name+".", help)})
		}
	}
	return candidates
}

func (l Lexer) conditionCandidates() []Candidate {
	var candidates []Candidate
	for _, c := range l.File.Conditions {
		candidates = append(candidates, Candidate{c.Name.Text, Condition, conditionNoun(c)})
	}
	return candidates
}

func (l Lexer) definitionCandidates() []Candidate {
	var candidates []Candidate
	for _, d := range l.File.Definitions {
		candidates = append(candidates, Candidate{d.Name.Text, Definition, l.File.TextOf(d.Body)})
	}
	return candidates
}

// tokensAs returns the tokens of the grammar that C can name, in a spelling.
func (l Lexer) tokensAs(spell func(token grammar.SymbolID) string) []Candidate {
	if l.Pair == nil {
		return nil
	}
	f := l.Pair.Grammar
	var candidates []Candidate
	for i, symbol := range f.Grammar.Symbols[:f.Grammar.Terminals] {
		id := grammar.SymbolID(i)
		if symbol.Origin == grammar.Written && identifier().MatchString(symbol.Name) {
			candidates = append(candidates, Candidate{spell(id), Terminal, join(" ", "token", tag(f, id), symbol.Alias)})
		}
	}
	return candidates
}

func (l Lexer) tokenCandidates() []Candidate { return l.tokensAs(l.Pair.Spelling) }

func (l Lexer) constructorCandidates() []Candidate {
	return l.tokensAs(func(token grammar.SymbolID) string { return "make_" + l.Pair.Grammar.Grammar.Symbols[token].Name })
}

func (l Lexer) memberCandidates() []Candidate {
	if l.Pair == nil {
		return nil
	}
	return typeCandidates(l.Pair.Grammar)
}
