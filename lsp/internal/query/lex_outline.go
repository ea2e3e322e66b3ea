package query

import (
	"context"
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/lex"
)

// Outline returns the definitions, the start conditions and the rules, in file order.
func (l Lexer) Outline(ctx context.Context) []Entry {
	f := l.File
	var entries []Entry
	for _, d := range f.Definitions {
		whole := grammar.Span{Start: d.Name.Span.Start, End: max(d.Body.End, d.Name.Span.End)}
		entries = append(entries, Entry{Name: d.Name.Text, Detail: f.TextOf(d.Body), Kind: Definition, NameSpan: d.Name.Span, Span: whole})
	}
	for _, c := range f.Conditions[1:] {
		entries = append(entries, Entry{Name: c.Name.Text, Detail: conditionNoun(c), Kind: Condition, NameSpan: c.Name.Span, Span: c.Name.Span})
	}
	for i, rule := range f.Rules {
		if rule.Pattern.Empty() {
			continue
		}
		list := rule.List
		if list.Empty() && rule.Scope >= 0 {
			list = f.Scopes[rule.Scope].List
		}
		name := strings.TrimSuffix(f.TextOf(list), "{") + strings.Join(strings.Fields(f.TextOf(rule.Pattern)), " ")
		returned := l.returned(ctx, i)
		detail := strings.Join(returned[:min(len(returned), maxListedLines)], " ")
		entries = append(entries, Entry{Name: name, Detail: detail, Kind: Pattern, NameSpan: rule.Pattern, Span: rule.Span})
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return byStart(a.Span, b.Span) })
	return entries
}

func conditionNoun(c lex.Condition) string {
	if c.Exclusive {
		return "exclusive start condition"
	}
	return "inclusive start condition"
}

// Folds returns the scopes, rules, code and comments, in file order and outermost first.
func (l Lexer) Folds() []Fold {
	f := l.File
	var folds []Fold
	for _, t := range f.Tokens {
		if t.Kind == lex.Comment {
			folds = append(folds, Fold{Span: t.Span, Comment: true})
		}
	}
	for _, span := range l.blocks() {
		folds = append(folds, Fold{Span: span})
	}
	return sortedFolds(f.Text, folds)
}

// blocks returns the scopes, the rules and the code outside them, each from the mark that opens it.
func (l Lexer) blocks() []grammar.Span {
	f := l.File
	var spans []grammar.Span
	for _, scope := range f.Scopes {
		spans = append(spans, scope.Span)
	}
	for _, rule := range f.Rules {
		spans = append(spans, rule.Span)
	}
	for _, code := range f.Code {
		if code.Kind == lex.Action {
			continue
		}
		if before := strings.TrimRight(f.Text[:code.Span.Start], " \t\r\n"); strings.HasSuffix(before, "{") || strings.HasSuffix(before, "%%") {
			code.Span.Start = len(before) - 1
		}
		spans = append(spans, code.Span)
	}
	return spans
}

// Enclosing returns the pieces around an offset, from the word to the whole text.
func (l Lexer) Enclosing(offset int) []grammar.Span {
	f := l.File
	spans := append(l.blocks(), f.Sections[:]...)
	if m, ok := f.MentionAt(offset); ok {
		spans = append(spans, m.Span)
	}
	if t, ok := l.leafAt(offset); ok {
		spans = append(spans, t.Span)
	}
	for _, d := range f.Definitions {
		spans = append(spans, d.Body)
	}
	for _, rule := range f.Rules {
		spans = append(spans, rule.Pattern)
	}
	return chainAround(offset, spans, len(f.Text))
}

// Words returns the names of definitions, start conditions and tokens that meet a span, in file order.
func (l Lexer) Words(span grammar.Span) []Word {
	var words []Word
	for _, m := range l.File.Mentions {
		if m.Index >= 0 {
			words = append(words, Word{Span: m.Span, Kind: mentionKind(m), Defines: m.Declares})
		}
	}
	for _, use := range l.uses() {
		words = append(words, Word{Span: use.Span, Kind: Terminal})
	}
	return wordsWithin(span, words)
}

func mentionKind(m lex.Mention) WordKind {
	if m.Kind == lex.DefinitionName {
		return Definition
	}
	return Condition
}
