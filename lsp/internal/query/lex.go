package query

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// Lexer answers the questions about one version of a flex file.
type Lexer struct {
	*lexer.Lexer
	// Pair joins it with its grammar, and is nil if it has none with rules.
	Pair *lexer.Pair
}

func (l Lexer) grammarName() string { return filepath.Base(l.Pair.Grammar.Name) }

func (l Lexer) leafAt(offset int) (lex.Token, bool) {
	return find(l.File.Tokens, func(t lex.Token) grammar.Span { return t.Span }, offset)
}

// uses returns the words of the code, with any prefix, that name a token of the grammar.
func (l Lexer) uses() []lexer.Use {
	if l.Pair == nil {
		return nil
	}
	var uses []lexer.Use
	for _, use := range l.Pair.Uses() {
		if text := l.File.Text; text[use.Span.Start] != '\'' {
			use.Span.Start = len(strings.TrimRightFunc(text[:use.Span.Start], isNameRune))
		}
		if use.Symbol != grammar.NoSymbol {
			uses = append(uses, use)
		}
	}
	return uses
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// TokenAt returns the use of a token at an offset.
func (l Lexer) TokenAt(offset int) (lexer.Use, bool) {
	use, ok := find(l.uses(), func(u lexer.Use) grammar.Span { return u.Span }, offset)
	return use, ok && l.Pair.Grammar.Grammar.Symbols[use.Symbol].Origin != grammar.Builtin
}

// UsesOf returns the places where the code names a token.
func (l Lexer) UsesOf(token grammar.SymbolID) []lexer.Use {
	return slices.DeleteFunc(l.uses(), func(u lexer.Use) bool { return u.Symbol != token })
}

// ReturnsOf returns the places that return a token or, if none is known to, all
// that name it, such as a row of a table of keywords.
func (l Lexer) ReturnsOf(token grammar.SymbolID) []lexer.Use {
	if returns := slices.DeleteFunc(l.UsesOf(token), func(u lexer.Use) bool { return !u.Returned }); len(returns) > 0 {
		return returns
	}
	return l.UsesOf(token)
}

// References returns the places in the lexer that name what is at an offset, in file order.
func (l Lexer) References(offset int) []Occurrence {
	if m, ok := l.File.MentionAt(offset); ok {
		return l.mentionsLike(m)
	}
	var found []Occurrence
	if at, ok := l.TokenAt(offset); ok {
		for _, use := range l.UsesOf(at.Symbol) {
			found = append(found, Occurrence{Span: use.Span})
		}
	}
	return found
}

func (l Lexer) mentionsLike(m lex.Mention) []Occurrence {
	var found []Occurrence
	for _, other := range l.File.Mentions {
		if other.Kind == m.Kind && l.File.TextOf(other.Span) == l.File.TextOf(m.Span) {
			found = append(found, Occurrence{other.Span, other.Declares})
		}
	}
	return found
}

// returned lists the tokens that a rule returns, and then "…" if there may be others.
func (l Lexer) returned(ctx context.Context, rule int) []string {
	tokens, more := l.Returns(ctx, rule)
	if more {
		return append(slices.Clip(tokens), "…")
	}
	return tokens
}

// TokenAt returns the token at an offset of a grammar, if it is one that a lexer may return.
func TokenAt(f *grammar.File, offset int) (grammar.SymbolID, bool) {
	symbol, _, ok := SymbolAt(f, offset)
	_, isValue := valueAt(f, offset)
	return symbol, ok && !isValue && f.Grammar.IsTerminal(symbol) && f.Grammar.Symbols[symbol].Origin != grammar.Builtin
}

// NameOf returns an offset at which a grammar has the name of a symbol, and not its alias.
func NameOf(f *grammar.File, symbol grammar.SymbolID) int {
	at := f.Symbols[symbol].Definition
	for _, m := range f.Mentions {
		if m.Symbol == symbol && textOf(f, at) != f.Grammar.Symbols[symbol].Name {
			at = m.Span
		}
	}
	return at.Start
}
